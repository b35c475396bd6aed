"""A large result is never whole in memory, and has the bytes that it would have if it were."""

import contextlib
import errno
import gc
import json
import pickle
import tracemalloc

import pytest

import commutant
from commutant.cli.main import main
from commutant.stages import centralizers
from commutant.workflow import replacement, spool
from support import fail_after


def as_if_large(monkeypatch):
    monkeypatch.setattr(spool, "IN_MEMORY", 0)
    monkeypatch.setattr(replacement, "BLOCK", 7)
    monkeypatch.setattr("commutant.workflow.pipeline.MOST_REPORTED", 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "run elliptic 3 4 --curve",
        "run rational 3 4..7 --json",
        "run rational 3 4,5 --format maple",
        "run --ansatz Dz^2+a/z^2+b/(z-1)^2 --level 3 --json",
        "run --ansatz D^2+a*wp(x)+b*wp(x-p) --level 3 --json",
        "conjecture elliptic --n 3 --level 4 --json",
    ],
)
def test_the_bytes_do_not_depend_on_the_size(cli, monkeypatch, tmp_path, words):
    def written(folder):
        done = cli(*words.split(), "--out", folder, "--jobs", 1)
        return done.status, done.out, {p.name: p.read_bytes() for p in tmp_path.glob(f"{folder}/*")}

    small = written("small")
    as_if_large(monkeypatch)
    assert (small[0], written("large"), written("large")) == (0, small, small)


def test_a_result_in_python_owns_its_bases(monkeypatch):
    small = commutant.run("rational", 3, 7)
    as_if_large(monkeypatch)
    assert pickle.loads(pickle.dumps(commutant.run("rational", 3, 7)._record)) == small._record


def test_a_stopped_run_prints_what_python_gets(cli, monkeypatch):
    as_if_large(monkeypatch)
    with monkeypatch.context() as patch, pytest.raises(commutant.SolverError) as stopped:
        fail_after(patch, centralizers, "of_component", 1)
        commutant.run("elliptic", 3, 7)
    fail_after(monkeypatch, centralizers, "of_component", 0)
    partial = stopped.value.result.to_dict()["partial"]
    assert partial["components"][0]["centralizer"]["basis"]
    assert f'  "partial": {json.dumps(partial)}\n' in cli("run", "elliptic", 3, 7, "--json").out


def test_a_dry_run_of_a_large_case_lists_its_centralizers(cli, monkeypatch):
    as_if_large(monkeypatch)
    cli("run", "rational", 3, 7, "--until", "solve")
    plan = cli("run", "rational", 3, 7, "--dry-run", "--json").json()["plan"]
    assert [step["to_run"] for step in plan[-2:]] == [5, 0]


def test_memory_holds_less_than_the_bases(monkeypatch, tmp_path):
    """Nearly all of this JSON is bases."""
    words = ["run", "rational", "3", "50", "--json"]
    monkeypatch.setattr(spool, "IN_MEMORY", 0)
    monkeypatch.setattr("commutant.workflow.pipeline.MOST_REPORTED", 0)
    commutant.run("rational", 3, 50, until="centralizer")
    with (tmp_path / "out").open("w") as out, contextlib.redirect_stdout(out):
        threshold = gc.get_threshold()
        gc.set_threshold(700)  # Python's own. Garbage that waits is not what is measured.
        tracemalloc.start()
        try:
            status, peak = main(words), tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
            gc.set_threshold(*threshold)
    assert status == 0 and peak < (tmp_path / "out").stat().st_size


def test_without_room_on_the_disk_a_text_stays_in_memory(monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(spool, "IN_MEMORY", 0)
    assert spool.Spool().keep("℘′")() == "℘′"
    monkeypatch.setattr(spool.tempfile, "TemporaryFile", full)
    assert spool.Spool().keep("℘′")() == "℘′"
