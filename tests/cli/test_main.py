import json
import subprocess
import sys

import pytest
import sympy

from support import COMMAND, read


def test_the_papers_table_and_files(cli, tmp_path):
    done = cli("run", "rational", 3, 7)
    assert done.status == 0
    assert [line.split() for line in done.out.splitlines()[3:8:4]] == [
        ["Type", "Count", "Orders", "Relations"],
        ["F3", "1", "(7,", "14)", "G2", "-", "G1^2"],
    ]
    endings = {p.name.removeprefix("rational_3_7") for p in (tmp_path / "results").iterdir()}
    assert endings == {"_matrix.md", "_rows.md", "_report.md", "_table.tex", ".json", ".html"}


def test_json_is_alone_on_standard_output_and_writes_no_file(cli, tmp_path):
    result = cli("run", "elliptic", 3, 4, "--json").json()
    assert not (tmp_path / "results").exists()
    assert (result["schema"], result["method"], result["solver"]) == (1, "paper", "msolve")
    assert result["ansatz"] == ["a3*wp_prime(x)", "a2*wp(x)", "0", "1"]
    component = result["components"][2]
    centralizer = component.pop("centralizer")
    assert component == {
        "dimension": 0,
        "degree": 1,
        "equations": ["a2 + 15", "2*a3 + 15", "g2"],
        "conditions": ["g2"],
        "degenerate": False,
        "excluded": [],
        "point": {"a2": "-15", "a3": "-15/2", "g2": "0", "g3": "g3"},
        "field": None,
    }
    assert centralizer["operator"] == ["-15*wp_prime(x)/2", "-15*wp(x)", "0", "1"]
    assert (centralizer["searched_to"], centralizer["relations"]) == (8, ["G2 - G1**2"])


def test_sympy_reads_every_formula(cli):
    def formulas(value):
        if isinstance(value, str):
            yield value
        for item in (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        ):
            yield from formulas(item)

    for case in (("hyperbolic", 4, 6), ("elliptic-monic", 4, 3)):
        texts = list(formulas(cli("run", *case, "--json", "--curve").json()["components"]))
        assert len(texts) > 50
        assert all(isinstance(read(text), sympy.Expr) for text in texts)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "command is missing"),
        ("run rationl 3 7", "did you mean rational"),
        ("run rational 1 7", "at least 2"),
        ("run rational 3 6", "multiple of n"),
        ("run rational 3 -4", "at least 1"),
        ("run rational 3", "FAMILY N M"),
        ("run rational three 7", "must be a number"),
        ("run rational 3 100000", "limit"),
        ("run rational 20 21", "limit"),
        ("run hyperbolic 5 8 --method paper", "minors"),
        ("run hyperbolic 3 4 --solver exponents", "rational family"),
        ("run rational 3 7 --solver magma", "unknown solver"),
        ("run rational 3 7 --until lunch", "unknown stage"),
        ("run rational 3 7 --jobs 0", "at least 1"),
        ("run rational 3 7 --timeout nan", "positive"),
        ("run rational 3 7 --field y'=y", "goes with an ansatz"),
        ("run --ansatz D^2+a", "level M is missing"),
        ("run absent.toml", "cannot read"),
        ("hierarchy 30 31", "limited"),
        ("centralizer", "OPERATOR or --file"),
        ("centralizer D^2 --max-order 10000", "limit"),
        ("centralizer --file .", "cannot read"),
        ("conjecture rational --n 5..2 --level 3", "backwards"),
        ("conjecture rational --n 2", "needs n and the level"),
        ("verify absent.json", "cannot read"),
    ],
)
def test_bad_input_gets_status_2_and_one_line(cli, words, message):
    done = cli(*words.split())
    assert (done.status, done.out) == (2, "")
    assert message in done.err.splitlines()[-1]
    assert len([line for line in done.err.splitlines() if not line.startswith("[")]) == 1


def test_an_operator_may_start_with_a_minus_sign(cli):
    assert cli("centralizer", "-D^2+6/x^2", "--json").json()["orders"] == [5]
    assert cli("run", "--ansatz", "-D^2+a/x^2", "--level", 3, "--json").json()["complete"]


def test_doctor(cli, monkeypatch):
    monkeypatch.setenv("COMMUTANT_SINGULAR", "absent")
    rows = {line.split()[0]: line.split()[1:] for line in cli("doctor").out.splitlines()}
    assert (rows["msolve"][0], rows["msolve"][1][0].isdigit()) == ("found", True)
    assert rows["Singular"][0] == "missing"
    assert {"homotopy", "bertini", "exponents"} < rows.keys()


@pytest.mark.slow
def test_the_same_bytes_from_any_process(cli):
    words = ["run", "hyperbolic", "4", "6", "--json", "--no-cache"]
    other = subprocess.run([*COMMAND, *words, "--jobs", "1"], capture_output=True, text=True)
    assert other.stdout == cli(*words, "--jobs", 3).out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], "flint"),
        (["run", "rational", "3", "7", "--json"], "sympy networkx"),
        (["verify", "results/rational_3_7.json"], "sympy commutant.solvers commutant.workflow"),
    ],
)
def test_a_command_imports_only_what_it_needs(cli, words, unwanted):
    cli("run", "rational", 3, 7)
    program = (
        "import atexit, json, sys; from commutant.cli.main import main\n"
        "atexit.register(lambda: print(json.dumps(list(sys.modules)), file=sys.stderr))\n"
        f"sys.exit(main({words}))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert set(unwanted.split()).isdisjoint(json.loads(done.stderr))


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("run rational 3 7 --solver msolve --timeout 0.5", 1, "time ran out"),
        ("hierarchy 9 31 --timeout 0.1", 1, "time ran out"),
        ("run hyperbolic 5 8 --method paper", 2, "minors"),
        ("centralizer D^2+", 2, "the text ends"),
        ("conjecture rational --levle 3", 2, "--levle"),
        ("centralizer D^2 --out ~no-such-user/x", 2, "home folder"),
    ],
)
def test_json_is_one_document_whatever_stops_the_command(cli, fake_solver, words, status, message):
    fake_solver("msolve", "exec sleep 600")
    done = cli(*words.split(), "--json")
    assert (done.status, done.json()["schema"]) == (status, 1)
    assert message in done.json()["error"] and message in done.err


def test_json_has_an_internal_error_which_is_still_raised(cli, capsys, monkeypatch):
    monkeypatch.setattr("commutant.api.compute.hierarchy", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        cli("hierarchy", 2, 3, "--json")
    assert "internal error" in json.loads(capsys.readouterr().out)["error"]


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize(
    "words", ["centralizer D^2-2/x^2", "conjecture rational --n 2 --level 3..5", "run rational 2 3"]
)
def test_an_answer_that_cannot_be_saved_is_printed(cli, tmp_path, words, form):
    (tmp_path / "file").touch()
    done = cli(*words.split(), *form, "--out", "file/x")
    assert (done.status, done.err.count("cannot write in file/x")) == (1, 1)
    assert done.out == cli(*words.split(), *form).out != ""
