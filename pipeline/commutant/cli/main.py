"""The entry point: every outcome becomes an exit status and, at most, a short message."""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from commutant.cli.arguments import parse_arguments
from commutant.errors import CommutantError, InputError

_MODULES = {"verify": "inspecting", "cache": "inspecting", "doctor": "inspecting"}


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
        status = _dispatch(words)
        sys.stdout.flush()
    except CommutantError as error:
        return _complain(str(error), 2 if isinstance(error, InputError) else 1)
    except KeyboardInterrupt:
        return _complain("interrupted; the stages that finished are cached", 1)
    except MemoryError:
        return _complain("out of memory; the stages that finished are cached", 1)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Nothing left to flush.
        is_quiet = isinstance(error, BrokenPipeError)
        return 1 if is_quiet else _complain(f"{error.filename or 'output'}: {error.strerror}", 1)
    finally:
        signal.signal(signal.SIGTERM, previous)
    return status


def _dispatch(words: Sequence[str]) -> int:
    arguments = parse_arguments(words)
    if arguments.version:
        print("commutant", import_module("commutant").__version__)
        return 0
    if arguments.command is None:
        raise InputError("a command is missing; try `commutant run rational 3 7` or `--help`")
    module = import_module(f"commutant.cli.{_MODULES.get(arguments.command, 'computing')}")
    return int(getattr(module, arguments.command)(arguments))


def _complain(message: str, status: int) -> int:
    print(f"commutant: {message}", file=sys.stderr)
    return status
