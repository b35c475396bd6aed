import os
import resource
import subprocess
import sys

import pytest

from commutant.solvers.resident import Residents
from commutant.stages import families as stages
from commutant.stages.hierarchy import hierarchy_generic
from commutant.stages.versions import stored_as
from commutant.workflow.tasks import Batch, Task, perform
from support import COMMAND, start

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and limits")


MANY = ["run", "elliptic", "4", "7", "--json"]

MSOLVE = ["run", "rational", "3", "7", "--solver", "msolve", "--json"]


@pytest.mark.slow
@on_linux
def test_two_runs_share_a_cache(cli):
    outputs = [process.communicate()[0] for process in [start(*MANY), start(*MANY)]]
    assert outputs == [cli(*MANY, "--no-cache").out] * 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda data, other: data[: len(data) // 2],
        lambda data, other: b"",
        lambda data, other: data.replace(b"18", b"19").replace(b"v0", b"v1"),
        lambda data, other: other,
    ],
    ids=["truncated", "emptied", "altered", "swapped"],
)
@on_linux
def test_a_damaged_entry_is_noticed_and_recomputed(cli, cache, damage):
    expected = cli(*MSOLVE).out
    entries = {path: path.read_bytes() for path in cache.rglob("*.json")}
    paths = list(entries)
    for index, path in enumerate(paths):
        path.write_bytes(damage(entries[path], entries[paths[index - 1]]))
    assert "damaged" in cli(*MSOLVE, "--dry-run").out
    assert cli(*MSOLVE).out == expected
    assert {path: path.read_bytes() for path in entries} == entries


@on_linux
def test_a_full_disk_destroys_no_earlier_result(cli, tmp_path, cache):
    """A limit on the size of files makes writes fail half way, as a full disk does."""
    cli("run", "rational", 5, 6)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    process = start(
        *["run", "rational", "5", "6", "--force", "hierarchy"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    _, errors = process.communicate()
    assert process.returncode == 1
    assert "not cached" in errors and "cannot write in results" in errors
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


@on_linux
def test_a_full_disk_under_standard_output():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, *MSOLVE], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "commutant: output: No space left on device\n")


@on_linux
def test_a_read_only_disk(cli):
    """Not even root can write in /proc."""
    done = cli(*MSOLVE, "--cache", "/proc/commutant")
    assert (done.status, len(done.json()["components"])) == (0, 5)
    assert done.err.count("cannot write") == 1
    refused = cli(*MSOLVE, "--out", "/proc/commutant")
    assert (refused.status, "cannot write in /proc/commutant" in refused.err) == (1, True)


STAGES = ["hierarchy", "specialize", "ideal", "solve", "centralizer", "report"]

CASE = ("run", "rational", 3, 7, "--json")


def test_no_cache_neither_reads_nor_writes(ran, cache):
    assert ran(*CASE, "--no-cache") == STAGES
    assert not cache.exists()
    ran(*CASE)
    assert ran(*CASE, "--no-cache") == STAGES


def test_cleaning_removes_only_what_the_cache_wrote(cli, cache):
    cli(*CASE)
    assert "10 entries" in cli("cache", "list").out
    foreign = [cache / "notes.txt", cache / "format-1" / "solve" / "mine.json"]
    for path in foreign:
        path.write_text("keep")
    assert "Removed 10 files" in cli("cache", "clean").out
    assert sorted(path for path in cache.rglob("*") if path.is_file()) == sorted(foreign)


def test_a_key_follows_the_stored_name_and_version_alone():
    def key(function, name, version):
        first = Task("solve", "", stored_as(name, version=version)(function), (2, 3))
        return Task("report", "", stages.report, (), [first]).key

    def renamed():
        pass

    assert key(lambda: None, "sum", 1) == key(renamed, "sum", 1)
    assert len({key(renamed, "sum", 1), key(renamed, "sum", 2), key(renamed, "product", 1)}) == 3


def test_a_worker_with_another_version_refuses(monkeypatch):
    batch = Batch.of([Task("hierarchy", "", hierarchy_generic, (2, 3))], {}, None)
    assert perform(batch, Residents()).error is None
    monkeypatch.setattr(hierarchy_generic, "stored_as", (2, "hierarchy_generic"))
    outcome = perform(batch, Residents())
    assert not outcome.values and "another release" in str(outcome.error)
