"""Stopped runs, progress, and workers inside other programs."""

import json
import resource
import sys

import pytest

import commutant
from commutant.errors import SolverError
from commutant.stages import centralizers
from commutant.stages import families as stages
from support import fail_after, says, start, wait_until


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
        fail_after(patch, stages, "solve", 1)
        with pytest.raises(SolverError) as stopped:
            commutant.run(*case)
    partial = stopped.value.result.partial
    assert not partial["solved"] and len(list(cache.glob("*/solve/*"))) == 1
    assert len(partial["components"]) < len(commutant.run(*case).components)


@pytest.mark.slow
def test_an_interrupted_run_gives_what_it_has(cache):
    process = start("run", "elliptic", "5", "11", "--json")
    wait_until(lambda: list(cache.glob("*/centralizer/*.json")))
    process.terminate()
    out, errors = process.communicate()
    assert (process.returncode, json.loads(out)["partial"]["solved"]) == (1, True)
    assert "interrupted" in errors


def test_until_solve_shows_the_points(cli):
    assert "(a2, a3) = (-48, 48)" in cli("run", "rational", 3, 7, "--until", "solve").out


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_running_out_of_memory_gets_our_own_message():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)

    process = start("hierarchy", "7", "33", preexec_fn=limit)
    out, errors = process.communicate()
    assert (process.returncode, out) == (1, "") and "memory" in errors


def test_the_largest_stated_order_is_not_refused():
    assert commutant.run("elliptic", 24, 1, until="hierarchy").n == 24
