import json
from typing import NamedTuple

import pytest
from hypothesis import settings

from commutant.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Each test has its own cache and working folder."""
    monkeypatch.setenv("COMMUTANT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "cache"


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
