"""Programs that are slow to start, and so are kept between calls."""

import contextlib
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import IO

from commutant.errors import SolverError, TimeLimitError
from commutant.solvers.programs import failure, running, seconds_left

_lent: ContextVar[dict[str, "Resident"] | None] = ContextVar("residents", default=None)


class Resident:
    """A program that replies to each question that it reads.

    Whatever cuts an exchange short also ends the program, so no reply meets the wrong question.
    """

    def __init__(self) -> None:
        self._name = ""
        self._running: tuple[subprocess.Popen[str], IO[bytes]] | None = None
        self._stack = contextlib.ExitStack()

    def is_running(self) -> bool:
        return self._running is not None and self._running[0].poll() is None

    def start(self, name: str, command: Sequence[str], folder: str | None = None) -> None:
        self.close()
        self._name = name
        try:
            with contextlib.ExitStack() as stack:
                errors = stack.enter_context(tempfile.TemporaryFile())
                process = stack.enter_context(running(command, subprocess.PIPE, errors, folder))
                self._stack = stack.pop_all()
        except OSError as error:
            raise SolverError(f"{name} could not be run: {error.strerror}") from None
        self._running = process, errors

    def ask(self, question: str | None, last: str = "") -> str:
        """The reply, within the time limit: all up to the first line that ends in `last`.

        With no question, it is what the program prints when it has started.
        """
        # A thread can wait on a pipe on every platform. It ends when the program does.
        from concurrent.futures import ThreadPoolExecutor

        assert self._running is not None, "the caller has started it"
        (process, errors), end = self._running, f"{last}\n"
        with ThreadPoolExecutor(1) as thread, contextlib.ExitStack() as on_failure:
            on_failure.callback(self.close)
            try:
                reply = thread.submit(_exchange, process, question, end).result(seconds_left())
                if not reply.endswith(end):
                    status = process.wait(seconds_left())
                    errors.seek(0)
                    printed = errors.read().decode(errors="replace").strip() or reply
                    raise failure(self._name, status, printed, question)
            except (TimeoutError, subprocess.TimeoutExpired):
                doing = "starting" if question is None else "running"
                message = f"time ran out while {self._name} was {doing}"
                raise TimeLimitError(message, question) from None
            on_failure.pop_all()
        return reply

    def close(self) -> None:
        self._running = None
        self._stack.close()


class Residents:
    """The programs that one worker keeps, by name."""

    def __init__(self) -> None:
        self._kept = defaultdict[str, Resident](Resident)

    @contextlib.contextmanager
    def lent(self) -> Iterator[None]:
        """Inside, `borrowed` gives these."""
        token = _lent.set(self._kept)
        try:
            yield
        finally:
            _lent.reset(token)

    def close(self) -> None:
        for resident in self._kept.values():
            resident.close()


def borrowed(name: str) -> contextlib.AbstractContextManager[Resident]:
    """The worker's resident of this name, or outside a worker one for this block alone."""
    kept = _lent.get()
    return contextlib.closing(Resident()) if kept is None else contextlib.nullcontext(kept[name])


def _exchange(process: subprocess.Popen[str], question: str | None, end: str) -> str:
    """The reply, which lacks its `end` if the program has ended."""
    assert process.stdin and process.stdout, "both are pipes"
    lines = []
    if question is not None:
        with contextlib.suppress(BrokenPipeError):  # Its exit status says why.
            print(question, file=process.stdin, flush=True)
    for line in process.stdout:
        lines.append(line)
        if line.endswith(end):
            break
    return "".join(lines)
