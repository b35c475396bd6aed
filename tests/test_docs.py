"""Every example in the manual runs, and prints what the manual says. "..." stands for any lines."""

import doctest
import importlib.util
import os
import re
import shlex
import shutil

import pytest

from commutant.workflow.workflow_files import read_workflow
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)
        )
    ]


def run_example(cli, text):
    shutil.copytree(ROOT / "workflows", "workflows")
    for command, expected in re.findall(
        r"^\$ (?:uv run )?commutant (.*)\n((?:[^$].*\n|\n)*)", text, re.M
    ):
        done = cli(*shlex.split(command))
        pattern = re.escape(expected).replace(re.escape("...\n"), r"(?:.*\n)*?")
        assert re.fullmatch(pattern, done.out or done.err), done.out or done.err
        is_refusal = expected.startswith("commutant: ") and not done.out
        assert done.status == (2 if is_refusal else 0), done.err


@pytest.mark.parametrize("text", blocks("console"))
def test_console(cli, text):
    run_example(cli, text)


@pytest.mark.slow
@pytest.mark.parametrize("text", blocks("console slow"))
def test_slow_console(cli, text):
    run_example(cli, text)


@pytest.mark.parametrize("text", blocks("toml"))
def test_workflow(tmp_path, text):
    (tmp_path / "w.toml").write_text(text)
    assert read_workflow(tmp_path / "w.toml")


@pytest.mark.parametrize("name", ["python.md", "spectrum.md", "lax.md"])
def test_python(name):
    failed, attempted = doctest.testfile(str(ROOT / "docs" / name), module_relative=False)
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.slow
def test_the_tutorial_gives_its_stored_outputs():
    """docs/architecture.md has the command that renews them."""
    if not (importlib.util.find_spec("nbclient") or os.environ.get("CI")):
        pytest.skip("needs the group ci")
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    stored = outputs(notebook)
    nbclient.execute(notebook, timeout=120)
    assert outputs(notebook) == stored
    assert all("text/latex" in data for (data,) in stored)
    assert "Eigenfunction" in stored[3][0]["text/markdown"]


def outputs(notebook):
    """Without plain text, which breaks at the width of the terminal."""
    cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    shown = ([output.get("data", output) for output in cell.outputs] for cell in cells)
    return [[{k: v for k, v in data.items() if k != "text/plain"} for data in d] for d in shown]
