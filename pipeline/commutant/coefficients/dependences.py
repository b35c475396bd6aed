"""The constants at which a family's functions obey more relations than in general.

There the monomials that index the rows of the level matrix are dependent, so the matrix asks too
much, and operators can have a lower level than it shows.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from commutant import limits
from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.field import DifferentialField
from commutant.errors import CommutantError
from commutant.fields.field import Element
from commutant.operators.systems import collect
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    coefficients_in,
    numbered_ring,
    renamed,
    variables,
)

Project = Callable[[Sequence[Polynomial], Ring], list[Polynomial]]
"""Gives the part of an ideal in its first variables, which are those of the ring."""


def dependent_places(
    ansatz: Ansatz, monomials: Iterable[Element], project: Project
) -> list[list[Polynomial]]:
    """The equations of each such set of constants, given the monomials that index the rows."""
    if not ansatz.constants:
        return []
    places = [*_of_curve(ansatz, project), *_of_functions(ansatz, monomials)]
    return [place for place in places if not any(e.is_constant() and e for e in place)]


def _of_functions(ansatz: Ansatz, monomials: Iterable[Element]) -> Iterator[list[Polynomial]]:
    field, symbol = ansatz.field, ansatz.operator.symbol
    rows = (monomial.numerator for monomial in monomials)
    waves = resonances(field, itertools.chain(rows, [symbol.numerator, symbol.denominator]))
    for constant in (*field.tower.degenerate, *waves):
        yield [ansatz.in_ring(constant.numerator)]
    # The addition theorem divides by zero where two shifts meet, though the ansatz does not.
    short = ansatz.text.definitions.abbreviated
    shifts = {name for name, generator in short.items() if generator.kind.is_elliptic}
    for place in ansatz.undefined if shifts else ():
        if not shifts.isdisjoint(map(ansatz.ring.name, variables(*place))):
            yield place


def _of_curve(ansatz: Ansatz, project: Project) -> Iterator[list[Polynomial]]:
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
        yield _is_square(under_root, project)
        # On a curve of genus 0, η is x or an exponential in disguise, and a root can split.
        if len(field.functions) > 2:
            yield [ansatz.in_ring(discriminant.discriminant(eta))]
            yield under_root[3:]


def _is_square(coefficients: list[Polynomial], project: Project) -> list[Polynomial]:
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
    return project(equations, ring)


def resonances(field: DifferentialField, polynomials: Iterable[Polynomial]) -> Iterator[Element]:
    """Constants, one of which vanishes if two exponentials in these polynomials coincide.

    The wave numbers obey a relation over ℚ on a dense set, but only the relations between the
    frequencies that occur can change the answer.
    """
    frequencies = field.tower.frequencies
    rates = [field.convert(frequency.rate) for frequency in frequencies]
    if not any(rate.names() - set(field.numbers) for rate in rates):
        return
    monomials = {monomial for p in polynomials for monomial in collect(p, field)}
    ranges = []
    for frequency in frequencies:
        slots = [field.functions.index(name) for name in frequency.names]
        # A product of d sines and cosines has the frequencies from −d to d.
        span = len(slots) * max((sum(m[i] for i in slots) for m in monomials), default=0)
        ranges.append(range(-max(span, 1), max(span, 1) + 1))
    if math.prod(map(len, ranges)) > 2 * limits.DEPENDENCES:
        raise CommutantError(
            f"the wave numbers could obey over {limits.DEPENDENCES:,} relations that change the "
            "answer; give some of them values"
        )
    for multiples in sorted(itertools.product(*ranges), key=lambda v: sum(map(abs, v))):
        if math.gcd(*multiples) == 1 and next(filter(None, multiples)) > 0:
            parts = [field.zero, field.zero]
            for k, rate, frequency in zip(multiples, rates, frequencies, strict=True):
                parts[frequency.is_imaginary] += rate * k
            real, imaginary = parts
            yield real**2 + imaginary**2 if real and imaginary else real or imaginary
