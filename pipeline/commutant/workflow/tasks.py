"""A task: one call of a stage, named by everything that its value depends on."""

from __future__ import annotations

import dataclasses
import hashlib
import itertools
import json
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import msgspec

from commutant.errors import CommutantError, SolverError
from commutant.solvers.programs import time_limit

STAGES = {"hierarchy": 1, "specialize": 1, "ideal": 1, "solve": 1, "centralizer": 2, "report": 2}
"""The stages in order, with their versions. Raise one when its value for some input changes."""
GRACE = 0.3
"""A solver stops itself at the time limit. This long after it, its worker is stopped."""
PROTOCOL = 4
"""Raised when a batch changes its shape, or a task its revision, so that old workers refuse."""
_VERSIONS = (*STAGES.values(), PROTOCOL)


@dataclass(frozen=True, eq=False)
class Task:
    """function(*arguments, *the values of the inputs)."""

    stage: str
    label: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    inputs: Sequence[Task] = ()
    revision: int = 0
    """Raised in place of the stage's version, when only tasks like this one change their value."""
    keyed_by: Sequence[Task] = ()
    """Tasks that stand for the inputs in the key, since they would lead to the same value."""

    @cached_property
    def key(self) -> str:
        recipe = [self.stage, STAGES[self.stage], self.function.__name__, self.arguments]
        recipe += [self.revision] if self.revision else []
        sources = [task.key for task in self.keyed_by or self.inputs]
        text = json.dumps([recipe, sources], default=key_form)
        return hashlib.sha256(text.encode()).hexdigest()

    def decode(self, value: str) -> Any:
        """The record that the function returned, from its JSON."""
        return _decode(self.function, value)


def key_form(argument: Any) -> Any:
    """An argument in JSON's types. An added field counts only when it is not empty."""
    if not dataclasses.is_dataclass(argument):
        return msgspec.to_builtins(argument)
    fields = [(field, getattr(argument, field.name)) for field in dataclasses.fields(argument)]
    return [value if f.repr else {f.name: value} for f, value in fields if f.repr or value]


def _decode(function: Callable[..., Any], value: str) -> Any:
    return msgspec.json.decode(value, type=function.__annotations__["return"])


@dataclass(frozen=True)
class Batch:
    """Calls that one worker makes in a row. Values travel as JSON text, as they are cached."""

    calls: list[tuple[Callable[..., Any], tuple[Any, ...], list[tuple[Callable[..., Any], str]]]]
    """Each function with its arguments, and its inputs with the functions that made them."""
    seconds: float | None
    versions: tuple[int, ...] = _VERSIONS


@dataclass(frozen=True)
class Outcome:
    """The values of the calls that finished, and what stopped the next one."""

    values: list[str]
    seconds: float = 0.0
    error: CommutantError | None = None


def perform(batch: Batch) -> Outcome:
    start, values, error = time.perf_counter(), [], None
    try:
        if batch.versions != _VERSIONS:
            raise CommutantError("a worker has another release of commutant")
        with time_limit(batch.seconds):
            for function, arguments, inputs in batch.calls:
                value = function(*arguments, *itertools.starmap(_decode, inputs))
                values.append(msgspec.json.encode(value).decode())
    except CommutantError as caught:
        error = caught
    except MemoryError:
        error = SolverError("the computation ran out of memory")
    except Exception as caught:
        error = _internal(caught)
    return Outcome(values, time.perf_counter() - start, error)


def _internal(error: Exception) -> CommutantError:
    """A fault of ours, with its traceback as the text to keep for a bug report."""
    import traceback

    return SolverError(f"internal error: {error!r}", "".join(traceback.format_exception(error)))
