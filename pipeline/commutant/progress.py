"""Long loops say here how far they are, and runs what they are doing. Nobody need listen."""

import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(status: str) -> None:
    if (listen := listener.get()) is not None:
        listen(status)


class Observer:
    """Hears how a run is going. This one says nothing, except for warnings."""

    is_live = False
    """Whether someone watches. Then work goes to a worker, and an interrupted run still ends."""

    def working(self, status: str) -> None:
        """Called several times a second with what is running."""

    def reached(self, case: int, count: int) -> None:
        """The run is at this one of so many cases, counted in the order in which they end."""

    def started(self, name: str, stage: str) -> None:
        """Some tasks of this case and stage have begun."""

    def finished(self, stage: str, seconds: float) -> None:
        """Some tasks of this stage took so long, until they ended or were stopped."""

    def warn(self, message: str) -> None:
        warnings.warn(message, RuntimeWarning, stacklevel=2)

    def note(self, message: str) -> None:
        """The input was read in a way that may not be meant."""
        warn_of_reading(message)


def warn_of_reading(note: str) -> None:
    warn_caller(note, UserWarning)


def warn_caller(message: str, category: type[Warning]) -> None:
    """A warning that points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("commutant."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
