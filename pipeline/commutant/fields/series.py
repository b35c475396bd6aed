"""Laurent series in t that know their precision, over a field or modulo a prime."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from flint import nmod, nmod_poly
from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.fields.modular import residue, value_at
from commutant.polynomials.rings import Polynomial, evaluate

T = "(t)"
"""The name of the variable in a field."""


class PrecisionError(Exception):
    """All the known terms of a series are zero."""


class Exact(Struct, frozen=True):
    """Polynomials in t over a field that has t among its generators."""

    field: Field
    precision: int

    def number(self, value: Element) -> Element:
        return self.field.convert(value)

    def polynomial(self, value: Polynomial) -> Element:
        return self.field(value)

    def window(self, terms: Element, shift: int, count: int) -> Element:
        """terms·t^shift, less its negative powers and those from `count` on."""
        t, top = self.field.generator(T).numerator, terms.numerator
        top = top * t**shift if shift >= 0 else top // t**-shift
        return self.field.fraction(top % t**count, terms.denominator)

    def valuation(self, terms: Element) -> int:
        return int(terms.numerator.term_content().degrees()[self.field.index(T)])

    def inverse_of_first(self, terms: Element) -> Element:
        return 1 / self.window(terms, 0, 1)

    def theta(self, terms: Element) -> Element:
        t = self.field.generator(T).numerator
        return self.field.fraction(terms.numerator.derivative(T) * t, terms.denominator)


class Modular(Struct, frozen=True):
    """Polynomials in t modulo a prime, at a `point` of a field's generators."""

    field: Field
    point: Sequence[nmod]
    precision: int

    def number(self, value: Element) -> nmod_poly:
        return nmod_poly([value_at(self.field.convert(value), self.point)], self.prime)

    def polynomial(self, value: Polynomial) -> nmod_poly:
        value = value.project_to_context(self.field.ring)
        return nmod_poly([residue(value, self.point)], self.prime)

    @property
    def prime(self) -> int:
        return self.point[0].modulus()

    def window(self, terms: nmod_poly, shift: int, count: int) -> nmod_poly:
        moved = terms.left_shift(shift) if shift >= 0 else terms.right_shift(-shift)
        return moved.truncate(count)

    def valuation(self, terms: nmod_poly) -> int:
        return next(k for k in range(terms.length()) if terms[k])

    def inverse_of_first(self, terms: nmod_poly) -> nmod_poly:
        return nmod_poly([1 / terms[0]], self.prime)

    def theta(self, terms: nmod_poly) -> nmod_poly:
        return terms.derivative().left_shift(1)


Domain = Exact | Modular
"""Its `precision` is the number of terms that a new series starts with."""


class Series(Struct, frozen=True):
    """t^start·terms, of which the first `known` are right."""

    domain: Domain
    terms: Any
    start: int
    known: int

    @classmethod
    def of(cls, domain: Domain, terms: Any, start: int = 0) -> Series:
        return cls(domain, terms, start, domain.precision)

    def __add__(self, other: Series) -> Series:
        start = min(self.start, other.start)
        known = min(self.start + self.known, other.start + other.known) - start
        terms = self.over(start, known) + other.over(start, known)
        return Series(self.domain, terms, start, known)

    def __sub__(self, other: Series) -> Series:
        return self + other.scaled(-1)

    def __mul__(self, other: Series) -> Series:
        known = min(self.known, other.known)
        terms = self.domain.window(self.terms * other.terms, 0, known)
        return Series(self.domain, terms, self.start + other.start, known)

    def __pow__(self, exponent: int) -> Series:
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def theta(self) -> Series:
        """t times the derivative in t."""
        terms = self.domain.theta(self.terms) + self.terms * self.start
        return Series(self.domain, terms, self.start, self.known)

    def first(self, start: int, count: int) -> Any:
        """The series over t^start, of which `count` terms must be known. With 0, all known ones."""
        known = self.start + self.known - start
        if known < max(count, 1):
            raise PrecisionError
        return self.over(start, count or known)

    def over(self, start: int, count: int) -> Any:
        """The first `count` terms of the series over t^start, without negative powers."""
        return self.domain.window(self.terms, self.start - start, count)

    def scaled(self, number: Any, shift: int = 0) -> Series:
        return Series(self.domain, self.terms * number, self.start + shift, self.known)

    def stripped(self) -> Series:
        """The same series, starting at its first non-zero term."""
        if not self.terms:
            raise PrecisionError
        zeros = self.domain.valuation(self.terms)
        terms = self.domain.window(self.terms, -zeros, self.known - zeros)
        return Series(self.domain, terms, self.start + zeros, self.known - zeros)

    def root_of_unit(self, order: int) -> Series:
        """(f/f₀)^(−1/order) for the first term f₀ of a stripped series, by Newton's method."""
        domain = self.domain
        unit = self.scaled(domain.inverse_of_first(self.terms), -self.start)
        one: Any = domain.window(unit.terms, 0, 1)
        root, known = one, 1
        while known < self.known:
            known = min(2 * known, self.known)
            guess = Series(domain, root, 0, known)
            error = one - (unit * guess**order).terms
            root = domain.window(root + root * error / order, 0, known)
        return Series(domain, root, 0, known)

    def inverse(self) -> Series:
        """Of a stripped series."""
        first = self.domain.inverse_of_first(self.terms)
        if isinstance(self.domain, Exact):
            return self.root_of_unit(1).scaled(first, -self.start)
        terms = self.terms.inverse_series_trunc(self.known)
        return Series(self.domain, terms, -self.start, self.known)


def substituted(polynomial: Polynomial, values: Mapping[int, Series], domain: Domain) -> Series:
    """A polynomial with series for some of its variables."""
    return evaluate(polynomial, values, lambda rest: Series.of(domain, domain.polynomial(rest)))
