"""The constants at which the functions obey more relations than in general.

There the monomials that index the rows of the level matrix are dependent, so the matrix asks too
much, and operators can have a lower level than it shows.
"""

import math
import re
from collections.abc import Iterator

from commutant.algebra import towers
from commutant.algebra.fields import Element
from commutant.algebra.ideals import Decompose, Stratum
from commutant.algebra.polynomials import Polynomial, coefficients_in, numbered_ring, renamed
from commutant.algebra.systems import collect
from commutant.coefficients.extension import Extension
from commutant.coefficients.printing import Printer
from commutant.reading.ansatz import Ansatz
from commutant.results.records import Texts
from commutant.varieties.decomposition import canonical, maximal
from commutant.varieties.general_point import general_point
from commutant.writing.operators import operator_text, typed


def uncovered(ansatz: Ansatz, decompose: Decompose) -> list[Stratum]:
    """The irreducible sets of such constants."""
    places = [p for p in _places(ansatz, decompose) if not any(e.is_constant() and e for e in p)]
    return maximal(canonical(s) for place in places for s in decompose([*ansatz.space, *place]))


def _places(ansatz: Ansatz, decompose: Decompose) -> Iterator[list[Polynomial]]:
    scope = ansatz.scope
    if (curve := scope.curve) is None or scope.relation is None or not ansatz.constants:
        return
    prime, eta = map(scope.field.index, curve.names)
    constant, *_, leading = coefficients_in(scope.relation, prime)
    for part in (constant, leading):  # η is a constant, or the relation loses its degree.
        yield [ansatz.in_ring(c) for c in collect(part, scope.field).values()]
    if scope.relation.degrees()[prime] == 2:
        discriminant = curve.discriminant(scope.relation)
        under_root = [ansatz.in_ring(c) for c in coefficients_in(discriminant, eta)]
        yield _is_square(under_root, decompose)
        if scope.is_mixed:  # On a curve of genus 0, η is x or an exponential in disguise.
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
    scope, text = ansatz.scope, Printer()
    if (curve := scope.curve) is None or scope.relation is None or scope.is_mixed:
        return ()
    point = general_point(gap.basis, ansatz)
    root = next(
        r for k in range(ansatz.ring.nvars() + 1) if (r := f"s{k or ''}") not in ansatz.ring.names()
    )
    field = point.field.with_functions([*curve.names, root])
    values = {name: field.convert(value) for name, value in point.coordinates.items()}
    values |= {name: field.generator(name) for name in (*curve.names, *ansatz.numbers)}
    relation = field.evaluate(scope.relation, values)
    if scope.invariants or towers.degree(relation, curve.names[0]) < 1:
        return ()
    known = {n: f"({text(values[n])})" for n in ansatz.constants if n not in point.free}
    operator = re.sub(
        r"\w+", lambda m: known.get(m[0], m[0]), operator_text(ansatz.text.coefficients)
    )
    where = [polynomial for name, polynomial in ansatz.text.setting.where if name in ansatz.numbers]
    where += [text(point.minimal_polynomial)] if point.minimal_polynomial else []
    commands = []
    for slope, square in _branches(relation, curve, root):
        words = {"ansatz": operator, "field": f"{curve.name}' = {text(slope)}"}
        if not slope:
            words = {
                "ansatz": operator.replace(curve.names[0], "0").replace(curve.names[1], curve.name)
            }
        options = [*words.items(), *(("where", f"{e} = 0") for e in where)]
        options += [("where", f"{root}^2 = {text(square)}")] if square else []
        quoted = " ".join(f'--{key} "{typed(value)}"' for key, value in options)
        commands.append(f"commutant run {quoted} --level {level}")
    return tuple(commands)


def _branches(
    relation: Element, curve: Extension, root: str
) -> list[tuple[Element, Element | None]]:
    """The values of η′ where the relation factors; with the square of `root`, if they need it."""
    (prime, eta), field = curve.names, relation.field
    factors = [factor for factor, _ in towers.factor(relation, prime)]
    if towers.degree(factors[0], prime) == 1:
        return [(field.generator(prime) - factor, None) for factor in factors]
    constant, linear, leading = towers.coefficients(relation, prime)
    discriminant = linear**2 - constant * leading * 4
    halves = (part ** (e // 2) for part, e in towers.squarefree_parts(discriminant, eta))
    slope = (math.prod(halves, start=field.generator(root)) * 2 - linear) / (leading * 2)
    return [(slope, towers.coefficients(discriminant, eta)[-1] / 4)]
