"""Bertini 2 as the path tracker, in a child process whose scratch folder takes what it writes."""

from functools import partial
from importlib.util import find_spec

from commutant.errors import SolverError
from commutant.solvers.finite import Points, System
from commutant.solvers.numerical import search
from commutant.solvers.numerical.tracking import Endpoint, Target, track_through, worker_command
from commutant.solvers.programs import run_program


def solve(system: System) -> Points | None:
    """The solutions, each checked by substitution; None if they are not finitely many."""
    require()
    return search.solve(system, _track)


def require() -> None:
    """Say how to get Bertini, if it is not installed."""
    if find_spec("bertini") is None:
        raise SolverError(
            'Bertini is not installed: in the checkout, run `pip install ".[bertini]"`, '
            "or use `uv run --extra bertini commutant ...`"
        )


def version() -> str:
    require()
    return _ask("version", "")


def _track(target: Target) -> list[Endpoint]:
    return track_through("Bertini", partial(_ask, "track"), target)


def _ask(action: str, script: str) -> str:
    """The worker's last line; the library may print before it."""
    output = run_program("Bertini", worker_command("with_bertini.py", action), script)
    return output.strip().rpartition("\n")[2]
