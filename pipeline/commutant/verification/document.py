"""The verdict on a saved result: what was proved, and the keys that could not be."""

from collections.abc import Callable, Iterator
from typing import Any

from commutant.errors import CheckError, InputError, SolverError
from commutant.reading.operators import OperatorText
from commutant.results.documents import from_dict, to_dict
from commutant.results.records import Answer, Darboux, Lax, Pair, Run, Runs
from commutant.results.variable import in_x
from commutant.verification.boundaries import with_boundaries
from commutant.verification.centralizer import CentralizerCheck
from commutant.verification.formulas import Formulas, Unchecked, claims_about, require
from commutant.verification.integrable import PROVED, check_statement
from commutant.verification.variety import check_result

_COMPONENTS = (
    "the components are distinct, and each has its point, dimension and degree; the level is "
    "lower on what is excluded; the operator is the ansatz at the point"
)
_BASIS = (
    "each basis element has its stated order and flag, and commutes with L; no lower order was "
    "missed; the relations and the curve hold, and none is missing; a centralizer that is called "
    "complete is whole"
)


def verify_document(
    keys: dict[str, Any], jobs: int = 1, check_complete: Callable[[Run], str] | None = None
) -> str:
    """What was proved and what was not. The first false claim raises a CheckError.

    `check_complete` says that a result misses no component. Where it cannot tell, the other
    results are still checked. Its SolverError is then raised, with the report as its `result`.
    """
    document = from_dict(keys)
    failures: list[SolverError] = []
    if isinstance(document, Answer):
        unchecked = _check_answer(in_x(document), is_cut_out="schema" not in keys)
        lines = [f"Proved exactly: {_BASIS}."]
    elif isinstance(document, Run | Runs):
        lines, unchecked = [], {}
        results = document.results if isinstance(document, Runs) else [document]
        for result in (part for whole in results for part in with_boundaries(whole, unchecked)):
            unchecked |= _check_run(result, jobs)
            lines.append(_summary(result))
            try:
                lines += [check_complete(result)] if check_complete else []
            except SolverError as error:
                lines.append(f"{result.title}: completeness not checked, because {error}.")
                failures.append(type(error)(lines[-1], error.script))
        if check_complete and not failures:
            if left := [k for k in unchecked if k.startswith("boundaries: ")]:
                raise CheckError(f"the result lacks one of its {left[0]}; run it again")
            unchecked.pop("complete", None)
        lines.append(f"Proved exactly: {_COMPONENTS}; {_BASIS}.")
    elif isinstance(document, Lax | Pair | Darboux):
        check_statement(document)
        lines = [f"Proved exactly: {PROVED[type(document)]}."]
        unchecked = {"notes": "how the input was read"} if document.notes else {}
    else:
        raise InputError("the results of hierarchy and conjecture cannot be verified")
    unchecked |= dict.fromkeys(_unknown(keys, to_dict(document)), "what this release does not know")
    report = "\n".join([*lines, *_not_proved(unchecked)])
    if failures:
        failures[0].result = report
        raise failures[0]
    return report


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
    read = [key for key in ("notes", "symmetric") if getattr(result, key)]
    return unchecked | dict.fromkeys(read, "how the input was read")


def _summary(result: Run) -> str:
    warning = "" if result.complete else "; the result says that it is incomplete"
    claim = f"every claim holds (components: {len(result.components or ())})"
    return f"{result.title}: {claim}, but for those named below{warning}."


def _check_answer(answer: Answer, *, is_cut_out: bool) -> Unchecked:
    """A centralizer that was cut out of a result does not list its constants."""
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
    return unchecked | dict.fromkeys(given + ["operator"] * (not record.basis), "what was asked")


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
