"""The constants that an answer does not cover, as the functions are dependent, and what does."""

import math
from collections.abc import Iterable

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.dependences import dependent_places
from commutant.fields import univariate
from commutant.fields.extension import Curve
from commutant.fields.field import Element
from commutant.fields.printing import Printer
from commutant.formulas.commands import RunCommand
from commutant.formulas.names import replaced
from commutant.formulas.parser import parse
from commutant.polynomials.ideals import Decompose, Stratum
from commutant.polynomials.rings import (
    fresh_name,
    primitive,
)
from commutant.records.base import Texts
from commutant.varieties.decomposition import canonical, maximal
from commutant.varieties.general_point import general_point
from commutant.writing.operators import operator_text, typed


def uncovered(ansatz: Ansatz, monomials: Iterable[str], decompose: Decompose) -> list[Stratum]:
    """The irreducible sets of such constants, given the monomials that index the rows."""
    rows = (ansatz.field.element(parse(text)) for text in set(monomials))
    places = dependent_places(ansatz, rows, decompose.project)
    strata = (canonical(s) for place in places for s in decompose([*ansatz.space, *place]))
    gaps = maximal(stratum for stratum in strata if not ansatz.is_impossible(stratum.basis))
    return sorted(
        gaps, key=lambda gap: sum(abs(c) for p in gap.basis for c in primitive(p).coeffs())
    )


def covering_commands(gap: Stratum, ansatz: Ansatz, level: int) -> Texts:
    """A command for each branch of the relation there; none where we cannot name the functions."""
    source, definitions, text = ansatz.field, ansatz.text.definitions, Printer()
    curve = source.curve
    if curve is None or source.invariants or len(source.functions) > 2 or definitions.meanings:
        return ()
    point = general_point(gap.basis, ansatz)
    root = fresh_name("s", ansatz.ring.names())
    field = point.field.with_functions([*curve.names, root])
    values = {name: field.convert(value) for name, value in point.coordinates.items()}
    values |= {name: field.generator(name) for name in (*curve.names, *ansatz.numbers)}
    relation, (prime, eta) = field.evaluate(curve.relation, values), curve.names
    if univariate.degree(relation, prime) < 1:
        return ()
    known = {n: f"({text(values[n])})" for n in ansatz.constants if n not in point.free}
    operator = replaced(operator_text(ansatz.text.coefficients), known)
    where = [polynomial for name, polynomial in definitions.where if name in ansatz.numbers]
    where += [text(point.minimal_polynomial)] if point.minimal_polynomial else []
    commands = []
    for slope, square in _branches(relation, curve, root):
        words = {"ansatz": operator, "field": f"{curve.name}' = {text(slope)}"}
        if not slope:
            words = {"ansatz": operator.replace(prime, "0").replace(eta, curve.name)}
        options = [*words.items(), *(("where", f"{e} = 0") for e in where)]
        options += [("where", f"{root}^2 = {text(square)}")] if square else []
        commands.append(str(RunCommand([(key, typed(text)) for key, text in options], str(level))))
    return tuple(commands)


def _branches(relation: Element, curve: Curve, root: str) -> list[tuple[Element, Element | None]]:
    """The values of η′ where the relation factors; with the square of `root`, if they need it."""
    (prime, eta), field = curve.names, relation.field
    factors = [factor for factor, _ in univariate.factor(relation, prime)]
    if univariate.degree(factors[0], prime) == 1:
        return [(field.generator(prime) - factor, None) for factor in factors]
    constant, linear, leading = univariate.coefficients(relation, prime)
    discriminant = linear**2 - constant * leading * 4
    halves = (part ** (e // 2) for part, e in univariate.squarefree_parts(discriminant, eta))
    slope = (math.prod(halves, start=field.generator(root)) * 2 - linear) / (leading * 2)
    return [(slope, univariate.coefficients(discriminant, eta)[-1] / 4)]
