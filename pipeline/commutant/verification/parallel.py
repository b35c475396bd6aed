"""Independent checks on several cores, with the first failure in order as the one reported."""

import contextlib
import contextvars
from collections.abc import Callable, Sequence
from typing import TypeVar

from commutant import progress
from commutant.processes.pool import in_parallel
from commutant.processes.workers import can_fork

T = TypeVar("T")
R = TypeVar("R")

CHUNK = 4
WORTH_A_POOL = 16


def check_each(check: Callable[[T], R], items: Sequence[T], jobs: int) -> list[R]:
    def of_chunk(start: int) -> list[R]:
        """In a context of its own, where nobody listens to its progress."""
        return [contextvars.Context().run(check, item) for item in items[start : start + size]]

    is_shared = jobs > 1 and len(items) >= WORTH_A_POOL and can_fork()
    size = CHUNK if is_shared else 1
    starts, found = range(0, len(items), size), list[R]()
    progress.report(f"0 of {len(items)} components")
    chunks = in_parallel(of_chunk, starts, jobs) if is_shared else (of_chunk(k) for k in starts)
    with contextlib.closing(chunks):
        for chunk in chunks:
            found += chunk
            progress.report(f"{len(found)} of {len(items)} components")
    return found
