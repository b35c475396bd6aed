"""No file that holds an answer is replaced by one that holds less."""

import json

import pytest

import commutant
from commutant.stages import centralizers
from commutant.stages import families as stages
from support import fail_after

SWEEP = "conjecture hyperbolic --n 3 --level"
LAME = "centralizer D^2-6/x^2"


def files(tmp_path):
    return {path.name: path.read_bytes() for path in (tmp_path / "o").iterdir()}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "less"),
    [
        (f"{LAME} --spectrum", LAME),
        (f"{LAME} --factor", f"{LAME} --spectrum"),
        (LAME, f"{LAME} --max-order 3"),
        ("run rational 2 3 --curve", "run rational 2 3"),
        (f"{SWEEP} 1..4", f"{SWEEP} 1,4"),
    ],
)
def test_a_smaller_answer_is_written_beside_a_larger(cli, tmp_path, more, less):
    cli(*more.split(), "--out", "o")
    before = files(tmp_path)
    for _ in range(2):
        done = cli(*less.split(), "--out", "o", "--json")
    assert (done.status, "is kept" in done.err) == (0, True)
    assert files(tmp_path).items() > before.items()
    (beside,) = (tmp_path / "o").glob("*-[2-9].json")
    assert beside.read_text() == done.out


def test_a_larger_answer_replaces_a_smaller_or_a_damaged_one(cli, tmp_path):
    cli(*LAME.split(), "--max-order", 3, "--out", "o")
    (path,) = (tmp_path / "o").glob("*.json")
    assert cli(*LAME.split(), "--out", "o", "--json").out == path.read_text()
    path.write_text("{")
    assert cli(*LAME.split(), "--out", "o", "--json").out == path.read_text()


def test_the_file_of_a_later_release_is_kept(cli, tmp_path):
    cli(*LAME.split(), "--out", "o")
    (path,) = (tmp_path / "o").glob("*.json")
    path.write_text('{"schema": 2}')
    cli(*LAME.split(), "--out", "o")
    assert json.loads(path.read_text()) == {"schema": 2}


@pytest.mark.parametrize("words", [f"{SWEEP} 4..7", "run hyperbolic 3 7"])
@pytest.mark.parametrize("stage", [(stages, "solve"), (centralizers, "of_component")])
def test_a_stopped_command_changes_no_finished_file(cli, tmp_path, monkeypatch, words, stage):
    cli(*words.split(), "--out", "o")
    before = files(tmp_path)
    fail_after(monkeypatch, *stage, 0)
    fail_after(monkeypatch, centralizers, "orders_of_component", 0)
    assert cli(*words.split(), "--out", "o", "--no-cache").status == 1
    assert files(tmp_path) == before


def test_a_stopped_run_replaces_only_one_that_stopped_sooner(tmp_path, monkeypatch):
    def centralizers_after(count):
        with monkeypatch.context() as patch, pytest.raises(commutant.SolverError):
            fail_after(patch, centralizers, "of_component", count)
            commutant.run("elliptic", 3, 7, out="o", cache=False)
        saved = json.loads(files(tmp_path)["elliptic_3_7.json"])
        return sum(bool(c["centralizer"]) for c in saved["partial"]["components"])

    assert [centralizers_after(1), centralizers_after(2)] == [1, 2]
    with pytest.warns(RuntimeWarning, match="holds more"):
        assert centralizers_after(1) == 2
    commutant.run("elliptic", 3, 7, out="o")
    assert json.loads(files(tmp_path)["elliptic_3_7.json"])["complete"]


def test_an_incomplete_answer_does_not_replace_a_complete_one(cli, tmp_path, monkeypatch):
    cli("run", "rational", 3, 7, "--out", "o")
    before = files(tmp_path)
    monkeypatch.setattr("commutant.solvers.bertini.require", lambda: None)
    monkeypatch.setattr("commutant.solvers.bertini._track", lambda target: [])
    assert "incomplete" in cli("run", "rational", 3, 7, "--solver", "bertini", "--out", "o").err
    assert files(tmp_path).items() > before.items()
