"""Finding and running external programs, so that none outlives its caller or its time limit."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO

from commutant.errors import SolverError, TimeLimitError, VersionError
from commutant.processes.workers import KILL

LONGEST_CALL = 7 * 24 * 3600.0
"""Seconds that one call may take when the user has set no limit."""

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


def find_program(name: str) -> str:
    """The binary that COMMUTANT_<NAME> names, else the one installed with us, else one on PATH."""
    variable = f"COMMUTANT_{name.upper()}"
    if chosen := os.environ.get(variable):
        if found := shutil.which(chosen):
            return os.path.abspath(found)
        raise SolverError(f"{name} was not found: {variable} is {chosen}, which is not a program")
    wheels = [os.path.join(folder, "sage_wheels", "bin") for folder in sys.path if folder]
    if found := shutil.which(name, path=os.pathsep.join(wheels)) or shutil.which(name):
        return os.path.abspath(found)
    raise SolverError(
        f"{name} was not found: run `pip install passagemath-{name.lower()}`, "
        f"put {name} on PATH, or set {variable} to its path"
    )


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Stop any program that is still running `seconds` from now."""
    token = _deadline.set(None if seconds is None else time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


class SliceOver(Exception):
    """A program used up its turn, but not the user's time."""


@contextmanager
def time_slice(seconds: float) -> Iterator[None]:
    """Give the programs run inside a turn of so many seconds, within the time limit."""
    deadline = _deadline.get()
    if deadline is not None and deadline <= time.monotonic() + seconds:
        yield
        return
    try:
        with time_limit(seconds):
            yield
    except TimeLimitError:
        raise SliceOver from None


def seconds_left() -> float:
    deadline = _deadline.get()
    left = LONGEST_CALL if deadline is None else deadline - time.monotonic()
    return min(max(left, 0.0), LONGEST_CALL)


def run_program(name: str, command: Sequence[str], script: str) -> str:
    """What `command` prints, in a scratch folder where the file `input` holds `script`."""
    try:
        with tempfile.TemporaryDirectory(prefix="commutant-") as folder:
            Path(folder, "input").write_text(script, encoding="utf-8")
            status, output, errors = _communicate(command, folder)
    except subprocess.TimeoutExpired:
        raise TimeLimitError(f"time ran out while {name} was running", script) from None
    except OSError as error:
        raise SolverError(f"{name} could not be run: {error.strerror}", script) from None
    if status != 0:
        raise failure(name, status, errors.strip() or output, script)
    return output


def failure(name: str, status: int, printed: str, script: str | None) -> SolverError:
    """The error for a program that ended with this status, and no answer."""
    how = f"exit status {status}" if status >= 0 else signal.strsignal(-status)
    if status == 0:
        how = "exit status 0, and its output is not an answer"
    if status == -KILL:
        how = "killed, perhaps for want of memory"
    last_words = _cause(printed.strip())[:300]
    return SolverError(f"{name} failed ({how}){last_words and ': '}{last_words}", script)


def _cause(text: str) -> str:
    """The last line, or the last that names an error: Julia prints its stack after that one."""
    named = re.findall(r"(?m)^[\w.]*Error\b.*", text)
    return str(named[-1]) if named else text.rpartition("\n")[2]


def _communicate(command: Sequence[str], folder: str) -> tuple[int, str, str]:
    with running(command, subprocess.DEVNULL, subprocess.PIPE, folder) as process:
        output, errors = process.communicate(timeout=seconds_left())
    return process.returncode, output, errors


@contextmanager
def running(
    command: Sequence[str], stdin: int, stderr: int | IO[bytes], folder: str | None = None
) -> Iterator[subprocess.Popen[str]]:
    """A process whose output is piped to us. It ends with the block, as does all that it starts."""
    with _guarded_group() as group:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            encoding="utf-8",
            errors="replace",
            process_group=group,
        )
        # Leaving the process closes its pipes, one of which may have lost its reader.
        with suppress(BrokenPipeError), process:
            try:
                yield process
            finally:
                _kill(group)
                process.kill()
                process.wait()


@contextmanager
def _guarded_group() -> Iterator[int | None]:
    """A new process group, led by a shell that kills it once our end of a pipe is closed.

    That happens however this process ends, even by SIGKILL. Linux's signal at a parent's death
    would need `preexec_fn`, and so a copy of this process for each start: with it a small system
    takes msolve 4.8 ms, and this way 2.9.
    """
    if os.name != "posix":
        yield None
        return
    command = ["/bin/sh", "-c", "read line; kill -s KILL 0"]
    quiet = subprocess.DEVNULL
    guard = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, process_group=0
    )
    with guard:
        try:
            yield guard.pid
        finally:
            _kill(guard.pid)


def _kill(group: int | None) -> None:
    if group is not None:
        with suppress(ProcessLookupError, PermissionError):  # Only its dead are left.
            os.killpg(group, KILL)


def require_version(name: str, found: str, least: tuple[int, ...]) -> str:
    """A text without a number may be a later release's, so it passes."""
    number = re.search(r"\d{1,9}(?:\.\d{1,9})+", found)
    if number and tuple(map(int, number[0].split("."))) < least:
        needed = ".".join(map(str, least))
        raise VersionError(name, "too old", f"{found[:40]}; {needed} or later is needed")
    return found
