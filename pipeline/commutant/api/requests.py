"""From the arguments of the API and the command line to pipelines and options."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from commutant import limits
from commutant.errors import CommutantError, InputError
from commutant.progress import Observer
from commutant.reading.inputs import Input, Notation
from commutant.reading.operators import require_normal_form
from commutant.reports.points import PointSet
from commutant.results.bands import with_band_edges
from commutant.results.records import Answer, BaseField, Run
from commutant.results.variable import in_variable
from commutant.workflow import centralizers, point_sets
from commutant.workflow.cases import Case, ansatz_cases, family_cases
from commutant.workflow.options import Options, open_cache
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.routes import choose_route
from commutant.workflow.runs import run_pipelines
from commutant.workflow.scheduler import execute_one
from commutant.workflow.storage import user_folder
from commutant.workflow.tasks import STAGES, Task
from commutant.workflow.validation import one_of

T = TypeVar("T")
Location = str | os.PathLike[str]


class Execution(TypedDict, total=False):
    """The options of everything that computes."""

    cache: bool | Location
    timeout: float | None
    _observer: Observer


class SweepOptions(Execution, total=False):
    method: str
    solver: str
    out: Location | None
    jobs: int | None
    scheduler: str | None


class RunOptions(SweepOptions, total=False):
    curve: bool
    spectrum: bool
    until: str
    force: str | None


def options_from(given: Mapping[str, Any], allowed: type = RunOptions) -> Options:
    if unknown := given.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    return Options(
        open_cache(given.get("cache", True)),
        given.get("jobs"),
        given.get("scheduler"),
        given.get("timeout"),
        given.get("force"),
        given.get("_observer", Observer()),
    )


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


def save_points(sets: Iterable[PointSet], given: Mapping[str, Any]) -> Path | None:
    """Write points.csv for several cases, if there is a folder and they ran to their reports."""
    if (out := out_folder(given)) is None or last_stage(given) != "report":
        return None
    return point_sets.save_point_sets(list(sets), out, options_from(given).observer)


def answer_for(
    given: Input, options: Options, max_order: int | None, factor: bool, spectrum: bool
) -> Answer:
    """The centralizer of one operator, in the user's variable."""
    text, variable = given.text, given.field.variable
    if text.order > limits.ORDER:
        raise InputError(f"the order is above the limit of {limits.ORDER}")
    require_normal_form(text)
    arguments = (text, max_order, factor, *[variable] * spectrum)
    stage = centralizers.with_spectrum if spectrum else centralizers.of_operator
    found = execute_one(Task("centralizer", "the operator", stage, arguments), options)
    answer = Answer(BaseField.of(text.definitions, text.constants()), with_band_edges(found))
    return in_variable(answer, variable, given.notes)
