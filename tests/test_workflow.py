import json
import shutil

import pytest

import commutant
from commutant.workflow.workflow_files import read_workflow
from support import DATA, ROOT

STAGES = ["hierarchy", "specialize", "ideal", "solve", "centralizer", "report"]
CASE = ("run", "rational", 3, 7, "--json")


@pytest.fixture
def ran(cli):
    """The stages that a command really computes."""

    def call(*words):
        done = cli(*words, "--timings")
        assert done.status == 0
        return [stage for stage in STAGES if f"{stage} " in done.err.splitlines()[-1]]

    return call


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


def test_no_cache_neither_reads_nor_writes(ran, cache):
    assert ran(*CASE, "--no-cache") == STAGES
    assert not cache.exists()
    ran(*CASE)
    assert ran(*CASE, "--no-cache") == STAGES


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


def test_cleaning_removes_only_what_the_cache_wrote(cli, cache):
    cli(*CASE)
    assert "10 entries" in cli("cache", "list").out
    foreign = [cache / "notes.txt", cache / "format-1" / "solve" / "mine.json"]
    for path in foreign:
        path.write_text("keep")
    assert "Removed 10 files" in cli("cache", "clean").out
    assert sorted(path for path in cache.rglob("*") if path.is_file()) == sorted(foreign)


WORKFLOW = """
[[case]]
family = "hyperbolic"
n = 3
level = "4..7"

[[case]]
name = "cosiné"
ansatz = "D^3 + a/cos(x)^2·D + b*sin(x)/cos(x)^3"
level = [4, 6]
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_a_workflow_file(cli, tmp_path, encoding):
    (tmp_path / "w.toml").write_bytes(WORKFLOW.replace("\n", "\r\n").encode(encoding))
    results = cli("run", "w.toml", "--json").json()["results"]
    assert [(r["family"], r["level"], len(r["components"])) for r in results] == [
        ("hyperbolic", 4, 2),
        ("hyperbolic", 5, 0),
        ("hyperbolic", 7, 2),
        ("cosiné", 4, 2),
    ]


def test_a_guessed_code_page_is_announced(tmp_path):
    (tmp_path / "w.toml").write_bytes(WORKFLOW.encode("cp1252"))
    with pytest.warns(UserWarning, match="read as Windows-1252"):
        assert read_workflow(tmp_path / "w.toml")[-1].name == "cosiné"


RATIONAL = '[[case]]\nfamily = "rational"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[case]", "not valid TOML"),
        ("", "lists no case"),
        ("[case]\nn = 3", "lists no case"),
        ("schema = 2", "schema 1 only"),
        (RATIONAL + "n = 3", "level is missing"),
        (RATIONAL + "n = 3\nlevl = 4", "did you mean level"),
        (RATIONAL + "n = 3\nlevel = 6", "multiple of n"),
        (RATIONAL + "n = 3\nlevel = [3, 6]", "multiple of n"),
        (RATIONAL + "n = true\nlevel = 4", "whole number"),
        (RATIONAL + "n = 3\nlevel = 4.0", "whole number"),
        (RATIONAL + 'n = 3\nlevel = "1..999999999"', "limit"),
        (RATIONAL + 'n = 3\nlevel = 4\nansatz = "D^2"', "either"),
        (
            RATIONAL + 'n = 3\nlevel = 4\n[[case]]\nansatz = "D^2 +"\nlevel = 1',
            "case 2: the text ends",
        ),
        ('[[case]]\nansatz = "D^2"\nlevel = 1\nname = "elliptic"', "taken"),
        ("".join(f'[[case]]\nansatz = "D^2+{c}"\nlevel = 1\nname = "a"\n' for c in "ab"), "share"),
    ],
)
def test_a_broken_workflow_file_runs_nothing(cli, tmp_path, cache, text, message):
    (tmp_path / "w.toml").write_text(text)
    done = cli("run", "w.toml")
    assert (done.status, done.out, cache.exists()) == (2, "", False)
    assert message in done.err


def test_a_name_stays_text(cli, tmp_path):
    name = r"../../\input{x} 100% <b>"
    (tmp_path / "w.toml").write_text(f"[[case]]\nname = '{name}'\nansatz = 'D^2+a/x^2'\nlevel = 3")
    assert cli("run", "w.toml", "--out", "deep/er").status == 0
    (table,) = tmp_path.rglob("*_table.tex")
    assert table.parent == tmp_path / "deep" / "er"
    assert r"\input" not in table.read_text() and r"100\%" in table.read_text()


def test_unnamed_families_keep_their_own_files(cli, tmp_path):
    for ansatz in ("D^2 + a/x^2", "D^2 + a/cosh(x)^2"):
        cli("run", "--ansatz", ansatz, "--level", 3)
    assert len(list(tmp_path.glob("results/*_report.md"))) == 2


def test_the_shipped_workflows_are_valid():
    counts = {path.stem: len(read_workflow(path)) for path in (ROOT / "workflows").iterdir()}
    assert counts == {"paper": 9, "conjecture": 132, "open-questions": 3, "atlas": 162}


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
