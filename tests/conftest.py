import compileall
import gc
import inspect
import json
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

import commutant
from commutant.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_configure():
    """Many tests start or fork a process, which should not compile or import the package again."""
    compileall.compile_dir(Path(commutant.__file__).parent, quiet=2)
    for module in ("cli.computing", "cli.families", "api.compute", "api.saved", "reports.html"):
        import_module(f"commutant.{module}")


def pytest_collection_finish():
    """As in the command: otherwise each collection of cycles, in each fork, walks all of SymPy."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True)
def cache(request, tmp_path, tmp_path_factory, monkeypatch):
    """Each test has its own working folder, and its own cache unless it is marked to share one.

    One that alters the program or a solver never shares.
    """
    folder = tmp_path / "cache"
    if request.node.get_closest_marker("shared_cache"):
        own = inspect.signature(request.function).parameters
        if own.keys().isdisjoint({"cache", "monkeypatch", "fake_solver"}):
            base = tmp_path_factory.getbasetemp()
            folder = (base.parent if hasattr(request.config, "workerinput") else base) / "shared"
    monkeypatch.setenv("COMMUTANT_CACHE", str(folder))
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.chdir(tmp_path)
    return folder


class Output(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """The command line, in this process."""

    def call(*words):
        status = main([str(word) for word in words])
        return Output(status, *capsys.readouterr())

    return call


@pytest.fixture
def fake_solver(tmp_path, monkeypatch):
    """Put a shell script in the place of msolve or Singular."""

    def install(name, body):
        path = tmp_path / f"fake-{name}"
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        monkeypatch.setenv(f"COMMUTANT_{name.upper()}", str(path))

    return install
