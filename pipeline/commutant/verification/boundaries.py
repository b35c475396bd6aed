"""The boundaries of a family: that each is listed, and has the ansatz that it should."""

from collections.abc import Iterator

from commutant.coefficients.ansatz import read_ansatz
from commutant.coefficients.operators import OperatorText, Root, read_all
from commutant.formulas.names import exchange
from commutant.records.base import Texts
from commutant.records.families import Run
from commutant.records.variable import in_x
from commutant.varieties.boundaries import boundaries
from commutant.verification.component import stratum_of
from commutant.verification.formulas import claims_about, require


def with_boundaries(result: Run) -> tuple[list[Run], list[str]]:
    """The result and each of its boundaries as a result of its own; and those that it lacks.

    To lack one is no false claim, as earlier releases wrote none. One whose family can be found is
    lacking unless it is solved.
    """
    problem = in_x(result.without_components())
    with claims_about(result.title):
        family = OperatorText(problem.ansatz, problem.definitions, problem.undefined)
        found = boundaries(family) if result.abbreviations else ()
    expected = {_key(exchange(e, result.variable) for e in b.where): b.ansatz for b in found}
    # The places that are not covered as they are infinite have no equations in the generators.
    infinite = {_key(place) for place in result.not_covered} & expected.keys()
    finite = tuple(place for place in result.not_covered if _key(place) not in infinite)
    parts = [result.replace(not_covered=finite)]
    for boundary in result.boundaries:
        name = f"{result.family} where {', '.join(f'{e} = 0' for e in boundary.where)}"
        parts.append(own := boundary.within(result).replace(family=name))
        with claims_about(own.title):
            right = expected.pop(_key(boundary.where), None)
            require(right, "the family has no such boundary, or it is listed twice")
            assert right is not None, "that was required"
            _require_ansatz(in_x(own.without_components()), right)
    lacking = (place for place, ansatz in expected.items() if ansatz or place not in infinite)
    return parts, [", ".join(f"{equation} = 0" for equation in sorted(p)) for p in lacking]


def _key(equations: Iterator[str] | Texts) -> frozenset[str]:
    return frozenset(equation.replace(" ", "") for equation in equations)


def _require_ansatz(given: Run, right: OperatorText) -> None:
    definitions = given.definitions
    is_same = set(definitions.meanings) == set(right.definitions.meanings)
    (ours, theirs), field = read_all([OperatorText(given.ansatz, definitions), right], 0)
    is_same &= field.definitions.invariants == right.field(root=Root()).definitions.invariants
    require(is_same and ours == theirs, "the ansatz there is another")
    ansatz = read_ansatz(right)
    for place in given.undefined:
        stated = str(stratum_of(place, ansatz).basis)
        known = (str(stratum_of(other, ansatz).basis) for other in right.undefined)
        require(stated in known, "it is `undefined` at further places")
