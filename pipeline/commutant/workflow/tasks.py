"""A task: one call of a stage, named by everything that its value depends on."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from commutant.errors import CommutantError, SolverError
from commutant.solvers.programs import time_limit

STAGES = {"hierarchy": 1, "specialize": 1, "ideal": 1, "solve": 1, "centralizer": 1, "report": 1}
"""The stages in order, with their versions. Raise one when its value for some input changes."""


@dataclass(frozen=True, eq=False)
class Task:
    """function(*arguments, *the values of the inputs)."""

    stage: str
    label: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    inputs: Sequence[Task] = ()

    @cached_property
    def key(self) -> str:
        recipe = [self.stage, STAGES[self.stage], self.function.__name__, self.arguments]
        text = json.dumps([recipe, [task.key for task in self.inputs]], default=dataclasses.astuple)
        return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Batch:
    """Calls that one worker makes in a row. Values travel as JSON text, as they are cached."""

    calls: list[tuple[Callable[..., Any], tuple[Any, ...], list[str]]]
    seconds: float | None
    versions: tuple[int, ...] = tuple(STAGES.values())


@dataclass(frozen=True)
class Outcome:
    """The values of the calls that finished, and what stopped the next one."""

    values: list[str]
    seconds: float = 0.0
    error: CommutantError | None = None


def perform(batch: Batch) -> Outcome:
    start, values, error = time.perf_counter(), [], None
    try:
        if batch.versions != tuple(STAGES.values()):
            raise CommutantError("a worker has another release of commutant")
        with time_limit(batch.seconds):
            for function, arguments, inputs in batch.calls:
                values.append(json.dumps(function(*arguments, *map(json.loads, inputs))))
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
