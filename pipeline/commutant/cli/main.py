"""The entry point: every outcome becomes an exit status and, at most, a short message."""

import gc
import io
import json
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from importlib import import_module
from pkgutil import resolve_name
from typing import TextIO, cast

from commutant import formats
from commutant.cli.arguments import command_names, parse_arguments
from commutant.errors import CommutantError, InputError

_CALL_OF_THE_API = "commutant.cli.supervised.answer"


def program() -> int:
    """The `commutant` process. By default, cycle collection takes a fifth of a small run."""
    gc.set_threshold(100_000)
    warnings.showwarning = lambda message, *_, **__: print(f"commutant: {message}", file=sys.stderr)
    status = main(sys.argv[1:])
    gc.freeze()
    return status


def main(words: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with _one_document(words[0]) if "--json" in words else nullcontext():
            status = _dispatch(words)
        sys.stdout.flush()
    except (CommutantError, KeyboardInterrupt, MemoryError) as error:
        return _complain(_message(error), 2 if isinstance(error, InputError) else 1)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Nothing left to flush.
        return 1 if isinstance(error, BrokenPipeError) else _complain(_message(error), 1)
    finally:
        signal.signal(signal.SIGTERM, previous)
    return status


class _Watched(io.TextIOBase):
    """It passes text on to a stream, and knows whether there was any."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self.is_used = stream, False

    def write(self, text: str) -> int:
        self.is_used |= bool(text)
        return self._stream.write(text)


@contextmanager
def _one_document(command: str) -> Iterator[None]:
    """If the command fails before it has printed a document, print one with the error."""
    watched = _Watched(sys.stdout)
    try:
        with redirect_stdout(cast(TextIO, watched)):
            yield
    except (Exception, KeyboardInterrupt) as error:
        if not watched.is_used:
            kind = {"kind": command} if command in command_names() else {}
            print(json.dumps({"schema": formats.RESULT, **kind, "error": _message(error)}))
        raise
    finally:
        sys.stdout.flush()


def _message(error: BaseException) -> str:
    match error:
        case CommutantError():
            return str(error)
        case KeyboardInterrupt():
            return "interrupted; the stages that finished are cached"
        case MemoryError():
            return "out of memory; the stages that finished are cached"
        case OSError():
            return f"{error.filename or 'output'}: {error.strerror}"
    return f"internal error: {error!r}"


def _dispatch(words: Sequence[str]) -> int:
    arguments = parse_arguments(words)
    if arguments.version:
        print("commutant", import_module("commutant").__version__)
        return 0
    if arguments.command is None:
        raise InputError("a command is missing; try `commutant run rational 3 7` or `--help`")
    is_own = arguments.function.startswith(f"{__package__}.")
    return int(resolve_name(arguments.function if is_own else _CALL_OF_THE_API)(arguments))


def _complain(message: str, status: int) -> int:
    print(f"commutant: {message}", file=sys.stderr)
    return status
