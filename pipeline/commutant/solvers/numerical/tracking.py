"""What every path tracker takes and gives, and how that passes to a child process and back."""

import cmath
import json
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from commutant.errors import SolverError

Endpoint = tuple[complex, ...]


@dataclass(frozen=True)
class Target:
    """A square system in floating point: each equation's exponent vectors and coefficients."""

    supports: tuple[tuple[tuple[int, ...], ...], ...]
    coefficients: tuple[tuple[float, ...], ...]
    seed: int


Tracker = Callable[[Target], list[Endpoint]]
"""A tracker is not trusted: its endpoints may be inexact, repeated, spurious or too few."""


def worker_command(worker: str, *arguments: str) -> list[str]:
    """The command that runs one of the scripts in workers/."""
    return [sys.executable, "-P", str(Path(__file__).with_name("workers") / worker), *arguments]


def track_through(name: str, ask: Callable[[str], str], target: Target) -> list[Endpoint]:
    """Send a target as JSON, and read back points whose coordinates are [real, imaginary]."""
    script = json.dumps(asdict(target))
    reply = ask(script)
    try:
        endpoints = [
            tuple(complex(x, y) for _, (x, y) in zip(target.supports, point, strict=True))
            for point in json.loads(reply)
        ]
    except (ValueError, TypeError, OverflowError):
        raise SolverError(f"{name} printed something that is not an answer", script) from None
    return [point for point in endpoints if all(map(cmath.isfinite, point))]
