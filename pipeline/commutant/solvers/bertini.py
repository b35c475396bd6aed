"""Bertini 2 as the path tracker, in a child process whose scratch folder takes what it writes."""

from importlib.util import find_spec

from commutant.errors import SolverError
from commutant.solvers.finite import Points, System
from commutant.solvers.numerical import search
from commutant.solvers.numerical.tracking import Endpoint, Target, run_worker, track_in_worker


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
    return run_worker("Bertini", "with_bertini.py", "", "version")


def _track(target: Target) -> list[Endpoint]:
    return track_in_worker("Bertini", "with_bertini.py", target, "track")
