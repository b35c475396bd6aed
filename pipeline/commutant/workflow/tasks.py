"""A task: one call of a stage, named by everything that its value depends on."""

from __future__ import annotations

import dataclasses
import hashlib
import itertools
import json
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import msgspec

from commutant.errors import CommutantError, SolverError
from commutant.solvers.programs import time_limit
from commutant.solvers.resident import Residents
from commutant.stages.versions import version_and_name

STAGES = ("hierarchy", "specialize", "ideal", "solve", "centralizer", "report")
GRACE = 0.3
"""A solver stops itself at the time limit. This long after it, its worker is stopped."""


class Alias(NamedTuple):
    """The call under which released caches hold the same value. The `suffix` is no version."""

    name: str
    arguments: tuple[Any, ...]
    inputs: Sequence[Task]
    suffix: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Task:
    """function(*arguments, *the values of the inputs)."""

    stage: str
    label: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    inputs: Sequence[Task] = ()
    alias: Alias | None = None
    checks_input: bool = False
    """Whether an `InputError` from it stands alone, without the label and the stage."""

    @cached_property
    def key(self) -> str:
        version, own = version_and_name(self.function)
        name, arguments, inputs, suffix = self.alias or Alias(own, self.arguments, self.inputs)
        recipe = [self.stage, version, name, arguments, *suffix]
        text = json.dumps([recipe, [task.key for task in inputs]], default=key_form)
        return hashlib.sha256(text.encode()).hexdigest()

    @property
    def needs_julia(self) -> bool:
        return self.stage == "solve" and "homotopy" in self.arguments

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


Call = tuple[Callable[..., Any], tuple[Any, ...], list[tuple[Callable[..., Any], str]]]
"""A function with its arguments, and its inputs with the functions that made them."""


@dataclass(frozen=True)
class Batch:
    """Calls that one worker makes in a row. Values travel as JSON text, as they are cached."""

    calls: list[Call]
    seconds: float | None
    versions: list[tuple[int, str]]
    """Those that the sender has of these functions. A worker with others refuses the batch."""
    needs_julia: bool

    @classmethod
    def of(cls, tasks: Sequence[Task], values: Mapping[str, str], seconds: float | None) -> Batch:
        calls = [
            (task.function, task.arguments, [(i.function, values[i.key]) for i in task.inputs])
            for task in tasks
        ]
        return cls(calls, seconds, _versions(calls), any(task.needs_julia for task in tasks))


def _versions(calls: Sequence[Call]) -> list[tuple[int, str]]:
    return [version_and_name(f) for function, _, inputs in calls for f in (function, *dict(inputs))]


class ClusterLostError(CommutantError):
    """No more batches can be run."""


@dataclass(frozen=True)
class Outcome:
    """The values of the calls that finished, and what stopped the next one."""

    values: list[str]
    seconds: float = 0.0
    error: CommutantError | None = None


def perform(batch: Batch, residents: Residents) -> Outcome:
    """`residents` keeps Singular and Julia for the batches that follow."""
    start, values, error = time.perf_counter(), [], None
    try:
        if batch.versions != _versions(batch.calls):
            raise CommutantError("a worker has another release of commutant")
        with time_limit(batch.seconds), residents.lent():
            for function, arguments, inputs in batch.calls:
                value = function(*arguments, *itertools.starmap(_decode, inputs))
                values.append(msgspec.json.encode(value).decode())
    except CommutantError as caught:
        error = caught
    except MemoryError:
        error = SolverError("the computation ran out of memory")
    except Exception as caught:  # A fault of ours. Its traceback is kept for a bug report.
        error = SolverError(f"internal error: {caught!r}", traceback.format_exc())
    return Outcome(values, time.perf_counter() - start, error)
