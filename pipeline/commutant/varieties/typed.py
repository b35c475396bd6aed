"""A variety in a family's generators, taken back to the constants that were typed."""

from collections.abc import Iterable, Sequence

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.constants import typed_constants
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Polynomial
from commutant.records.base import Texts
from commutant.records.families import Component, Variety
from commutant.solvers import msolve
from commutant.varieties.components import describe
from commutant.varieties.decomposition import Decomposer, canonical, maximal
from commutant.varieties.general_point import conditions_of


def in_typed_constants(variety: Variety, ansatz: Ansatz) -> Variety:
    """Without what no constants satisfy, and with points counted for one choice of them."""

    def is_possible(equations: Texts) -> bool:
        return bool(true_parts(_stratum(equations, ansatz), ansatz))

    gaps = [k for k, equations in enumerate(variety.not_covered) if is_possible(equations)]
    silent = [*(_stratum(variety.not_covered[k], ansatz).basis for k in gaps), *ansatz.undefined]
    found: dict[str, tuple[Stratum, Component]] = {}
    for component in variety.components:
        whole = _stratum(component.equations, ansatz)
        excluded = [_stratum(equations, ansatz).basis for equations in component.excluded]
        for part in true_parts(whole, ansatz) if component.conditions else [whole]:
            if part is whole:
                kept = component.replace(excluded=tuple(filter(is_possible, component.excluded)))
                found[str(part.basis)] = part, _counted(kept, part, ansatz)
            elif not any(map(part.lies_in, [*excluded, *silent])):
                cuts = (cut for place in excluded for cut in _cut(part, place, ansatz))
                lower = [cut for cut in maximal(cuts) if true_parts(cut, ansatz)]
                new = described(part, lower, ansatz)
                found.setdefault(str(part.basis), (part, new))
    largest = {str(part.basis) for part in maximal(part for part, _ in found.values())}
    return Variety(
        variety.complete,
        tuple(_with_doubt(found[key][1], ansatz) for key in found if key in largest),
        tuple(variety.not_covered[k] for k in gaps),
        tuple(variety.covered_by[k] for k in gaps),
    )


def true_parts(stratum: Stratum, ansatz: Ansatz) -> list[Stratum]:
    """The irreducible sets that hold its true points. It is itself if it implies nothing more."""
    constants = typed_constants(ansatz)
    implied = [] if constants.are_free else constants.implied(conditions_of(stratum.basis, ansatz))
    if stratum.lies_in(implied):
        return [stratum]
    return maximal(
        part for cut in _cut(stratum, implied, ansatz) for part in true_parts(cut, ansatz)
    )


def _stratum(equations: Texts, ansatz: Ansatz) -> Stratum:
    return canonical(Stratum(basis=(*map(ansatz.polynomial, equations), *ansatz.space)))


def _cut(stratum: Stratum, equations: Sequence[Polynomial], ansatz: Ansatz) -> Iterable[Stratum]:
    decompose = Decomposer(msolve.solve, ansatz.weights())
    return map(canonical, decompose([*stratum.basis, *equations]))


def _counted(component: Component, stratum: Stratum, ansatz: Ansatz) -> Component:
    """The conjugates of cn(c) or sin(c) belong to other values of c, and are no further points."""
    if component.field is None or len(ansatz.space) == len(ansatz.numbers):
        return component
    other = describe(stratum, [], ansatz, over_generators=True)
    is_smaller = other.degree < component.degree
    return other.replace(excluded=component.excluded) if is_smaller else component


def _with_doubt(component: Component, ansatz: Ansatz) -> Component:
    conditions = list(map(ansatz.polynomial, component.conditions))
    return component.replace(may_be_empty=not typed_constants(ansatz).are_attained(conditions))


def described(stratum: Stratum, excluded: Sequence[Stratum], ansatz: Ansatz) -> Component:
    return _counted(describe(stratum, excluded, ansatz), stratum, ansatz)
