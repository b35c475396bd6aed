"""Stopped runs, progress, and workers inside other programs."""

import json
import resource
import signal
import subprocess
import sys
import tomllib

import pytest

import commutant
from commutant import progress
from commutant.errors import SolverError
from commutant.workflow import centralizers, stages
from commutant.workflow.cases import Case
from commutant.workflow.workflow_files import read_workflow
from support import ROOT, wait_until
from test_faults import start
from test_pages import says


def fail_after(monkeypatch, module, name, count):
    """The stage gives so many values, and then fails."""
    original, calls = getattr(module, name), iter(range(count))

    def stage(*arguments):
        if next(calls, None) is None:
            raise SolverError("it broke", "the script")
        return original(*arguments)

    stage.__name__ = stage.__qualname__ = name
    stage.__module__, stage.__annotations__ = module.__name__, original.__annotations__
    monkeypatch.setattr(module, name, stage)


def test_a_solved_variety_is_given_without_its_centralizers(cli, monkeypatch, tmp_path):
    words = ("run", "elliptic", 3, 7, "--jobs", 1)
    with monkeypatch.context() as patch:
        fail_after(patch, centralizers, "of_component", 1)
        done = cli(*words, "--json", "--out", "o")
        fail_after(patch, centralizers, "of_component", 0)
        shown, sweep = cli(*words), cli("conjecture", "elliptic", "--n", 5, "--level", 6, "--json")
    partial = done.json()["partial"]
    assert (done.status, done.json()["components"], partial["solved"]) == (1, None, True)
    assert [bool(c["centralizer"]) for c in partial["components"]][:2] == [True, False]
    page = (tmp_path / "o" / "elliptic_3_7.html").read_text()
    for words_said in ("The variety is solved", "again resumes", "(a2, a3) = ("):
        assert words_said in shown.out and says(page, words_said)
    assert str(tmp_path) in done.err and str(tmp_path) not in page
    (case,) = sweep.json()["cases"]
    assert (case["verdict"], case["witness"]["free"]) == ("fails", ["a4_0"])
    assert len(cli(*words, "--json").json()["components"]) == len(partial["components"])


@pytest.mark.parametrize("case", [("hyperbolic", 4, 6), ("elliptic", 5, 6)], ids=str)
def test_a_solve_that_is_cut_short_keeps_its_charts(monkeypatch, cache, case):
    with monkeypatch.context() as patch:
        fail_after(patch, stages, "solve_share", 1)
        with pytest.raises(SolverError) as stopped:
            commutant.run(*case)
    partial = stopped.value.result.partial
    assert not partial["solved"] and len(list(cache.glob("*/solve/*"))) == 1
    assert len(partial["components"]) < len(commutant.run(*case).components)


def test_an_interrupted_run_gives_what_it_has(cache):
    process = start("run", "elliptic", "5", "11", "--json")
    wait_until(lambda: list(cache.glob("*/centralizer/*.json")))
    process.terminate()
    out, errors = process.communicate()
    assert (process.returncode, json.loads(out)["partial"]["solved"]) == (1, True)
    assert "interrupted" in errors


def test_until_solve_shows_the_points(cli):
    assert "(a2, a3) = (-48, 48)" in cli("run", "rational", 3, 7, "--until", "solve").out


def test_long_loops_count():
    heard = []
    token = progress.listener.set(heard.append)
    commutant.verify(commutant.run("hyperbolic", 3, 4, method="tuned"))
    progress.listener.reset(token)
    for words in ("branches open", "order 4 of at most", "weight 2", "1 of 2 components"):
        assert any(words in status for status in heard), words


def test_hierarchy_shows_progress_and_ends_at_sigterm():
    process = start("hierarchy", "9", "31")
    line = process.stderr.readline()
    process.send_signal(signal.SIGTERM)
    assert "hierarchy, " in line and process.wait(timeout=30) == 1
    process.communicate()


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_running_out_of_memory_gets_our_own_message():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)

    process = start("hierarchy", "7", "33", preexec_fn=limit)
    out, errors = process.communicate()
    assert (process.returncode, out) == (1, "") and "memory" in errors


def test_the_largest_stated_order_is_not_refused():
    assert commutant.run("elliptic", 24, 1, until="hierarchy").n == 24


def test_a_workflow_file_is_read_in_linear_time(tmp_path, monkeypatch):
    stem, calls = Case.stem.fget, []
    monkeypatch.setattr(Case, "stem", property(lambda case: calls.append(1) or stem(case)))
    (tmp_path / "w.toml").write_text('[[case]]\nansatz = "D^2 + a/x^2"\nlevel = 3\n' * 300)
    assert len(read_workflow(tmp_path / "w.toml")) == len(calls) == 300


HOSTS = """
import asyncio, concurrent.futures, multiprocessing, signal, commutant

def count(level):
    return len(commutant.run("rational", 3, level, jobs=2, timeout=100, cache=False).components)

async def under_asyncio():
    fired = []
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, fired.append, 1)
    found = count(7), await asyncio.to_thread(count, 7)
    await asyncio.sleep(0.2)
    return found, fired

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(count, [7]))
with concurrent.futures.ThreadPoolExecutor(3) as threads:
    print(list(threads.map(count, [4, 7, 7])))
print(asyncio.run(under_asyncio()))
"""


def test_workers_inside_a_host_program():
    done = subprocess.run(
        [sys.executable, "-c", HOSTS], capture_output=True, text=True, timeout=120
    )
    assert (done.stdout, done.stderr) == ("[5]\n[3, 5, 5]\n((5, 5), [])\n", "")


def test_the_cache_by_case(cli):
    for level in (4, 7):
        cli("run", "rational", 3, level, "--json")
    assert cli("cache", "list").out.count("rational (3, 7)") == 1
    assert "Removed 10 files" in cli("cache", "clean", "rational", 3, 7).out
    listed = cli("cache", "list").out
    assert "rational (3, 4)" in listed and "(3, 7)" not in listed
    assert cli("cache", "clean", "rational (3, 7)").status == 2


def test_doctor_checks_versions(cli, fake_solver):
    fake_solver("msolve", "echo 0.9.4")
    assert "too old  0.9.4; 0.9.5 or later" in cli("doctor").out


def test_the_light_install_has_the_settings_of_the_clone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    light = tomllib.loads((ROOT / "pipeline" / "light.toml").read_text())
    for setting in ("dependency-metadata", "prerelease"):
        assert light[setting] == project["tool"]["uv"][setting]
