"""The verdict on a saved result: what was proved, and the keys that could not be."""

import math
from collections.abc import Callable, Iterator
from pkgutil import resolve_name
from typing import Any

from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError, InputError, SolverError
from commutant.processes.workers import in_child, next_case
from commutant.records.centralizers import Answer
from commutant.records.documents import from_dict, to_dict
from commutant.records.families import Run, Runs
from commutant.records.kinds import kind_of
from commutant.records.variable import in_x
from commutant.verification.boundaries import with_boundaries
from commutant.verification.centralizer import CentralizerCheck
from commutant.verification.formulas import (
    Findings,
    Formulas,
    Request,
    Unchecked,
    claims_about,
    require,
)
from commutant.verification.variety import check_result, is_undefined_as_typed

_COMPONENTS = (
    "the components are distinct, and each has its point, dimension and degree; the level is "
    "lower on what is excluded; the operator is the ansatz at the point"
)
_BASIS = (
    "each basis element has its stated order and flag, and commutes with L; no lower order was "
    "missed; the relations and the curve hold, and none is missing; a centralizer that is called "
    "complete is whole"
)


ALLOWANCE = 2.0
"""Seconds beyond the time limit for the plain checks of a case: a short limit spares them."""


def verified(
    read: Callable[[], Any],
    jobs: int,
    check_complete: Callable[[Run], str] | None,
    timeout: float | None,
    watch: Callable[[str], None] | None = None,
) -> str:
    """`verify_document` of what `read` gives, in a child if it has a time limit or is watched."""

    def check() -> str:
        return verify_document(read(), jobs, check_complete)

    if timeout is None and watch is None:
        return check()
    return in_child(check, (timeout or math.inf) + ALLOWANCE, watch or len)


def verify_document(
    keys: dict[str, Any], jobs: int = 1, check_complete: Callable[[Run], str] | None = None
) -> str:
    """What was proved and what was not. The first false claim raises a CheckError.

    `check_complete` says that a result misses no component. Where it cannot tell, the other
    results are still checked. Its SolverError is then raised, with the report as its `result`.
    """
    document = from_dict(keys)
    if not ((kind := kind_of(document)) and kind.check):
        raise InputError("the results of hierarchy and conjecture cannot be verified")
    check = resolve_name(f"commutant.verification.{kind.check}")
    lines, unchecked, failure = check(
        document, Request(jobs, check_complete, "schema" not in keys, "kind" in keys)
    )
    unchecked |= dict.fromkeys(_unknown(keys, to_dict(document)), "what this release does not know")
    report = "\n".join([*lines, *_not_proved(unchecked)])
    if failure:
        failure.result = report
        raise failure
    return report


def check_runs(document: Run | Runs, request: Request) -> Findings:
    lines, failures, lacking = list[str](), list[SolverError](), list[str]()
    unchecked: Unchecked = {}
    for whole in document.results if isinstance(document, Runs) else [document]:
        parts, places = with_boundaries(whole)
        lacking += places
        is_typed_so = not whole.undefined or is_undefined_as_typed(whole)
        for result in parts:
            unchecked |= _check_run(result, request.jobs)
            lines.append(_summary(result))
            next_case()
            try:
                lines += _completeness(result, request, is_typed_so)
            except SolverError as error:
                lines.append(f"{result.title}: completeness not checked, because {error}.")
                failures.append(type(error)(lines[-1], error.script))
            next_case()
    for place in lacking:
        unchecked[f"boundaries: {place}"] = "anything at a boundary that the file leaves out"
    if request.check_complete and not failures:
        if lacking:
            raise CheckError(f"the result lacks one of its boundaries: {lacking[0]}; run it again")
        for key in ("complete", "not_covered"):
            unchecked.pop(key, None)
    lines.append(f"Proved exactly: {_COMPONENTS}; {_BASIS}.")
    return Findings(lines, unchecked, next(iter(failures), None))


def _completeness(result: Run, request: Request, is_typed_so: bool) -> list[str]:
    """A factor that has cancelled shows only in the typed text, which earlier releases dropped."""
    if (check := request.check_complete) is None:
        return []
    if is_typed_so or not result.undefined:
        return [check(result)]
    try:
        return [check(result.replace(undefined=()))]
    except CheckError:
        if request.has_kind:
            raise
    check(result)
    places = "; ".join(", ".join(f"{e} = 0" for e in place) for place in result.undefined)
    return [
        f"{result.title}: operators of this level are left out where {places}, and nowhere else. "
        "The file calls that `undefined`, but lacks the typed text that would show it."
    ]


def _not_proved(unchecked: Unchecked) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for key, reason in unchecked.items():
        by_reason.setdefault(reason, []).append(f"`{key}`")
    return [f"Not proved: {reason} ({', '.join(names)})." for reason, names in by_reason.items()]


def _check_run(result: Run, jobs: int) -> Unchecked:
    components = result.components
    if components is None or not all(component.centralizer for component in components):
        raise CheckError(f"{result.title} is not finished, so it cannot be verified")
    unchecked = check_result(in_x(result), jobs)
    told = [key for key in ("until", "matrix", "ideal", "error") if getattr(result, key)]
    unchecked |= dict.fromkeys(told, "how it was computed")
    read = [key for key in ("notes", "symmetric", "typed") if getattr(result, key)]
    return unchecked | dict.fromkeys(read, "how the input was read")


def _summary(result: Run) -> str:
    warning = "" if result.complete else "; the result says that it is incomplete"
    claim = f"every claim holds (components: {len(result.components or ())})"
    return f"{result.title}: {claim}, but for those named below{warning}."


def check_answer(shown: Answer, request: Request) -> Findings:
    """A centralizer that was cut out of a result does not list its constants."""
    answer, is_cut_out = in_x(shown), request.is_cut_out
    base_field, record = answer.base_field, answer.centralizer
    with claims_about("the centralizer" + ", taken without its field and curve" * is_cut_out):
        formulas = Formulas(record, OperatorText(record.operator, base_field.definitions))
        field = formulas.field
        field.require_zero_test()
        require(bool(base_field.invariants) <= bool(field.invariants), "the operator has no wp")
        constants = [name for name in field.general if name not in formulas.eigenvalues]
        is_right = is_cut_out or sorted(base_field.constants) == sorted(constants)
        require(is_right, f"the `constants` are {constants}")
        unchecked = CentralizerCheck(record, formulas).check()
    given = [
        key
        for key in ("field", "where", "invariants", "extension", "notes")
        if getattr(base_field, key)
    ]
    unchecked |= dict.fromkeys(given + ["operator"] * (not record.basis), "what was asked")
    return Findings([f"Proved exactly: {_BASIS}."], unchecked)


def _unknown(given: Any, known: Any) -> Iterator[str]:
    """The keys that have a value in the file, and none in the record."""
    if isinstance(given, dict) and isinstance(known, dict):
        for key, value in given.items():
            if key in known:
                yield from _unknown(value, known[key])
            elif value:
                yield repr(key)[1:-1][:40]
    elif isinstance(given, list) and given and isinstance(given[0], dict):
        for pair in zip(given, known, strict=True):
            yield from _unknown(*pair)
