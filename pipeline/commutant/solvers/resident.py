"""A program that is slow to start, and so is kept between calls."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import IO

from commutant.errors import SolverError, TimeLimitError
from commutant.solvers.programs import failure, kill_group, seconds_left, start_program

_lent: ContextVar["Resident | None"] = ContextVar("resident", default=None)


class Resident:
    """The program prints one line when it is ready, and then one for each line that it reads.

    Whatever cuts an exchange short also ends the program, so no reply meets the wrong question.
    """

    def __init__(self) -> None:
        self._name = ""
        self._running: tuple[subprocess.Popen[str], IO[bytes]] | None = None

    def is_running(self) -> bool:
        return self._running is not None and self._running[0].poll() is None

    def start(self, name: str, command: Sequence[str]) -> str:
        """Its first line."""
        self.close()
        self._name = name
        try:
            with contextlib.ExitStack() as on_failure:
                errors = on_failure.enter_context(tempfile.TemporaryFile())
                process = start_program(command, stdin=subprocess.PIPE, stderr=errors)
                on_failure.pop_all()
        except OSError as error:
            raise SolverError(f"{name} could not be run: {error.strerror}") from None
        self._running = process, errors
        return self.ask(None)

    def ask(self, line: str | None) -> str:
        """The reply to a line, within the time limit."""
        # A thread can wait on a pipe on every platform. It ends when the program does.
        from concurrent.futures import ThreadPoolExecutor

        assert self._running is not None, "the caller has started it"
        process, errors = self._running
        with ThreadPoolExecutor(1) as thread, contextlib.ExitStack() as on_failure:
            on_failure.callback(self.close)
            try:
                reply = thread.submit(_exchange, process, line).result(seconds_left())
                if not reply:
                    status = process.wait(seconds_left())
                    errors.seek(0)
                    raise failure(self._name, status, errors.read().decode(errors="replace"), line)
            except (TimeoutError, subprocess.TimeoutExpired):
                doing = "starting" if line is None else "running"
                raise TimeLimitError(f"time ran out while {self._name} was {doing}", line) from None
            on_failure.pop_all()
        return reply

    def close(self) -> None:
        if self._running is None:
            return
        (process, errors), self._running = self._running, None
        if process.returncode is None:
            kill_group(process)
        # Leaving these closes the pipes, one of which may have lost its reader.
        with contextlib.suppress(BrokenPipeError), errors, process:
            process.wait()

    @contextlib.contextmanager
    def lent(self) -> Iterator[None]:
        """Inside, `borrowed` gives this one."""
        token = _lent.set(self)
        try:
            yield
        finally:
            _lent.reset(token)


def borrowed() -> contextlib.AbstractContextManager[Resident]:
    """The resident of the run, if there is one, and else one for this block alone."""
    kept = _lent.get()
    return contextlib.nullcontext(kept) if kept else contextlib.closing(Resident())


def _exchange(process: subprocess.Popen[str], line: str | None) -> str:
    """A whole line in reply, or "" if the program has ended."""
    assert process.stdin and process.stdout, "both are pipes"
    if line is not None:
        with contextlib.suppress(BrokenPipeError):  # Its exit status says why.
            print(line, file=process.stdin, flush=True)
    reply: str = process.stdout.readline()
    return reply if reply.endswith("\n") else ""
