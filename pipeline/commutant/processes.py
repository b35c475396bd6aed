"""Child processes that report their progress, and can be stopped at any moment."""

import contextlib
import ctypes
import math
import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from commutant import progress
from commutant.errors import CommutantError, SolverError, TimeLimitError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

BETWEEN_REPORTS = 0.2
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)
"""Windows has no SIGKILL."""

_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
_PR_SET_PDEATHSIG = 1


def die_with(parent: int) -> None:
    """Have Linux kill this process when `parent` ends, even if by SIGKILL."""
    if _prctl is not None:
        _prctl(_PR_SET_PDEATHSIG, KILL)
        if os.getppid() != parent:
            os._exit(1)


class Status(NamedTuple):
    text: str


class Worker:
    """A fork that does `work` on what it is sent. multiprocessing starts none inside its pools."""

    def __init__(
        self, work: Callable[[Any], object], at_exit: Callable[[], None] = lambda: None
    ) -> None:
        from multiprocessing.connection import Pipe

        self.pipe, theirs = Pipe()
        parent, self._has_ended = os.getpid(), False
        # No signal may reach the child while it still has the handlers of the host program.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._pid = os.fork()
            if not self._pid:
                try:
                    self.pipe.close()
                    _serve(work, at_exit, theirs, parent)
                except (EOFError, ConnectionError):
                    pass  # The parent has gone.
                except Exception:
                    traceback.print_exc()
                finally:
                    os._exit(0)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            theirs.close()

    def is_alive(self) -> bool:
        if not self._has_ended:
            try:
                self._has_ended = os.waitpid(self._pid, os.WNOHANG)[0] != 0
            except ChildProcessError:  # The host program has collected it.
                self._has_ended = True
        return not self._has_ended

    def receive(self) -> Any:
        """A `Status` or a result, if one is waiting. It raises once the worker has died."""
        is_alive = self.is_alive()
        with contextlib.suppress(EOFError, ConnectionError):
            if self.pipe.poll():
                return self.pipe.recv()
            if is_alive:
                return None
        raise SolverError("a worker process died, perhaps for want of memory")

    def send_signal(self, number: int) -> None:
        if self.is_alive():
            os.kill(self._pid, number)


def _serve(
    work: Callable[[Any], object], at_exit: Callable[[], None], pipe: "Connection", parent: int
) -> None:
    """SIGTERM unwinds the stack, which stops a solver and removes its scratch folder."""
    die_with(parent)
    signal.set_wakeup_fd(-1)  # Through this, asyncio would take our signals for its own.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGTERM})
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there when memory runs out.
    due = 0.0

    def tell(status: str) -> None:
        nonlocal due
        if (now := time.monotonic()) > due:
            due = now + BETWEEN_REPORTS
            pipe.send(Status(status))

    progress.listener.set(tell)
    try:
        while True:
            pipe.send(work(pipe.recv()))
    finally:
        at_exit()


def stop(workers: list[Worker]) -> None:
    for number, patience in ((signal.SIGTERM, 0.5), (KILL, math.inf)):
        for worker in workers:
            worker.send_signal(number)
        end = time.monotonic() + patience
        while any(worker.is_alive() for worker in workers) and time.monotonic() < end:
            time.sleep(0.001)
    for worker in workers:
        worker.pipe.close()


def in_child(
    function: Callable[[], T], seconds: float = math.inf, watch: Callable[[str], object] = len
) -> T:
    """Arithmetic cannot be interrupted, but a process can be killed. `watch` hears its progress."""

    def work(_: None) -> list[T | CommutantError]:
        try:
            return [function()]
        except CommutantError as error:
            return [error]
        except MemoryError:
            return [SolverError("the computation ran out of memory")]

    if not hasattr(os, "fork"):
        return function()
    worker, end, status = Worker(work), time.monotonic() + seconds, ""
    try:
        worker.pipe.send(None)
        while not isinstance(message := worker.receive(), list):
            if time.monotonic() > end:
                raise TimeLimitError("time ran out")
            watch(status := message.text if message else status)
            worker.pipe.poll(0.1)
    finally:
        stop([worker])
    if isinstance(message[0], CommutantError):
        raise message[0]
    result: T = message[0]
    return result
