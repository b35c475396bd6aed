"""From the arguments of the API and the command line to options, and to one task."""

import os
from collections.abc import Callable, Mapping
from typing import Any, TypedDict, TypeVar

from commutant import limits
from commutant.api.views import View
from commutant.errors import InputError
from commutant.progress import Observer
from commutant.reading.inputs import Input
from commutant.reading.unsupported import require_normal_form
from commutant.records.base import BaseField
from commutant.records.centralizers import Answer
from commutant.records.variable import in_variable
from commutant.workflow.options import Options, open_cache
from commutant.workflow.single import centralizer_record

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


V = TypeVar("V", bound=View[Any])


def computed(work: Callable[[Options], V], given: Execution) -> V:
    """The result of reading and computing, all within the time limit."""
    options = options_from(given, Execution)
    return options.limited(work)._under(options)


def answer_for(
    given: Input, options: Options, max_order: int | None, factor: bool, spectrum: bool
) -> Answer:
    """The centralizer of one operator, in the user's variable."""
    text, variable = given.text, given.field.variable
    if text.order > limits.ORDER:
        raise InputError(f"the order is above the limit of {limits.ORDER}")
    require_normal_form(text)
    found = centralizer_record(text, max_order, factor, variable if spectrum else None, options)
    answer = Answer(BaseField.of(text.definitions, text.constants()), found)
    return in_variable(answer, variable, given.notes)
