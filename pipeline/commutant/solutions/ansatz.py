"""The functions with bounded poles that solve a linear differential system, by linear algebra."""

import contextlib
import itertools
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import nmod, nmod_mat, nmod_poly

from commutant import limits, progress
from commutant.errors import TooLarge
from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.linear import Vector, echelon, kernel
from commutant.fields.modular import SEED, random_points, value_at
from commutant.local import places
from commutant.local.bounds import Fibre
from commutant.operators.systems import collect
from commutant.polynomials.rings import Polynomial, coefficients_in, horner, lcm

_K = "(k)"
_Row = tuple[int, ...]
"""A monomial in D and the functions."""


class Span(NamedTuple):
    """The functions factor·uᵏ for k < size, where u is the free generator."""

    factor: Element
    size: int


def is_of_one_variable(field: Field) -> bool:
    return len(places.free_generators(field)) == 1


def free_generator(field: Field) -> str:
    (index,) = places.free_generators(field)
    return field.ring.name(index)


def spans(fibres: Sequence[Fibre], bounds: Sequence[Sequence[int]]) -> Iterator[Span]:
    """They hold each function that has at least these valuations at the places, and no other pole.

    Write it as Σ f·y over the monomials y in the radicals. Each term is an average of conjugates
    of the function, so it obeys the lowest bound in each fibre.
    """
    field = fibres[0][1][0].source
    u, indices = free_generator(field), places.algebraic_generators(field)
    radicals = [places.as_radical(field, index) for index in indices]
    roots = [field(field.ring.gen(i) - r[1]) for i, r in zip(indices, radicals, strict=True)]
    for powers in itertools.product(*(range(order) for order, _, _ in radicals)):
        least = [_least(over, own, powers) for (_, over), own in zip(fibres, bounds, strict=True)]
        finite = [(zero, e) for (zero, _), e in zip(fibres, least, strict=True) if zero]
        degrees = [least[0], *(e * univariate.degree(zero, u) for zero, e in finite)]
        if (size := 1 - sum(degrees)) > 0:
            require_few(max(size, *map(abs, degrees)))
            factors = [*finite, *zip(roots, powers, strict=True)]
            yield Span(math.prod((f**e for f, e in factors), start=field.one), size)


def _least(over: Sequence[places.Place], bounds: Sequence[int], powers: Sequence[int]) -> int:
    least = min(Fraction(b, place.ramification) for place, b in zip(over, bounds, strict=True))
    for k, power in enumerate(powers):
        least -= power * max(Fraction(p.radicals[k].start, p.ramification) for p in over)
    return math.ceil(least)


def require_few(unknowns: int) -> None:
    if unknowns > limits.UNKNOWNS:
        raise TooLarge(
            f"the exponents are so far apart that this needs over {limits.UNKNOWNS} unknowns"
        )


class Ansatz:
    """The equation Σ images[j][s]·(E·fⱼ)⁽ˢ⁾ = 0, for fⱼ in the `unknowns[j]`, with E′/E = `rate`.

    An image may have D in it, as a further variable. The image of factor·uᵏ is uᵏ times a
    polynomial in k, which is worked out once for each span.
    """

    def __init__(
        self,
        images: Sequence[Sequence[Element]],
        unknowns: Sequence[Sequence[Span]],
        rate: Element | None = None,
    ) -> None:
        field = self._field = images[0][0].field
        self._u, self._constants = free_generator(field), field.with_functions([])
        self._spans = [(j, span) for j, own in enumerate(unknowns) for span in own]
        require_few(sum(span.size for _, span in self._spans))
        # With the high powers first, the matrix is nearly triangular.
        self._columns = [(b, k) for b, (_, s) in enumerate(self._spans) for k in range(s.size)]
        self._columns.sort(key=lambda column: self._spans[column[0]][1].size - column[1])
        self._count, larger = len(images), field.extended(constants=[_K])
        found = list(self._images(images, rate or field.zero, larger))
        common = lcm((image.denominator for image in found), larger.ring)
        self._terms = [self._by_rows(image.over(common), larger) for image in found]

    def _images(
        self, images: Sequence[Sequence[Element]], rate: Element, larger: Field
    ) -> Iterator[Element]:
        """That of each span, over E·uᵏ and over the first factor, which the others mostly share."""
        for j, span in self._spans:
            first, u = self._spans[0][1].factor, larger.generator(self._u)
            slope = larger.convert(rate + first.derivative() / first)
            slope += larger.generator(_K) * u.derivative() / u
            derivative, total = larger.convert(span.factor / first), larger.zero
            for s, image in enumerate(images[j]):
                derivative = derivative.derivative() + slope * derivative if s else derivative
                total += larger.convert(image) * derivative
            yield total

    def _by_rows(self, numerator: Polynomial, larger: Field) -> dict[_Row, list[Element]]:
        """The factor of each monomial, by the powers of k."""
        terms = {}
        for order, part in enumerate(coefficients_in(numerator, 0)):
            for monomial, factor in collect(part, larger).items():
                terms[order, *monomial] = list(map(self._constants, coefficients_in(factor, 0)))
        return terms

    def _entries(self) -> Iterator[tuple[_Row, int, _Row]]:
        """Each entry's row and column, and the term that it comes from."""
        index = self._field.index(self._u)
        for column, (b, k) in enumerate(self._columns):
            for term in self._terms[b]:
                yield (*term[:index], term[index] + k, *term[index + 1 :]), column, term

    def dimension_bound(self) -> int:
        """The dimension at a random point modulo a prime, which is never less than the true one."""
        return len(self._columns) - self._modular().rank() if self._columns else 0

    def _modular(self) -> nmod_mat:
        progress.report(f"{len(self._columns)} unknowns modulo a prime")
        for point in random_points(self._constants, random.Random(SEED), "the system has a value"):
            with contextlib.suppress(ZeroDivisionError):
                terms = [_residues(own, point) for own in self._terms]
                break
        entries, rows = list(self._entries()), dict[_Row, int]()
        for row, _, _ in entries:
            rows.setdefault(row, len(rows))
        matrix = nmod_mat(len(rows), len(self._columns), point[0].modulus())
        for row, column, term in entries:
            b, k = self._columns[column]
            matrix[rows[row], column] = terms[b][term](k)
        return matrix

    def solutions(self) -> list[list[Element]]:
        """A basis of the lists of fⱼ, in reduced echelon form, by rising j and degree."""
        if not self.dimension_bound():
            return []
        progress.report(f"{len(self._columns)} unknowns")
        rows: dict[_Row, dict[int, Element]] = {}
        for row, column, term in self._entries():
            b, k = self._columns[column]
            if entry := horner(self._terms[b][term], self._constants(k)):
                rows.setdefault(row, {})[column] = entry
        found = kernel(rows.values(), range(len(self._columns)), self._constants)
        ranked = sorted(self._columns, reverse=True)
        place = {column: i for i, column in enumerate(ranked)}
        vectors = ({place[self._columns[i]]: c for i, c in each.items()} for each in found)
        return [self._functions(vector, ranked) for vector in echelon(vectors)]

    def _functions(self, vector: Vector, columns: Sequence[tuple[int, int]]) -> list[Element]:
        field = self._field
        polynomials, functions = [field.zero] * len(self._spans), [field.zero] * self._count
        for position, constant in vector.items():
            b, k = columns[position]
            polynomials[b] += field.convert(constant) * field.generator(self._u) ** k
        for (j, span), polynomial in zip(self._spans, polynomials, strict=True):
            functions[j] += span.factor * polynomial
        return functions


def _residues(terms: Mapping[_Row, list[Element]], point: Sequence[nmod]) -> dict[_Row, nmod_poly]:
    prime = point[0].modulus()
    return {row: nmod_poly([value_at(c, point) for c in own], prime) for row, own in terms.items()}
