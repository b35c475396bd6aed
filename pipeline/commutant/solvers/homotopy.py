"""HomotopyContinuation.jl as the path tracker. Julia runs in a child: it is not safe to fork."""

from importlib.util import find_spec
from pathlib import Path

from commutant.errors import SolverError, TimeLimitError
from commutant.solvers.finite import Points, System
from commutant.solvers.numerical import search
from commutant.solvers.numerical.tracking import Endpoint, Target, run_worker, track_in_worker

_NAME = "HomotopyContinuation.jl"


def solve(system: System) -> Points | None:
    """The solutions, each checked by substitution; None if they are not finitely many."""
    require()
    return search.solve(system, _track)


def require() -> None:
    """Say how to get juliacall or Julia, if either is missing."""
    version()


def version() -> str:
    """The versions of Julia and juliacall, found without downloading anything."""
    if find_spec("juliacall") is None:
        raise SolverError(
            f"{_NAME} needs Julia and juliacall: get Julia from https://julialang.org/install, "
            'then in the checkout run `pip install ".[homotopy]"`, '
            "or use `uv run --extra homotopy commutant ...`"
        )
    try:
        return run_worker("the search for Julia", "with_julia.py", "", "version")
    except TimeLimitError:
        raise
    except SolverError as error:
        raise SolverError(
            f"{error}. Get Julia from https://julialang.org/install and put it on PATH or in "
            'PYTHON_JULIAPKG_EXE, or let `python -c "import juliacall"` download it'
        ) from None


def _julia_source() -> str:
    """Where track.jl is: inside the package in a wheel, and at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    shipped = package / "julia"
    return str((shipped if shipped.is_dir() else package.parents[1] / "julia") / "track.jl")


def _track(target: Target) -> list[Endpoint]:
    """Track with one more equation, z = 1, since a homogeneous system is taken as projective."""
    origin = (0,) * len(target.supports)
    supports = tuple(tuple((*m, 0) for m in support) for support in target.supports)
    affine = Target(
        (*supports, ((*origin, 1), (*origin, 0))), (*target.coefficients, (1.0, -1.0)), target.seed
    )
    endpoints = track_in_worker(_NAME, "with_julia.py", affine, "track", _julia_source())
    return [endpoint[:-1] for endpoint in endpoints]
