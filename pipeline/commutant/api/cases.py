"""From the arguments of the API and the command line to cases and their pipelines."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from commutant import limits
from commutant.api.requests import options_from
from commutant.errors import CommutantError, InputError
from commutant.processes.workers import next_case
from commutant.progress import Observer
from commutant.reading.inputs import Input, Notation
from commutant.reports.points import PointSet
from commutant.workflow import point_sets
from commutant.workflow.cases import Case, ansatz_cases, family_cases, require_few_patterns
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.planning import planned
from commutant.workflow.runs import Keep, run_pipelines
from commutant.workflow.solving import rational_shares
from commutant.workflow.storage import user_folder
from commutant.workflow.tasks import STAGES
from commutant.workflow.validation import one_of

T = TypeVar("T")


def cases_of(
    family: object,
    orders: Sequence[object],
    levels: Sequence[object],
    ansatz: Input | None,
    notation: Notation,
) -> list[Case]:
    """The cases that `run` is asked for. Among several, multiples of n are left out."""
    if levels == [None]:
        raise InputError("the level M is missing")
    grid = len(orders) * len(levels) > 1
    if ansatz is not None:
        if family is not None or orders != [None]:
            raise InputError("give either a family and n, or an ansatz")
        cases = ansatz_cases(ansatz, levels, grid=grid)
    elif given := [key for key, value in vars(notation).items() if value]:
        raise InputError(f"{given[0]} goes with an ansatz, not with a built-in family")
    else:
        cases = family_cases(family, orders, levels, grid=grid)
    if not cases:
        raise InputError("every level is a multiple of n")
    return cases


def pipelines(
    read: Callable[[], list[Case]],
    given: Mapping[str, Any],
    *,
    is_typed: bool,
    is_sweep: bool = False,
) -> list[Pipeline]:
    """Those of the cases that `read` gives. Only what a user typed can take long to read."""
    choices = {key: given[key] for key in ("method", "solver", "curve", "spectrum") if key in given}

    def work(_: Options) -> list[Pipeline]:
        start, found = time.monotonic(), list[Pipeline]()
        for case in read():
            if found:
                next_case()
            found.append(planned(case, **choices))
            if not (is_sweep and rational_shares(case, found[-1].route)):
                require_few_patterns(case.family, case.n, case.level, limits.PATTERNS)
        spent = (time.monotonic() - start) / len(found)
        return [replace(pipeline, spent=spent) for pipeline in found]

    options = options_from(given)
    return options.limited(work) if is_typed else work(options)


def last_stage(given: Mapping[str, Any]) -> str:
    return one_of("stage", given.get("until", "report"), STAGES)


def out_folder(given: Mapping[str, Any]) -> Path | None:
    out = given.get("out")
    return None if out is None else user_folder(out)


def outcomes(
    cases: Sequence[Pipeline], given: Mapping[str, Any], keep: Keep[T], *, is_shown: bool = False
) -> Iterator[tuple[int, T, CommutantError | None]]:
    """The position of each case, what `keep` takes from its result, and its error, as it ends."""
    options, until = options_from(given), last_stage(given)
    say_notes(cases, options.observer)
    return run_pipelines(cases, until, out_folder(given), options, keep, is_shown=is_shown)


def say_notes(cases: Sequence[Pipeline], observer: Observer) -> None:
    for note in dict.fromkeys(note for each in cases for note in each.case.notes):
        observer.note(note)


def save_all_points(sets: Iterable[PointSet], given: Mapping[str, Any]) -> Path | None:
    """Write points.csv, if there is a folder and the cases ran as far as their varieties."""
    if (out := out_folder(given)) is None or STAGES.index(last_stage(given)) < STAGES.index(
        "solve"
    ):
        return None
    return point_sets.save_point_sets(list(sets), out, options_from(given).observer)
