"""The constants at which the functions obey more relations than in general.

There the monomials that index the rows of the level matrix are dependent, so the matrix asks too
much, and operators can have a lower level than it shows.
"""

import itertools
import math
from collections.abc import Iterable, Iterator

from commutant.coefficients.ansatz import Ansatz
from commutant.fields import univariate
from commutant.fields.extension import Curve
from commutant.fields.field import Element
from commutant.fields.printing import Printer
from commutant.formulas.commands import RunCommand
from commutant.formulas.names import replaced
from commutant.formulas.parser import parse
from commutant.operators.systems import collect
from commutant.polynomials.ideals import Decompose, Stratum
from commutant.polynomials.rings import (
    Polynomial,
    coefficients_in,
    fresh_name,
    numbered_ring,
    primitive,
    renamed,
    variables,
)
from commutant.records.base import Texts
from commutant.varieties.decomposition import canonical, maximal
from commutant.varieties.dependences import resonances
from commutant.varieties.general_point import general_point
from commutant.writing.operators import operator_text, typed


def uncovered(ansatz: Ansatz, monomials: Iterable[str], decompose: Decompose) -> list[Stratum]:
    """The irreducible sets of such constants, given the monomials that index the rows."""
    if not ansatz.constants:
        return []
    places = [*_of_curve(ansatz, decompose), *_of_functions(ansatz, monomials)]
    places = [p for p in places if not any(e.is_constant() and e for e in p)]
    strata = (canonical(s) for place in places for s in decompose([*ansatz.space, *place]))
    gaps = maximal(stratum for stratum in strata if not ansatz.is_impossible(stratum.basis))
    return sorted(
        gaps, key=lambda gap: sum(abs(c) for p in gap.basis for c in primitive(p).coeffs())
    )


def _of_functions(ansatz: Ansatz, monomials: Iterable[str]) -> Iterator[list[Polynomial]]:
    field, symbol = ansatz.field, ansatz.operator.symbol
    rows = (field.element(parse(text)).numerator for text in set(monomials))
    waves = resonances(field, itertools.chain(rows, [symbol.numerator, symbol.denominator]))
    for constant in (*field.tower.degenerate, *waves):
        yield [ansatz.in_ring(constant.numerator)]
    # The addition theorem divides by zero where two shifts meet, though the ansatz does not.
    short = ansatz.text.definitions.abbreviated
    shifts = {name for name, generator in short.items() if generator.kind.is_elliptic}
    for place in ansatz.undefined if shifts else ():
        if not shifts.isdisjoint(map(ansatz.ring.name, variables(*place))):
            yield place


def _of_curve(ansatz: Ansatz, decompose: Decompose) -> Iterator[list[Polynomial]]:
    field = ansatz.field
    if (curve := field.curve) is None:
        return
    prime, eta = map(field.index, curve.names)
    constant, *_, leading = coefficients_in(curve.relation, prime)
    for part in (constant, leading):  # η is a constant, or the relation loses its degree.
        yield [ansatz.in_ring(c) for c in collect(part, field).values()]
    if curve.relation.degrees()[prime] == 2:
        discriminant = curve.discriminant()
        under_root = [ansatz.in_ring(c) for c in coefficients_in(discriminant, eta)]
        yield _is_square(under_root, decompose)
        # On a curve of genus 0, η is x or an exponential in disguise, and a root can split.
        if len(field.functions) > 2:
            yield [ansatz.in_ring(discriminant.discriminant(eta))]
            yield under_root[3:]


def _is_square(coefficients: list[Polynomial], decompose: Decompose) -> list[Polynomial]:
    """The equations that make a polynomial a square over the complex numbers."""
    ring, count = coefficients[0].context(), (len(coefficients) + 1) // 2
    if len(coefficients) % 2 == 0 and coefficients[-1].is_constant():
        return coefficients[-1:]
    larger = numbered_ring(ring.nvars() + count)
    root = list(enumerate(larger.gens()[ring.nvars() :]))
    equations = [
        renamed(c, larger) - sum(a * b for i, a in root for j, b in root if i + j == k)
        for k, c in enumerate(coefficients)
    ]
    return decompose.project(equations, ring)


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
