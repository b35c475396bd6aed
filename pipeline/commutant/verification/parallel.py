"""Independent checks on several cores, with the first failure in order as the one reported."""

import contextvars
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from commutant import progress
from commutant.errors import CommutantError
from commutant.processes import die_with

T = TypeVar("T")
R = TypeVar("R")

CHUNK = 4
WORTH_A_POOL = 16


def check_each(check: Callable[[T], R], items: Sequence[T], jobs: int) -> list[R]:
    def counted(results: Iterator[R]) -> Iterator[R]:
        for done in range(len(items)):
            progress.report(f"{done} of {len(items)} components")
            yield next(results)

    if jobs == 1 or len(items) < WORTH_A_POOL or not hasattr(os, "fork"):
        return list(counted(contextvars.Context().run(check, item) for item in items))
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    count, context = min(jobs, len(items) // CHUNK), multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(count, context, _start, (os.getpid(),))
    try:
        return list(counted(pool.map(check, items, chunksize=CHUNK)))
    except BrokenExecutor:
        raise CommutantError("a worker process died, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(parent: int) -> None:
    """Signals and progress are the parent's business."""
    die_with(parent)
    progress.listener.set(None)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
