"""Places of a differential field: where one free generator is infinite, or a polynomial is zero.

Near a place that generator is a power of t, or a power of t away from a root of the polynomial. The
other free generators stay general, and the algebraic ones are Laurent series in t.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.series import Domain, Exact, PrecisionError, Series, T, substituted
from commutant.polynomials.rings import Polynomial, coefficients_in, variables

LARGEST_DEGREE = 256
"""Of a polynomial, times those of all the algebraic generators. A larger place is not analysed."""
LARGEST_OVER_CONSTANTS = 12
"""The same with the constants alone, if some are algebraic over general ones: that is slow."""


class _Radical(Struct, frozen=True):
    """An algebraic generator is shift + radicand^(1/order). That root starts with first·t^start."""

    index: int
    order: int
    shift: Polynomial
    radicand: Polynomial
    first: Element
    start: int


class Place(Struct, frozen=True, dict=True):
    """The generator `base` is centre + tᴺ, where `zero` vanishes; or it is t⁻ᴺ."""

    source: Field
    base: int
    zero: Element | None
    residues: Field
    centre: Element
    ramification: int = 1
    radicals: tuple[_Radical, ...] = ()
    meanings: Mapping[str, Element] = {}
    """For a generator of `residues`, a function that has it as its value here."""

    @property
    def others(self) -> list[int]:
        return [index for index in free_generators(self.source) if index != self.base]

    @property
    def local_function(self) -> Element:
        """A function with a zero or a pole here."""
        return self.zero or self.source.generator(self.source.ring.name(self.base))

    def base_series(self, domain: Domain) -> Series:
        one = domain.number(self.residues.one)
        if self.zero is None:
            return Series.of(domain, one, -self.ramification)
        step = Series.of(domain, one, self.ramification)
        return step + Series.of(domain, domain.number(self.centre)) if self.centre else step

    def completed(self, free: Mapping[int, Series], domain: Domain) -> dict[int, Series]:
        """The series of the algebraic generators, beside those of the free ones."""
        values = dict(free)
        for radical in self.radicals:
            power = substituted(radical.radicand, values, domain).stripped()
            if power.start != radical.start * radical.order:
                raise ZeroDivisionError("the point is special")
            unit = power.root_of_unit(radical.order).inverse()
            values[radical.index] = unit.scaled(domain.number(radical.first), radical.start)
            if not radical.shift.is_zero():
                values[radical.index] += substituted(radical.shift, values, domain)
        return values

    @cached_property
    def _known(self) -> dict[int, dict[int, Series]]:
        return {}

    def leading(self, polynomial: Polynomial) -> tuple[int, Element]:
        """The valuation and the first coefficient of a non-zero polynomial."""
        if not self.radicals and not self.centre:  # The polynomial is its own series.
            parts = coefficients_in(polynomial, self.base)
            k = (min if self.zero else max)(k for k, part in enumerate(parts) if part)
            return (k if self.zero else -k) * self.ramification, self.residues(parts[k])
        for precision in (3 * 2**k for k in itertools.count()):
            domain = Exact(self.residues, precision)
            try:
                if precision not in self._known:
                    free = {self.base: self.base_series(domain)}
                    self._known[precision] = self.completed(free, domain)
                series = substituted(polynomial, self._known[precision], domain).stripped()
            except PrecisionError:
                continue
            return series.start, series.over(series.start, 1)
        raise AssertionError("the count has no end")

    def term(self, function: Element) -> tuple[int, Element, Element]:
        """The valuation, and the first coefficient as a quotient that is not carried out."""
        (high, above), (low, below) = map(self.leading, (function.numerator, function.denominator))
        return high - low, above, below


def free_generators(source: Field) -> list[int]:
    return [i for i in range(1, len(source.functions) + 1) if i not in source.relations]


def algebraic_generators(source: Field) -> list[int]:
    """Each after those in its relation."""
    return [i for i in reversed(source.relations) if i <= len(source.functions)]


def as_radical(source: Field, index: int) -> tuple[int, Polynomial, Polynomial]:
    """The order, shift and radicand of an algebraic generator: shift + radicand^(1/order)."""
    parts = coefficients_in(source.relations[index], index)
    order = len(parts) - 1
    shift = -parts[1] / 2 if order == 2 else parts[0] * 0
    return order, shift, source.reduce(shift**2 - parts[0])


def at_infinity(source: Field, base: int) -> Iterator[Place]:
    residues = _residues(source, base)
    return _branches(Place(source, base, None, residues, residues.zero))


def is_too_large(source: Field, zero: Polynomial) -> bool:
    own = int(zero.degrees()[_base_of(source, zero)])
    degrees = {i: int(relation.degrees()[i]) for i, relation in source.relations.items()}
    constants = {i: r for i, r in source.relations.items() if i > len(source.functions)}
    is_general = not constants.keys() >= set(variables(*constants.values()))
    if is_general and own * math.prod(degrees[i] for i in constants) > LARGEST_OVER_CONSTANTS:
        return own > 1
    return own * math.prod(degrees.values()) > LARGEST_DEGREE


def on_zeros(source: Field, zero: Polynomial) -> Iterator[Place]:
    """The places over an irreducible polynomial in the free generators and constants."""
    base = _base_of(source, zero)
    name, residues = source.ring.name(base), _residues(source, base)
    larger = residues.extended(functions=[name])
    factors = univariate.factor(larger(zero), name) if larger.relations else [(larger(zero), 1)]
    for factor, _ in factors:
        here, centre, scale = _root_of(factor, name, residues)
        meanings = {name: source.generator(name) * source(scale)}
        place = Place(source, base, source(factor.numerator), here, centre, meanings=meanings)
        yield from _branches(place)


def _base_of(source: Field, zero: Polynomial) -> int:
    used = set(variables(zero)).intersection(free_generators(source))
    return min(sorted(used), key=lambda index: zero.degrees()[index])


def _residues(source: Field, base: int) -> Field:
    others = (source.ring.name(index) for index in free_generators(source) if index != base)
    return source.with_functions([T, *others])


def _root_of(factor: Element, name: str, below: Field) -> tuple[Field, Element, Polynomial]:
    """A field with a root of an irreducible polynomial, that root, and the generator over it."""
    if univariate.degree(factor, name) == 1:
        constant, slope = map(below.convert, univariate.coefficients(factor, name))
        return below, -constant / slope, slope.numerator
    larger = below.extended(functions=[name])
    scale = univariate.impose(larger, name, factor.numerator)
    return larger, larger.generator(name) / larger(scale), scale


def _branches(place: Place) -> Iterator[Place]:
    """Each way to go on to the next algebraic generator, which is a root up to a shift."""
    source = place.source
    if not (pending := algebraic_generators(source)[len(place.radicals) :]):
        yield place
        return
    index = pending[0]
    name, (order, shift, radicand) = source.ring.name(index), as_radical(source, index)
    valuation, leading = place.leading(radicand)
    finer = order // math.gcd(order, valuation)
    earlier = tuple(replace(r, start=r.start * finer) for r in place.radicals)
    larger = place.residues.extended(functions=[name])
    binomial = larger.generator(name) ** order - larger.convert(leading)
    ramified = replace(place, ramification=place.ramification * finer)
    for factor, _ in univariate.factor(binomial, name):
        residues, first, scale = _root_of(factor, name, place.residues)
        radical = _Radical(index, order, shift, radicand, first, valuation * finer // order)
        meanings = dict(place.meanings)
        if valuation == 0:
            meanings[name] = (source.generator(name) - source(shift)) * source(scale)
        branch = replace(ramified, residues=residues, radicals=(*earlier, radical))
        yield from _branches(replace(branch, meanings=meanings))
