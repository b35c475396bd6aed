"""The functions that compute. docs/python.md lists the options that they share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from commutant import formats, limits
from commutant.api import requests
from commutant.api.operator import Operator, Source, reading_of
from commutant.api.requests import Execution, Location, RunOptions, SweepOptions
from commutant.api.results import Centralizer, Hierarchy, Result, Sweep
from commutant.errors import InputError
from commutant.reading.operators import Notation, require_normal_form
from commutant.reading.where import Where
from commutant.results import records
from commutant.results.records import Answer, BaseField
from commutant.results.variable import in_variable
from commutant.workflow import centralizers
from commutant.workflow.cases import Case, family_cases
from commutant.workflow.conjecture import judge, save_points, save_sweep
from commutant.workflow.pipeline import hierarchy_task
from commutant.workflow.runs import save_answer
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task
from commutant.workflow.validation import check_hierarchy, whole_number, whole_numbers
from commutant.workflow.workflow_files import read_workflow

Numbers = int | str | Sequence[int]


def run(
    family: str | None = None,
    n: int | None = None,
    level: int | None = None,
    *,
    ansatz: Source | None = None,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[RunOptions],
) -> Result:
    """The operators of level exactly `level` in a family or an ansatz, with their centralizers.

    >>> [c.centralizer.orders for c in run("rational", 3, 7, cache=False).components]
    [[7, 8], [7, 8], [7, 11], [7, 11], [7, 14]]
    """
    notation = Notation(field, where, variable, coefficients_left)
    reading = None if ansatz is None else reading_of(ansatz, notation, ansatz=True)
    cases = requests.cases_of(family, [n], [level], reading, notation)
    ((_, result, error),) = requests.outcomes(cases, options)
    if error is not None:
        error.result = Result(result)
        raise error
    return Result(result)


def run_workflow(path: Location, **options: Unpack[RunOptions]) -> list[Result]:
    """A result for each case of a workflow file. One that failed has an `error`."""
    results = {}
    for index, result, error in requests.outcomes(read_workflow(Path(path)), options):
        results[index] = Result(result)
        if error is not None:
            requests.options_from(options).observer.warn(str(error))
    return [results[index] for index in range(len(results))]


def centralizer(
    operator: Source,
    *,
    field: str | None = None,
    max_order: int | None = None,
    factor: bool = False,
    spectrum: bool = False,
    out: Location | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[Execution],
) -> Centralizer:
    """The centralizer and spectral curve of an operator. `max_order` bounds the search for a level.

    >>> centralizer("(D^2 + x^3 + h)^2 + 2*x", cache=False).spectral_curve["plane"]
    G1**2 - L**3 + h
    """
    if max_order is not None:
        max_order = whole_number("the maximal order", max_order, 1, limits.LEVEL)
    execution = requests.options_from(options, Execution)
    reading = reading_of(operator, Notation(field, where, variable, coefficients_left))
    text = reading.text
    for note in () if isinstance(operator, Operator) else reading.notes:
        execution.observer.note(note)
    if text.order > limits.ORDER:
        raise InputError(f"the order is above the limit of {limits.ORDER}")
    require_normal_form(text)
    arguments = (text, max_order, factor, *[reading.variable] * spectrum)
    stage = centralizers.with_spectrum if spectrum else centralizers.of_operator
    found = execute_one(Task("centralizer", "the operator", stage, arguments), execution)
    answer = Answer(BaseField.of(text.definitions, text.constants()), found)
    answer = in_variable(answer, reading.variable, reading.notes)
    if out is not None:
        save_answer(answer, Path(out).expanduser())
    return Centralizer(answer)


def hierarchy(n: int, m: int, **options: Unpack[Execution]) -> Hierarchy:
    """Wilson's Pₘ and the Gelfand-Dickey polynomials for the generic operator of order n.

    >>> hierarchy(2, 3, cache=False).H
    [3*u2_0*u2_1/2 + u2_3/4]
    """
    n, m = whole_number("n", n, 2, limits.ORDER), whole_number("M", m, 1, limits.LEVEL)
    check_hierarchy(n, m)
    return Hierarchy(execute_one(hierarchy_task(n, m), requests.options_from(options, Execution)))


def conjecture(
    family: Location,
    n: Numbers | None = None,
    level: Numbers | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """The verdict on the paper's conjecture over a grid, or for the cases of a workflow file.

    >>> [case["verdict"] for case in conjecture("hyperbolic", 3, "4..5", cache=False).cases]
    ['holds', 'empty']
    """
    cases, out = _grid(family, n, level), requests.out_folder(options)
    observer = requests.options_from(options, SweepOptions).observer
    verdicts = {}
    for index, result, error in requests.outcomes(cases, {**options, "out": None}):
        verdicts[index] = judge(result)
        if error is not None:
            observer.warn(str(error))
        elif out is not None:
            save_points(cases[index], verdicts[index], out)
    sweep = records.Sweep(formats.RESULT, tuple(verdicts[index] for index in range(len(cases))))
    if out is not None:
        save_sweep(cases, sweep, out)
    return Sweep(sweep)


def _grid(family: Location, n: Numbers | None, level: Numbers | None) -> list[Case]:
    if str(family).lower().endswith(".toml"):
        if n is not None or level is not None:
            raise InputError("a workflow file gives n and the level itself")
        return read_workflow(Path(family))
    if n is None or level is None:
        raise InputError("a sweep needs n and the level, as in --n 2..5 --level 1..12")
    cases = family_cases(family, whole_numbers("n", n), whole_numbers("level", level), grid=True)
    if not cases:
        raise InputError("every level is a multiple of n")
    return cases
