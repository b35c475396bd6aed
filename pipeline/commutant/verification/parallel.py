"""Independent checks on several cores, with the first failure in order as the one reported."""

import os
import signal
from collections.abc import Callable, Sequence
from typing import TypeVar

from commutant.errors import CommutantError

T = TypeVar("T")
R = TypeVar("R")

CHUNK = 4
WORTH_A_POOL = 16


def check_each(check: Callable[[T], R], items: Sequence[T], jobs: int) -> list[R]:
    if jobs == 1 or len(items) < WORTH_A_POOL or not hasattr(os, "fork"):
        return list(map(check, items))
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    count = min(jobs, len(items) // CHUNK)
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _leave_signals_to_parent)
    try:
        return list(pool.map(check, items, chunksize=CHUNK))
    except BrokenExecutor:
        raise CommutantError("a worker process died, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_signals_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
