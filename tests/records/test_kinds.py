import json
from pkgutil import resolve_name

import pytest

import commutant
from commutant.cli.arguments import command_names
from commutant.errors import InputError
from commutant.records.kinds import KINDS

COMMANDS = [
    ["centralizer", "D^2 - 2/x^2"],
    ["run", "rational", 2, 3],
    ["run", "rational", 2, "3..5"],
    ["hierarchy", 2, 3],
    ["lax", "D^2 + u", "--order", 3],
    ["pair", "D^2", "D^3"],
    ["darboux", "D^2", "x"],
    ["conjecture", "rational", "--n", 2, "--level", 3],
]


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_a_document_names_its_command_and_loads_without_that(cli, words):
    document = cli(*words, "--json").json()
    assert list(document)[:2] == ["schema", "kind"] and document["kind"] == words[0]
    released = {key: value for key, value in document.items() if key != "kind"}
    assert commutant.load(released) == commutant.load(document)


def test_so_do_a_plan_a_point_set_and_an_error(cli, tmp_path):
    assert cli("run", "rational", 2, 3, "--dry-run", "--json").json()["kind"] == "run"
    assert cli("pair", "D^", "D", "--json").json()["kind"] == "pair"
    cli(*COMMANDS[-1])
    points = json.loads((tmp_path / "results" / "rational_2_3_points.json").read_text())
    assert points["kind"] == "conjecture"


@pytest.mark.parametrize(
    ("kind", "message"),
    [("lax", "not a result of the command lax"), ("later", "no result of the kind"), ([], "kind")],
)
def test_a_wrong_kind_is_refused(kind, message):
    with pytest.raises(InputError, match=message):
        commutant.load(commutant.hierarchy(2, 3).to_dict() | {"kind": kind})


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.record.__name__)
def test_the_table_names_what_exists(kind):
    assert kind.command in command_names() and kind.key not in ("schema", "kind")
    for package, name in (("api", kind.view), ("verification", kind.check)):
        assert name is None or callable(resolve_name(f"commutant.{package}.{name}"))
