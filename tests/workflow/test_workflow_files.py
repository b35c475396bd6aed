import pytest

from commutant.errors import InputError
from commutant.workflow.cases import Case
from commutant.workflow.workflow_files import read_workflow
from support import ROOT


def test_a_workflow_file_is_read_in_linear_time(tmp_path, monkeypatch):
    stem, calls = Case.stem.fget, []
    monkeypatch.setattr(Case, "stem", property(lambda case: calls.append(1) or stem(case)))
    (tmp_path / "w.toml").write_text('[[case]]\nansatz = "D^2 + a/x^2"\nlevel = 3\n' * 300)
    assert len(read_workflow(tmp_path / "w.toml")) == len(calls) == 300


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tables", "level", "last", "message"),
    [
        (10_001, "3", "", "10,000"),
        (70, '"1..300"', "", "10,000"),
        (201, [*range(3, 300, 6)], "", "10,000"),
        (3, "3", "levl = 1", "levl"),
    ],
)
def test_what_needs_no_ansatz_is_refused_before_any_is_read(
    cli, tmp_path, monkeypatch, tables, level, last, message
):
    monkeypatch.delattr("commutant.workflow.workflow_files.read_operator")
    cases = (f'[[case]]\nansatz = "D^2 + a/x^2 + {k}*x"\nlevel = {level}\n' for k in range(tables))
    (tmp_path / "w.toml").write_text("".join(cases) + last)
    done = cli("run", "w.toml")
    assert (done.status, message in done.err) == (2, True)


def test_a_level_that_gives_no_case_is_not_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("commutant.limits.CASES", 4)
    table = '[[case]]\nansatz = "D^{} + a/x^2"\nlevel = "1..4"\n'
    (tmp_path / "w.toml").write_text(table.format(2) * 2)
    assert len(read_workflow(tmp_path / "w.toml")) == 4
    (tmp_path / "w.toml").write_text(table.format(3) * 2)
    with pytest.raises(InputError, match="more than 4"):
        read_workflow(tmp_path / "w.toml")


def test_an_order_that_cancels_does_not_count(tmp_path, monkeypatch):
    monkeypatch.setattr("commutant.limits.CASES", 4)
    table = '[[case]]\nansatz = "D^3 + D^2 + a/x^2 - D^3"\nlevel = "1..4"\n'
    (tmp_path / "w.toml").write_text(table * 2)
    assert len(read_workflow(tmp_path / "w.toml")) == 4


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


def test_the_shipped_workflows_are_valid():
    counts = {path.stem: len(read_workflow(path)) for path in (ROOT / "workflows").iterdir()}
    atlases = {"atlas": 162, "atlas-8-9": 60, "atlas-10-11": 38}
    assert counts == {"paper": 9, "conjecture": 132, "open-questions": 3, **atlases}
