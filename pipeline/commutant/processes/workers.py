"""Forked workers, and one function in a child."""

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
from typing import Any, NamedTuple, TypeVar

from commutant import progress
from commutant.errors import CommutantError, SolverError, TimeLimitError
from commutant.processes.pipes import Pipe

T = TypeVar("T")

BETWEEN_REPORTS = 0.2
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)
"""Windows has no SIGKILL."""

_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
_PR_SET_PDEATHSIG = 1
_SIGNALS = {signal.SIGINT, signal.SIGTERM}

_to_parent: Pipe | None = None
_patience = 0.5
"""Seconds from SIGTERM to SIGKILL. A worker allows half as many, so its own workers end first."""


def _die_with(parent: int) -> None:
    """Have Linux kill this process when `parent` ends, even if by SIGKILL."""
    if _prctl is not None:
        _prctl(_PR_SET_PDEATHSIG, KILL)
        if os.getppid() != parent:
            os._exit(1)


def can_fork(seconds: float | None = None) -> bool:
    """Where it cannot, it says what becomes of a time limit of so many `seconds`."""
    if not hasattr(os, "fork") and seconds not in (None, math.inf):
        progress.warn_caller(
            "this platform cannot keep the time limit: it stops only the solvers and the stages "
            "that have not begun",
            RuntimeWarning,
        )
    return hasattr(os, "fork")


class Status(NamedTuple):
    text: str


class _Lap(NamedTuple):
    """The time limit starts again."""


class _Warned(NamedTuple):
    message: str
    category: type[Warning]


class Ended(NamedTuple):
    value: Any = None
    error: Exception | None = None

    def result(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.value


def tell_parent(message: object) -> None:
    """For the `hear` of `in_child`."""
    if _to_parent is not None:
        _to_parent.send(message)


def next_case() -> None:
    """Under `in_child`: the time limit is for each case, and another begins."""
    tell_parent(_Lap())


class Worker:
    """A fork that does `work` on what it is sent. multiprocessing starts none inside its pools."""

    def __init__(
        self, work: Callable[[Any], object], at_exit: Callable[[], None] = lambda: None
    ) -> None:
        self.pipe, theirs = Pipe.ends()
        parent, self._has_ended = os.getpid(), False
        # No signal may reach the child while it still has the handlers of the host program.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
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
    work: Callable[[Any], object], at_exit: Callable[[], None], pipe: Pipe, parent: int
) -> None:
    """SIGTERM unwinds the stack, which stops a solver and removes its scratch folder."""
    global _to_parent, _patience
    _to_parent, _patience = pipe, _patience / 2
    _die_with(parent)
    signal.set_wakeup_fd(-1)  # Through this, asyncio would take our signals for its own.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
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
    """A second Ctrl-C waits until they have all ended."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    try:
        for number, patience in ((signal.SIGTERM, _patience), (KILL, math.inf)):
            for worker in workers:
                worker.send_signal(number)
            end = time.monotonic() + patience
            while any(worker.is_alive() for worker in workers) and time.monotonic() < end:
                time.sleep(0.001)
        for worker in workers:
            worker.pipe.close()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def ended_of(function: Callable[[], object]) -> Ended:
    try:
        return Ended(function())
    except MemoryError:
        return Ended(error=SolverError("the computation ran out of memory"))
    except Exception as error:  # The parent raises it again.
        if not isinstance(error, CommutantError):
            error.add_note(traceback.format_exc())
        return Ended(error=error)


def in_child(
    function: Callable[[], T],
    seconds: float = math.inf,
    watch: Callable[[str], object] = len,
    hear: Callable[[Any], object] = id,
) -> T:
    """Arithmetic cannot be interrupted, but a process can be killed.

    `watch` is told its progress several times a second, and `hear` what it tells its parent.
    """

    def work(_: None) -> Ended:
        warnings.showwarning = lambda text, sort, *_, **__: tell_parent(_Warned(str(text), sort))
        return ended_of(function)

    if not can_fork(seconds):
        return function()
    worker, end, status = Worker(work), time.monotonic() + seconds, ""
    try:
        worker.pipe.send(None)
        while not isinstance(message := worker.receive(), Ended):
            if isinstance(message, Status):
                status = message.text
            elif isinstance(message, _Lap):
                end = time.monotonic() + seconds
            elif isinstance(message, _Warned):
                progress.warn_caller(*message)
            elif message is not None:
                hear(message)
            if time.monotonic() > end:
                raise TimeLimitError("time ran out")
            watch(status)
            worker.pipe.poll(min(0.1, seconds))
    finally:
        stop([worker])
    result: T = message.result()
    return result
