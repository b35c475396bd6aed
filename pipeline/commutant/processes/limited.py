"""Work that is no task, such as reading an operator, where it can be stopped at any moment."""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar

from commutant.errors import CommutantError, InputError, SolverError
from commutant.processes.workers import can_fork, in_child, tell_parent
from commutant.progress import Observer

T = TypeVar("T")


def require_timeout(timeout: float | None) -> None:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InputError("the timeout must be a positive number of seconds")


def limited(work: Callable[[Observer], T], timeout: float | None, observer: Observer) -> T:
    """With a time limit, or a user who may press Ctrl-C, all of the work goes to one child.

    Its tasks run there too, so they find the field that the reading has built.
    """
    require_timeout(timeout)
    if not ((timeout or observer.is_live) and can_fork(timeout)):
        return work(observer)

    def outcome() -> T | CommutantError:
        try:
            return work(_Relay())
        except CommutantError as error:  # It already says where it happened.
            return error

    child = _Child(observer)
    try:
        found = in_child(outcome, timeout or math.inf, child.watch, child.hear)
    except SolverError as error:
        child.stopped(error)
        raise
    if isinstance(found, CommutantError):
        raise found
    return found


class _Relay(Observer):
    """In the child, it passes on what it hears."""

    def started(self, name: str, stage: str) -> None:
        tell_parent(("started", name, stage))

    def finished(self, stage: str, seconds: float) -> None:
        tell_parent(("finished", stage, seconds))

    def warn(self, message: str) -> None:
        tell_parent(("warn", message))

    def note(self, message: str) -> None:
        tell_parent(("note", message))


class _Child:
    """What the parent knows of the child."""

    def __init__(self, observer: Observer) -> None:
        self._observer, self._since = observer, time.monotonic()
        self._name, self._stage = "the input", "reading"

    def hear(self, message: tuple[Any, ...]) -> None:
        event, *arguments = message
        getattr(self._observer, event)(*arguments)
        if event == "started":
            (self._name, self._stage), self._since = arguments, time.monotonic()
        elif event == "finished":
            self._stage, self._since = "report", time.monotonic()

    def watch(self, status: str) -> None:
        self._observer.working(f"{self._name}: {self._stage}" + f", {status}" * bool(status))

    def stopped(self, error: SolverError) -> None:
        self._observer.finished(self._stage, time.monotonic() - self._since)
        error.args = (f"{self._name}, stage {self._stage}: {error}",)
