"""What release 0277874 exported and stored. It wrote these files, which are never made again."""

import functools
import inspect
import json
import shutil

import pytest

import commutant
from support import DATA

RELEASE = DATA / "released" / "0277874"
API = json.loads((RELEASE / "api.json").read_text())
COMMANDS = {
    "results.json": ["run", RELEASE / "workflow.toml", "--out", "out"],
    "spectrum.json": ["centralizer", "Dz^2 - 2*k^2/sinh(k*z)^2", "--spectrum", "--out", "out"],
    "trivial.json": [
        *("centralizer", "D^2 - 3/4*wp(x, 0, c)"),
        *("--where", "c^2 = 2", "--out", "out"),
    ],
    "hierarchy.json": ["hierarchy", 3, 4],
    "sweep.json": ["conjecture", "rational", "--n", 2, "--level", 3, "--out", "out"],
}


@pytest.mark.parametrize("name", API)
def test_a_released_name_keeps_its_parameters(name):
    found = functools.reduce(getattr, name.split("."), commutant)
    if API[name] is None:
        return
    now = list(inspect.signature(found).parameters.values())["." in name :]
    released = [text.lstrip("*").partition("=") for text in API[name]]
    assert [p.name for p in now[: len(released)]] == [name for name, _, _ in released]
    for parameter, (_, _, default) in zip(now, released, strict=False):
        assert not default or repr(parameter.default) == default
    added = now[len(released) :]
    assert all(p.default is not p.empty or p.kind == p.VAR_KEYWORD for p in added)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_released_result_loads_whole(name):
    stored, loaded = json.loads((RELEASE / name).read_text()), commutant.load(RELEASE / name)
    if name == "results.json":
        assert [result.to_dict() for result in loaded] == stored["results"]
    else:
        assert loaded.to_dict() == stored


@pytest.mark.parametrize("name", ["results.json", "spectrum.json", "trivial.json"])
def test_a_released_result_is_verified(cli, name):
    assert cli("verify", RELEASE / name).status == 0


def test_a_released_cache_resumes_and_gives_the_released_bytes(cli, cache, tmp_path):
    shutil.copytree(RELEASE / "cache", cache)
    stored = set(cache.rglob("*.json"))
    for name, words in COMMANDS.items():
        assert cli(*words, "--json").out == (RELEASE / name).read_text()
    # Only the pages were left out of the stored cache.
    assert {path.parent.name for path in set(cache.rglob("*.json")) - stored} == {"report"}
    names = (RELEASE / "files.txt").read_text().splitlines()
    assert set(names) <= {path.name for path in (tmp_path / "out").iterdir()}


def test_the_released_bytes_are_computed_again(cli):
    for name, words in COMMANDS.items():
        assert cli(*words, "--json", "--no-cache").out == (RELEASE / name).read_text()
