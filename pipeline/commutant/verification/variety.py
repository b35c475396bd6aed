"""The claims that a result of `run` makes about its ansatz, and about its components together."""

import contextlib
from functools import partial

from commutant import limits
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.names import exchange
from commutant.polynomials.ideals import Stratum, codimension
from commutant.reading.inputs import Notation, read_operator
from commutant.reading.where import equations_of
from commutant.records.families import Component, Problem, Run
from commutant.records.variable import in_x
from commutant.varieties.families import FAMILIES, member
from commutant.verification.component import ComponentCheck, ansatz_of, stratum_of
from commutant.verification.formulas import Unchecked, claims_about, require
from commutant.verification.parallel import check_each


def check_result(result: Run, jobs: int) -> Unchecked:
    problem = Problem(**{name: getattr(result, name) for name in Problem.__struct_fields__})
    numbered = list(enumerate(result.components or (), start=1))
    with claims_about(result.title):
        _check_ansatz(problem)
        _check_distinct(result)
    unchecked = {
        "complete": "that no component is missing from `components`",
        "method": "how it was computed",
        "solver": "how it was computed",
    }
    given = ["family"] * (result.family not in FAMILIES) + ["undefined"] * bool(result.undefined)
    given += ["abbreviations"] * bool(result.abbreviations)
    if not numbered:
        given += [
            "level",
            "ansatz",
            *(k for k in ("invariants", "extension", "where") if getattr(result, k)),
        ]
    unchecked |= dict.fromkeys(given, "what was asked")
    if result.family not in FAMILIES and result.constants:
        unchecked |= dict.fromkeys(
            ["not_covered", "covered_by"], "where the functions become dependent"
        )
    else:
        with claims_about(result.title):
            require(not result.not_covered and not result.covered_by, "`not_covered` must be empty")
    for more in check_each(partial(_check_numbered, problem), numbered, jobs):
        unchecked |= more
    return unchecked


def _check_numbered(result: Problem, numbered: tuple[int, Component]) -> Unchecked:
    with claims_about(f"{result.title}, component {numbered[0]}"):
        return ComponentCheck(numbered[1], result).check()


def _check_ansatz(result: Problem) -> None:
    n, level, family = result.n, result.level, result.family
    require(len(result.ansatz) - 1 == n >= 2, f"the ansatz does not have order {n}")
    require(level > 0 and level % n, f"no operator of order {n} has the level {level}")
    ansatz = ansatz_of(result)
    require(ansatz.operator.order == n, f"the ansatz does not have order {n}")
    ansatz.field.require_zero_test()
    require(bool(result.invariants) <= bool(ansatz.field.invariants), "the ansatz has no wp")
    names = [sorted(result.parameters), sorted(result.constants)]
    is_right = names == [sorted(ansatz.parameters), sorted(ansatz.constants)]
    require(is_right, "the names are not the ansatz's")
    if family in FAMILIES:
        is_member = (
            n <= limits.FAMILY_ORDER
            and not result.undefined
            and OperatorText.of(ansatz.operator) == member(family, n).ansatz
        )
        require(is_member, f"the ansatz is not that of the family {family}")


def _check_distinct(result: Run) -> None:
    """No component is another, lies in another, or lies where the result says nothing."""
    ansatz = ansatz_of(result)
    strata = [stratum_of(component.equations, ansatz) for component in result.components or ()]
    gaps = [stratum_of(equations, ansatz) for equations in result.not_covered]
    seen: set[str] = set()
    by_codimension: dict[int, list[Stratum]] = {}
    for number, stratum in enumerate(strata, start=1):
        require(str(stratum.basis) not in seen, f"component {number} is listed twice")
        seen.add(str(stratum.basis))
        by_codimension.setdefault(codimension(stratum.basis), []).append(stratum)
    for number, stratum in enumerate(strata, start=1):
        own = codimension(stratum.basis)
        larger = (s for size, group in by_codimension.items() if size < own for s in group)
        is_inside = any(stratum.lies_in(other.basis) for other in larger)
        require(not is_inside, f"component {number} lies inside another")
        is_covered = not any(stratum.lies_in(gap.basis) for gap in gaps)
        require(is_covered, f"component {number} lies in `not_covered`")


def is_undefined_as_typed(result: Run) -> bool:
    """Whether the text under `typed` is the ansatz, and divides by zero where `undefined` says."""
    problem = in_x(result.without_components())
    definitions = problem.definitions.spelled_out()
    extension = definitions.extension and f"{exchange(definitions.extension, result.variable)} = 0"
    where = equations_of(definitions, result.variable)
    for is_left in (False, True) if result.typed else ():
        with contextlib.suppress(InputError):
            notation = Notation(extension, where, result.variable, is_left)
            text = read_operator(result.typed, notation, ansatz=True).text
            if (text.coefficients, text.undefined) == (problem.ansatz, problem.undefined):
                return True
    return False
