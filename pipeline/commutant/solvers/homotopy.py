"""HomotopyContinuation.jl as the path tracker. Julia runs in a child: it is not safe to fork."""

from contextlib import closing
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from commutant import progress
from commutant.errors import SolverError, TimeLimitError, VersionError
from commutant.solvers.finite import Points, System
from commutant.solvers.numerical import search
from commutant.solvers.numerical.tracking import Endpoint, Target, track_through, worker_command
from commutant.solvers.resident import Resident, borrowed

_NAME = "HomotopyContinuation.jl"


def solve(system: System) -> Points | None:
    """The solutions, each checked by substitution; None if they are not finitely many."""
    with borrowed(_NAME) as julia:
        return search.solve(system, partial(_track, julia))


def require() -> None:
    """Say how to get juliacall or Julia, if either is missing."""
    _find_julia()


def version() -> str:
    """The versions in use. Loading the package installs and compiles it, if that is not done."""
    found, _, needed = _find_julia().partition("\t")
    if needed:
        raise VersionError("Julia", "out of range", f"{found}; {needed}")
    with closing(Resident()) as julia:
        return _start(julia)


def _find_julia() -> str:
    """The versions of Julia and juliacall, found without downloading anything.

    If that Julia is out of juliapkg's range, a tab follows, and what is needed.
    """
    if find_spec("juliacall") is None:
        raise SolverError(
            f"{_NAME} needs Julia and juliacall: get Julia from https://julialang.org/install, "
            'then in the checkout run `pip install ".[homotopy]"`, '
            "or use `uv run --extra homotopy commutant ...`"
        )
    try:
        with closing(Resident()) as finder:
            finder.start("the search for Julia", worker_command("with_julia.py", "version"))
            return finder.ask(None).strip()
    except TimeLimitError:
        raise
    except SolverError as error:
        raise SolverError(
            f"{error}. Get Julia from https://julialang.org/install and put it on PATH or in "
            'PYTHON_JULIAPKG_EXE, or let `python -c "import juliacall"` download it'
        ) from None


def _start(julia: Resident) -> str:
    found = _find_julia().partition("\t")[0]
    progress.report("starting Julia; the first time, it installs and compiles for minutes")
    julia.start(_NAME, worker_command("with_julia.py", "track", _julia_source()))
    package = julia.ask(None)
    progress.report("tracking paths")
    return f"{found}, {_NAME} {package.strip()}"


def _julia_source() -> str:
    """Where track.jl is: inside the package in a wheel, and at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    shipped = package / "julia"
    return str((shipped if shipped.is_dir() else package.parents[1] / "julia") / "track.jl")


def _track(julia: Resident, target: Target) -> list[Endpoint]:
    """Track with one more equation, z = 1, since a homogeneous system is taken as projective."""
    if not julia.is_running():
        try:
            _start(julia)
        except TimeLimitError as error:
            raise TimeLimitError(f"{error}; `commutant doctor` compiles it ahead of time") from None
    origin = (0,) * len(target.supports)
    supports = tuple(tuple((*m, 0) for m in support) for support in target.supports)
    affine = Target(
        (*supports, ((*origin, 1), (*origin, 0))), (*target.coefficients, (1.0, -1.0)), target.seed
    )
    return [endpoint[:-1] for endpoint in track_through(_NAME, julia.ask, affine)]
