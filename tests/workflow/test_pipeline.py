import json
import shutil

import pytest

import commutant
from support import DATA

STAGES = ["hierarchy", "specialize", "ideal", "solve", "centralizer", "report"]

CASE = ("run", "rational", 3, 7, "--json")


def plan(cli, *words):
    return {s["stage"]: (s["to_run"], s["reason"]) for s in cli(*words, "--dry-run").json()["plan"]}


def test_a_second_run_resumes(ran):
    assert ran(*CASE, "--until", "ideal") == STAGES[:3]
    assert ran(*CASE, "--until", "centralizer") == STAGES[3:5]
    assert ran(*CASE) == ["report"]
    assert ran(*CASE, "--jobs", 1, "--timeout", 99, "--method", "tuned") == []


@pytest.mark.parametrize("index", range(6))
def test_forcing_a_stage_redoes_all_after_it(ran, index):
    ran(*CASE)
    assert ran(*CASE, "--force", STAGES[index]) == STAGES[index:]


def test_a_dry_run_says_why_and_does_nothing(cli, cache):
    assert plan(cli, *CASE)["solve"] == (1, "not in the cache")
    assert plan(cli, *CASE)["centralizer"] == (None, "follows solve")
    assert not cache.exists()
    cli(*CASE, "--until", "solve")
    assert plan(cli, *CASE)["centralizer"] == (5, "not in the cache")
    cli(*CASE)
    assert set(plan(cli, *CASE).values()) == {(0, "cached")}
    assert plan(cli, *CASE, "--force", "centralizer")["report"] == (1, "follows centralizer")
    assert "centralizer  skip" in cli(*CASE[:-1], "--dry-run").out


def test_cases_share_what_they_have_in_common(ran):
    ran("run", "hyperbolic", 3, 5, "--method", "paper", "--json")
    assert "hierarchy" not in ran("run", "elliptic", 3, 4, "--method", "paper", "--json")
    assert ran("hierarchy", 3, 4) == []
    ran(*CASE)
    assert ran(*CASE, "--solver", "msolve") == ["solve", "report"]


def test_respelling_recomputes_nothing(ran):
    ran("run", "--ansatz", "D^3 + a/cos(x)^2*D", "--level", 4, "--json")
    assert ran("run", "--ansatz", "cos(x)^-2 a ∂ + ∂³", "--level", 4, "--json") == []
    ran("centralizer", "D^2 - 2/x^2")
    assert ran("centralizer", "(D - 1/x)(D + 1/x)", "--format", "maple") == []


def test_unnamed_families_keep_their_own_files(cli, tmp_path):
    for ansatz in ("D^2 + a/x^2", "D^2 + a/cosh(x)^2"):
        cli("run", "--ansatz", ansatz, "--level", 3)
    assert len(list(tmp_path.glob("results/*_report.md"))) == 2


@pytest.mark.parametrize("n", [4, 5])
def test_a_stored_variety_is_kept_though_its_work_is_shared_out_anew(ran, cli, cache, n):
    shutil.copytree(DATA / "released" / "format-1" / "cache-of-shares", cache)
    words = ("run", "hyperbolic", n, 6, "--json")
    assert "solve" not in ran(*words)
    assert cli(*words).json() == cli(*words, "--no-cache").json()


def test_what_was_stored_in_format_1_still_opens(ran, cli, cache):
    """These files were written by a release. They are never made again."""
    released = DATA / "released" / "format-1"
    shutil.copytree(released / "cache", cache)
    words = ("run", released / "workflow.toml", "--json")
    assert ran(*words) == ["centralizer", "report"]  # Only a stage with a new version runs again.
    stored = json.loads((released / "results.json").read_text())
    for old, new in zip(
        stored["results"], cli(*words, "--no-cache").json()["results"], strict=True
    ):
        assert {key: new[key] for key in old} == old
    assert [len(r.components) for r in commutant.load(released / "results.json")] == [1, 1, 1]
    for name in ("results.json", "centralizer.json"):
        assert cli("verify", released / name).status == 0
