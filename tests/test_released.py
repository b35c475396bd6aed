"""What releases 0277874 and b7bde62 exported and stored. Their files are never made again."""

import functools
import inspect
import json
import re
import shutil

import pytest

import commutant
from support import DATA

RELEASE = DATA / "released" / "0277874"
LATEST = DATA / "released" / "b7bde62"
API = [
    pytest.param(name, parameters, id=f"{folder.name}-{name}")
    for folder in (RELEASE, LATEST)
    for name, parameters in json.loads((folder / "api.json").read_text()).items()
]
LATEST_COMMANDS, FLAGS, PRINTED = (
    json.loads((LATEST / f"{name}.json").read_text()) for name in ("commands", "flags", "printed")
)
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


def unsaid(text):
    """Without the lines that are now shorter, or new."""
    text = re.sub(
        r" \\\\\n\\text\{Edge \d+:\}(?:.*(?= \\\\\n)|.*)(?: \\\\\n&\\quad(?:.*(?= \\\\\n)|.*))*",
        "",
        text,
    )
    said = "except where|Read with the variable|% Band edges|is the right factor"
    said += "|allowdisplaybreaks|endgroup"
    return re.sub(rf".*(?:{said}).*\n", "", text + "\n")


def less_kind(text):
    """The JSON without the key that every document has gained, and those of a point or an edge."""
    text = re.sub(r', "band_edges": \["0"\], "edge_eigenfunctions": \["cosh\(k[^]]*\]', "", text)
    text = re.sub(r', "edge_eigenfunctions": \[[^]]*\]', "", text)
    text = re.sub(r', "exponents": \[\[[^{}]*?"genus": \d+, "adjoint": \d+', "", text)
    return re.sub(r'\n +"kind": "[a-z]+",(?=\n)', "", text)


@pytest.mark.parametrize(("name", "parameters"), API)
def test_a_released_name_keeps_its_parameters(name, parameters):
    found = functools.reduce(getattr, name.split("."), commutant)
    if parameters is None:
        return
    now = list(inspect.signature(found).parameters.values())["." in name :]
    if parameters and parameters[-1].startswith("**"):  # New keywords stand before it.
        assert now[-1].kind == now[-1].VAR_KEYWORD
        parameters = parameters[:-1]
    released = [text.lstrip("*").partition("=") for text in parameters]
    assert [p.name for p in now[: len(released)]] == [name for name, _, _ in released]
    for parameter, (_, _, default) in zip(now, released, strict=False):
        assert not default or repr(parameter.default) == default
    added = now[len(released) :]
    assert all(p.default is not p.empty or p.kind == p.VAR_KEYWORD for p in added)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_released_result_loads_whole(name):
    stored, loaded = json.loads((RELEASE / name).read_text()), commutant.load(RELEASE / name)
    if name == "results.json":
        assert [json.loads(less_kind(r.to_json())) for r in loaded] == stored["results"]
    else:
        assert json.loads(less_kind(loaded.to_json())) == stored


@pytest.mark.parametrize("name", ["results.json", "spectrum.json", "trivial.json"])
def test_a_released_result_is_verified(cli, name):
    assert cli("verify", RELEASE / name).status == 0


def test_a_released_cache_resumes_and_gives_the_released_bytes(cli, cache, tmp_path):
    shutil.copytree(RELEASE / "cache", cache)
    stored = set(cache.rglob("*.json"))
    for name, words in COMMANDS.items():
        assert less_kind(cli(*words, "--json").out) == (RELEASE / name).read_text()
    # Only the pages were left out of the stored cache.
    assert {path.parent.name for path in set(cache.rglob("*.json")) - stored} == {"report"}
    names = (RELEASE / "files.txt").read_text().splitlines()
    assert set(names) <= {path.name for path in (tmp_path / "out").iterdir()}


def test_the_released_bytes_are_computed_again(cli):
    for name, words in COMMANDS.items():
        assert less_kind(cli(*words, "--json", "--no-cache").out) == (RELEASE / name).read_text()


@pytest.mark.parametrize("command", FLAGS)
def test_a_released_command_keeps_its_flags(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert set(FLAGS[command]) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize("name", LATEST_COMMANDS)
def test_a_file_of_the_latest_release_loads_whole_and_prints_the_same(name):
    stored, loaded = (LATEST / f"{name}.json").read_text(), commutant.load(LATEST / f"{name}.json")
    results = loaded if name == "results" else [loaded]
    documents = json.loads(stored)["results"] if name == "results" else [json.loads(stored)]
    assert [json.loads(less_kind(each.to_json())) for each in results] == documents
    for language, text in PRINTED.get(name, {}).items():
        shown = (str(each) if language == "text" else each.format(language) for each in results)
        assert unsaid("\n".join(shown)) == unsaid(text)


@pytest.mark.parametrize("name", sorted(LATEST_COMMANDS.keys() - {"solved", "hierarchy", "sweep"}))
def test_a_file_of_the_latest_release_is_verified(cli, name):
    complete = ["--complete"] * (LATEST_COMMANDS[name][0] == "run")
    assert cli("verify", LATEST / f"{name}.json", *complete).status == 0


@pytest.mark.parametrize("name", sorted(PRINTED))
@pytest.mark.parametrize("is_cached", [True, False])
def test_the_latest_release_is_resumed_or_computed_again(cli, cache, name, is_cached):
    shutil.copy(LATEST / "workflow.toml", ".")
    if is_cached:
        shutil.copytree(LATEST / "cache", cache)
    stored = set(cache.rglob("*.json"))
    document = cli(*LATEST_COMMANDS[name], "--json").out
    document = re.sub(r',\n  "tau": .*', "", document)  # A key that darboux has gained.
    assert less_kind(document) == (LATEST / f"{name}.json").read_text()
    computed = {path.parent.name for path in set(cache.rglob("*.json")) - stored}
    assert (
        computed
        <= {
            "bands": {"report"},
            "curves": {"centralizer", "report"},
            "sweep": {"report"},
            "pair": {"centralizer"},
            "darboux": {"centralizer"},
        }.get(name, set())
        if is_cached
        else computed
    )
