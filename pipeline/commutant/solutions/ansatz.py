"""The functions with bounded poles that solve a linear differential system, by linear algebra."""

import contextlib
import itertools
import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from flint import fmpq_mat, fmpq_poly, nmod, nmod_mat, nmod_poly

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

V = TypeVar("V")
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

    def _entries(
        self, polynomial: Callable[[list[Element]], Callable[[int], V]]
    ) -> tuple[dict[tuple[int, int], V], int]:
        """The non-zero entries by row and column, in some field; and the number of rows."""
        terms = [{row: polynomial(p) for row, p in own.items()} for own in self._terms]
        index, rows, entries = self._field.index(self._u), dict[_Row, int](), {}
        for column, (b, k) in enumerate(self._columns):
            for term, in_k in terms[b].items():
                if entry := in_k(k):
                    row = (*term[:index], term[index] + k, *term[index + 1 :])
                    entries[rows.setdefault(row, len(rows)), column] = entry
        return entries, len(rows)

    def dimension_bound(self) -> int:
        """The dimension at a random point modulo a prime, which is never less than the true one."""
        return len(self._columns) - self._rank if self._columns else 0

    @cached_property
    def _rank(self) -> int:
        progress.report(f"{len(self._columns)} unknowns")
        points = random_points(self._constants, random.Random(SEED), "the system has a value")
        while True:
            with contextlib.suppress(ZeroDivisionError):  # The point is a pole of some entry.
                return self._rank_at(next(points))

    def _rank_at(self, point: Sequence[nmod]) -> int:
        prime = point[0].modulus()
        entries, height = self._entries(lambda p: nmod_poly([value_at(c, point) for c in p], prime))
        return int(_filled(nmod_mat(height, len(self._columns), prime), entries).rank())

    def solutions(self) -> list[list[Element]]:
        """A basis of the lists of fⱼ, in reduced echelon form, by rising j and degree."""
        if not self.dimension_bound():
            return []
        found = self._kernel() if self._field.constants else self._rational_kernel()
        ranked = sorted(self._columns, reverse=True)
        place = {column: i for i, column in enumerate(ranked)}
        vectors = ({place[self._columns[i]]: c for i, c in each.items()} for each in found)
        return [self._functions(vector, ranked) for vector in echelon(vectors)]

    def _kernel(self) -> list[Vector]:
        field = self._constants
        entries, height = self._entries(lambda p: lambda k: horner(p, field(k)))
        rows: list[dict[int, Element]] = [{} for _ in range(height)]
        for (row, column), entry in entries.items():
            rows[row][column] = entry
        return kernel(rows, range(len(self._columns)), field)

    def _rational_kernel(self) -> list[Vector]:
        """FLINT lifts it from a prime. Gauss's elimination swells at apparent singularities."""
        entries, height = self._entries(lambda p: fmpq_poly([c.rational() or 0 for c in p]))
        reduced, rank = _filled(fmpq_mat(height, len(self._columns)), entries).rref()
        pivots, free = list[int](), list[int]()
        for column in range(len(self._columns)):
            is_pivot = len(pivots) < rank and reduced[len(pivots), column]
            (pivots if is_pivot else free).append(column)
        field, rows = self._constants, list(enumerate(pivots))
        vectors = ({j: 1} | {pivot: -reduced[i, j] for i, pivot in rows} for j in free)
        return [{j: field(entry) for j, entry in each.items() if entry} for each in vectors]

    def _functions(self, vector: Vector, columns: Sequence[tuple[int, int]]) -> list[Element]:
        field = self._field
        polynomials, functions = [field.zero] * len(self._spans), [field.zero] * self._count
        for position, constant in vector.items():
            b, k = columns[position]
            polynomials[b] += field.convert(constant) * field.generator(self._u) ** k
        for (j, span), polynomial in zip(self._spans, polynomials, strict=True):
            functions[j] += span.factor * polynomial
        return functions


def _filled(matrix: Any, entries: Mapping[tuple[int, int], object]) -> Any:
    for position, entry in entries.items():
        matrix[position] = entry
    return matrix
