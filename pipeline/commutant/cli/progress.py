"""Progress and warnings, on standard error."""

import sys
import time
from typing import TYPE_CHECKING, Self

from commutant.progress import Observer

if TYPE_CHECKING:
    from rich.live import Live

QUIET_SECONDS = 1.5
"""A run that ends sooner shows no progress."""


class Progress(Observer):
    """A live line on a terminal. In a log, a line whenever the time has grown by half."""

    is_live = True

    def __init__(self, timings: bool) -> None:
        self._start, self._due = time.monotonic(), QUIET_SECONDS
        self._live: Live | None = None
        self._timings = timings
        self._case = ""
        self._seconds: dict[str, float] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
        if self._timings:
            stages = ", ".join(f"{stage} {s:.2f}" for stage, s in self._seconds.items())
            print(f"seconds: {stages or 'all cached'}", file=sys.stderr)

    def working(self, status: str) -> None:
        if (elapsed := time.monotonic() - self._start) < self._due:
            return
        line = f"[{elapsed:.0f} s] {self._case}{status or 'waiting for a worker'}"
        if not sys.stderr.isatty():
            self._due = elapsed + min(max(elapsed / 2, 3), 600)
            print(line, file=sys.stderr)
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._live is None:
            console = Console(file=sys.stderr)
            self._live = Live(console=console, auto_refresh=False, transient=True)
            self._live.start()
        self._live.update(Text(line, no_wrap=True, overflow="ellipsis"), refresh=True)
        self._due = elapsed + 0.2

    def reached(self, case: int, count: int) -> None:
        self._case = f"case {case} of {count}: " if count > 1 else ""

    def finished(self, stage: str, seconds: float) -> None:
        self._seconds[stage] = self._seconds.get(stage, 0.0) + seconds

    def warn(self, message: str) -> None:
        self.clear()
        print(f"commutant: {message}", file=sys.stderr)

    def note(self, message: str) -> None:
        self.warn(message)

    def clear(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None
