"""The functions that compute varieties. docs/python.md lists the options that they share."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Unpack, overload

from commutant import formats
from commutant.api import requests
from commutant.api.cases import (
    cases_of,
    out_folder,
    outcomes,
    pipelines,
    save_all_points,
    say_notes,
)
from commutant.api.operator import Source, input_of
from commutant.api.requests import Location, RunOptions, SweepOptions
from commutant.api.results import Result, Results, Sweep
from commutant.errors import InputError, StorageError
from commutant.reading.inputs import Notation
from commutant.reading.where import Where
from commutant.records import sweeps as records
from commutant.records.deferred import loaded
from commutant.records.families import Run
from commutant.workflow.cases import Case, family_cases
from commutant.workflow.conjecture import save_points, save_sweep, save_tables
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.point_sets import of_result
from commutant.workflow.runs import as_they_end
from commutant.workflow.sweeps import Survey
from commutant.workflow.validation import whole_numbers
from commutant.workflow.workflow_files import read_workflow

Numbers = int | str | Sequence[int]


@overload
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
) -> Result: ...


@overload
def run(
    family: str | None = None,
    n: Numbers | None = None,
    level: Numbers | None = None,
    *,
    ansatz: Source | None = None,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[RunOptions],
) -> Result | list[Result]: ...


def run(
    family: str | None = None,
    n: Numbers | None = None,
    level: Numbers | None = None,
    *,
    ansatz: Source | None = None,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[RunOptions],
) -> Result | list[Result]:
    """The operators of level exactly `level` in a family or an ansatz, with their centralizers.

    Args:
        family: "rational", "hyperbolic", "trigonometric", "elliptic" or "elliptic-monic".
        n: The order of the operators in that family.
        level: The least order of an operator that commutes with L and is no polynomial in it.
            Both can also be a `range`, a list, or text such as "4..7".
        ansatz: In place of `family` and `n`, an operator whose names are the parameters.
        field, where, variable, coefficients_left: How the ansatz is read; see `Operator`.
        **options:
            cache: True, False or a folder.
            timeout: Seconds for the case. Past them, a `TimeLimitError` has the `result` so far.
            curve: Whether each centralizer gets its spectral curve.
            spectrum: Whether that curve also gets its genus, eigenfunction and band edges.
            out: A folder for the reports. Without it, no file is written.
            jobs, scheduler: The number of local workers, or the address of a Dask cluster.
            method, solver: The route to the variety; "auto" chooses.
            until, force: The stage to stop after, and the stage to redo with all after it.

    Returns:
        A `Result`, with the irreducible components of the set of such operators. For a range, a
        list of them without the levels that n divides, as from `run_workflow`.

    >>> [c.centralizer.orders for c in run("rational", 3, 7, cache=False).components]
    [[7, 8], [7, 8], [7, 11], [7, 11], [7, 14]]
    """
    notation = Notation(field, where, variable, coefficients_left)
    orders, levels = _several("n", n), _several("the level", level)

    def read() -> list[Case]:
        given = None if ansatz is None else input_of(ansatz, notation, ansatz=True)
        return cases_of(family, orders or [n], levels or [level], given, notation)

    cases = pipelines(read, options, is_typed=ansatz is not None)
    if orders or levels:
        return _run_all(cases, options)
    ((_, record, error),) = outcomes(cases, options, _whole)
    result = Result(record)._in(cases[0].case.symbols)._under(requests.options_from(options))
    if record.until and error is None:
        save_all_points(map(of_result, [record]), options)
    if error is not None:
        error.result = result
        raise error
    return result


def _several(what: str, value: Numbers | None) -> list[object]:
    """The numbers of a range or a list, and none for anything else."""
    is_range = isinstance(value, str) and re.search(r"\.\.|…|,", value)
    is_list = isinstance(value, range | list | tuple)
    return [*whole_numbers(what, value)] if is_range or is_list else []


def _whole(result: Run, *_: object) -> Run:
    return loaded(result)


def _run_all(cases: Sequence[Pipeline], options: RunOptions) -> list[Result]:
    found, execution = {}, requests.options_from(options)
    observer = execution.observer
    for index, result, error in outcomes(cases, options, _whole):
        found[index] = result
        if error is not None:
            observer.warn(str(error))
    results = [found[index] for index in range(len(cases))]
    try:
        save_all_points(map(of_result, results), options)
    except StorageError as error:
        observer.warn(str(error))
    pairs = zip(results, cases, strict=True)
    return Results(
        Result(result)._in(each.case.symbols)._under(execution) for result, each in pairs
    )


def run_workflow(path: Location, **options: Unpack[RunOptions]) -> list[Result]:
    """Run every case of a workflow file.

    Args:
        path: The file, in TOML.
        **options: Those of `run`.

    Returns:
        A `Result` for each case, in order. One that failed has an `error`, and stops no other.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "lame.toml")
    ...     _ = path.write_text('case = [{family = "rational", n = 2, level = [3, 5]}]')
    ...     [result.components[0].point for result in run_workflow(path, cache=False)]
    [{'a2': -2}, {'a2': -6}]
    """
    return _run_all(pipelines(lambda: read_workflow(Path(path)), options, is_typed=True), options)


def conjecture(
    family: Location,
    n: Numbers | None = None,
    level: Numbers | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """The verdict on the paper's conjecture over a grid, or for the cases of a workflow file.

    It says that the operators of level M are finitely many just when n and M are coprime.

    Args:
        family: A built-in family, as for `run`, or the path of a workflow file.
        n, level: With a family, each a number, a list, or a range such as "2..5".
        **options: `cache`, `timeout`, `out`, `jobs`, `scheduler`, `method` and `solver` of `run`.

    Returns:
        A `Sweep`, with a verdict for each case.

    >>> [case["verdict"] for case in conjecture("hyperbolic", 3, "4..5", cache=False).cases]
    ['holds', 'empty']
    """
    execution, out = requests.options_from(options, SweepOptions), out_folder(options)
    planned = pipelines(
        lambda: _grid(family, n, level), options, is_typed=_is_workflow(family), is_sweep=True
    )
    cases, observer = [each.case for each in planned], execution.observer
    verdicts, unwritten = {}, list[StorageError]()

    def write(save: Callable[..., object], *arguments: object) -> None:
        try:
            save(*arguments)
        except StorageError as error:
            unwritten.append(error)

    say_notes(planned, observer)
    surveys = (Survey(each, execution) for each in planned)
    for index, verdict, error in as_they_end(surveys, execution):
        verdicts[index] = verdict
        if error is not None:
            observer.warn(str(error))
        elif out is not None:
            write(save_points, cases[index], verdict, out)
    sweep = records.Sweep(formats.RESULT, tuple(verdicts[index] for index in range(len(cases))))
    result = Sweep(sweep)._under(execution)
    if out is not None:
        write(save_sweep, cases, sweep, result._witnesses, out, observer)
        write(save_tables, sweep, out, observer)
    if unwritten:
        unwritten[0].result = result
        raise unwritten[0]
    return result


def _is_workflow(family: Location) -> bool:
    return str(family).lower().endswith(".toml")


def _grid(family: Location, n: Numbers | None, level: Numbers | None) -> list[Case]:
    if _is_workflow(family):
        if n is not None or level is not None:
            raise InputError("a workflow file gives n and the level itself")
        return read_workflow(Path(family))
    if n is None or level is None:
        raise InputError("a sweep needs n and the level, as in --n 2..5 --level 1..12")
    cases = family_cases(family, whole_numbers("n", n), whole_numbers("level", level), grid=True)
    if not cases:
        raise InputError("every level is a multiple of n")
    return cases
