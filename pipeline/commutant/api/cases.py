"""From the arguments of the API and the command line to cases and their pipelines."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from commutant.api.requests import options_from
from commutant.errors import CommutantError, InputError
from commutant.reading.inputs import Input, Notation
from commutant.reports.points import PointSet
from commutant.results.records import Run
from commutant.workflow import point_sets
from commutant.workflow.cases import Case, ansatz_cases, family_cases
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.routes import choose_route
from commutant.workflow.runs import run_pipelines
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


def pipelines(cases: Sequence[Case], given: Mapping[str, Any]) -> list[Pipeline]:
    method, solver = given.get("method", "auto"), given.get("solver", "auto")
    extras = given.get("curve", False), given.get("spectrum", False)
    return [Pipeline(case, choose_route(case, method, solver), *extras) for case in cases]


def last_stage(given: Mapping[str, Any]) -> str:
    return one_of("stage", given.get("until", "report"), STAGES)


def out_folder(given: Mapping[str, Any]) -> Path | None:
    out = given.get("out")
    return None if out is None else user_folder(out)


def outcomes(
    cases: Sequence[Case], given: Mapping[str, Any], keep: Callable[[Run], T]
) -> Iterator[tuple[int, T, CommutantError | None]]:
    """The position of each case, what `keep` takes from its result, and its error, as it ends."""
    planned = pipelines(cases, given)
    options = options_from(given)
    for note in dict.fromkeys(note for case in cases for note in case.notes):
        options.observer.note(note)
    return run_pipelines(planned, last_stage(given), out_folder(given), options, keep)


def save_all_points(sets: Iterable[PointSet], given: Mapping[str, Any]) -> Path | None:
    """Write points.csv for several cases, if there is a folder and they ran to their reports."""
    if (out := out_folder(given)) is None or last_stage(given) != "report":
        return None
    return point_sets.save_point_sets(list(sets), out, options_from(given).observer)
