"""What every path tracker takes and gives, and how that passes to a child process and back."""

import cmath
import json
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from commutant.errors import SolverError
from commutant.solvers.programs import run_program

Endpoint = tuple[complex, ...]


@dataclass(frozen=True)
class Target:
    """A square system in floating point: each equation's exponent vectors and coefficients."""

    supports: tuple[tuple[tuple[int, ...], ...], ...]
    coefficients: tuple[tuple[float, ...], ...]
    seed: int


Tracker = Callable[[Target], list[Endpoint]]
"""A tracker is not trusted: its endpoints may be inexact, repeated, spurious or too few."""


def run_worker(name: str, worker: str, script: str, *arguments: str) -> str:
    """The last line that one of the scripts in workers/ prints; a library may print before it."""
    path = Path(__file__).with_name("workers") / worker
    output = run_program(name, [sys.executable, "-P", str(path), *arguments], script)
    return output.strip().rpartition("\n")[2]


def track_in_worker(name: str, worker: str, target: Target, *arguments: str) -> list[Endpoint]:
    """Send a target as JSON, and read back points whose coordinates are [real, imaginary]."""
    script = json.dumps(asdict(target))
    reply = run_worker(name, worker, script, *arguments)
    try:
        endpoints = [
            tuple(complex(x, y) for _, (x, y) in zip(target.supports, point, strict=True))
            for point in json.loads(reply)
        ]
    except (ValueError, TypeError, OverflowError):
        raise SolverError(f"{name} printed something that is not an answer", script) from None
    return [point for point in endpoints if all(map(cmath.isfinite, point))]
