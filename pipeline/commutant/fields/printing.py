"""Elements of a field as text that SymPy, and our own parser, read back."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.fields.waves import Shift, Waves
from commutant.formulas.text import power_text, sum_text, term_text
from commutant.polynomials.rings import Polynomial, primitive, substitute

Names = tuple[str, ...]


class Printer(Struct, frozen=True):
    """Writes elements in the functions that the user wrote. Generators are named by their text."""

    exponentials: Sequence[Mapping[str, Element]] = ()
    """Groups of generators exp(z), with their z. A product in a group is written as one exp."""
    waves: Waves | None = None
    """The group that is written in cosines and sines instead."""
    squares: Mapping[str, Polynomial] = {}
    """sinh(x) and its square cosh(x)² − 1, so that a denominator can be written in either."""
    reciprocals: Mapping[str, tuple[str, str, str]] = {}
    """cosh(x) with sinh(x), sech(x) and tanh(x), if only the last two were used."""
    scales: Mapping[str, Polynomial] = {}
    """The a for a generator that stands for a times the function of its name."""
    roots: Names = ()
    """The generators that are roots of functions, the latest first."""

    def __call__(self, element: Element) -> str:
        return sum_text(self._terms(element))

    def difference(self, first: Element, *others: Element) -> str:
        """The first less the others, with their terms in that order."""
        return sum_text(self._terms(first) + [t for other in others for t in self._terms(-other)])

    def _terms(self, element: Element) -> list[str]:
        source, top, bottom = element.field, element.numerator, element.denominator
        if top.is_zero():
            return []
        if bottom.is_one() and not (self.scales or self.waves or self._common_roots(top, source)):
            return self._monomials(top, source, {}, [])
        if (value := element.rational()) is not None:
            return [term_text(value, [])]
        quotient = self._factored(*self._unscaled(element), source)
        if waves := self._waves_in(source):
            quotient = _balanced(quotient, waves, source)
        return self._written(quotient, source)

    def _unscaled(self, element: Element) -> tuple[Polynomial, Polynomial]:
        """The numerator and the denominator, in the functions that the generators are named by."""
        source, top, bottom = element.field, element.numerator, element.denominator
        for name, scale in reversed(list(self.scales.items())):
            if name in source.ring.names():
                index = source.index(name)
                scaled = source.ring.gen(index) * scale.project_to_context(source.ring)
                top = substitute(top, {index: scaled})
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
        return top, bottom

    def _factored(self, top: Polynomial, bottom: Polynomial, source: Field) -> "_Quotient":
        names = source.ring.names()
        monomial = dict.fromkeys(names, 0)
        for name in filter(names.__contains__, self.squares):
            square = self.squares[name].project_to_context(source.ring)
            while (bottom % square).is_zero():
                bottom, monomial[name] = bottom / square, monomial[name] + 2
        if not bottom.is_one():
            for name, exponent in zip(names, bottom.term_content().monomial(0), strict=True):
                monomial[name] += int(exponent)
        unit, factors = bottom.factor() if len(bottom) > 1 else (bottom.coefficient(0), [])
        return _Quotient(top / unit, {}, monomial, [(f, e, {}) for f, e in factors if len(f) > 1])

    def _written(self, quotient: "_Quotient", source: Field) -> list[str]:
        """Term by term over a monomial, and otherwise as one product."""
        top, shift, monomial, sums = quotient
        outside = self._common_roots(top, source)
        if not (sums or outside) or top.is_zero():
            return self._expanded(top, source, monomial | shift)
        top /= math.prod(source.ring.gen(source.index(name)) ** e for name, e in outside.items())
        whole, waves = primitive(top), self._waves_in(source)
        if waves and (size := waves.content(whole, shift, source).rational()):
            whole /= size
        number = top.leading_coefficient() / whole.leading_coefficient()
        terms = self._expanded(whole, source, shift)
        above = [] if terms == ["1"] else [_factor(terms, is_base=False)]
        above += [power_text(name, e) for name, e in outside.items()]
        below = [power_text(name, monomial[name]) for name in _order(source) if monomial.get(name)]
        below += sorted(power_text(_factor(self._expanded(f, source, s)), e) for f, e, s in sums)
        return [term_text(number, above, below)]

    def _common_roots(self, polynomial: Polynomial, source: Field) -> dict[str, int]:
        """The roots of functions that stand in each of several terms."""
        if len(polynomial) < 2 or not self.roots:
            return {}
        common = polynomial.term_content().monomial(0)
        roots = (name for name in self.roots if name in source.functions)
        return {name: int(e) for name in roots if (e := common[source.index(name)])}

    def _waves_in(self, source: Field) -> Waves | None:
        is_there = self.waves and self.waves.arguments.keys() <= set(source.ring.names())
        return self.waves if is_there else None

    def _expanded(self, polynomial: Polynomial, source: Field, shift: Shift) -> list[str]:
        """The terms of a polynomial, each divided by the monomial `shift`."""
        if not (waves := self._waves_in(source)):
            return self._monomials(polynomial, source, shift, [])
        rest = {name: power for name, power in shift.items() if name not in waves.arguments}
        return [
            term
            for function, z, part in waves.split(polynomial, shift, source)
            for term in self._monomials(part, source, rest, [f"{function}({self(z)})"] if z else [])
        ]

    def _monomials(
        self, polynomial: Polynomial, source: Field, shift: Shift, last: list[str]
    ) -> list[str]:
        slots = _slots(source.functions, source.constants, *shift.items())
        is_rewritten = self.reciprocals or self.exponentials
        terms = []
        for monomial, number in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
            exponents = tuple(map(int, monomial))
            if is_rewritten:
                above, below = _factors(self._rewritten(_powers(slots, exponents)))
            else:
                above, below = _plain_factors(slots, exponents)
            terms.append(term_text(number, [*above, *last] if last else above, below))
        return terms

    def _rewritten(self, powers: dict[str, int]) -> dict[str, int]:
        """With sech and tanh, and with one exp for each group."""
        for cosine, (sine, secant, tangent) in self.reciprocals.items():
            if (odd := powers.get(sine, 0)) >= 0 and powers.get(cosine, 0) + odd <= 0:
                powers[secant] = -powers.pop(cosine, 0) - odd
                powers[tangent] = powers.pop(sine, 0)
        for group in self.exponentials:
            if parts := [z * powers.pop(name) for name, z in group.items() if name in powers]:
                powers[f"exp({self(sum(parts[1:], parts[0]))})"] = 1
        return powers


class _Quotient(NamedTuple):
    """(top/shift) over a monomial and the powers (f/its own shift)^e of some sums."""

    top: Polynomial
    shift: Shift
    monomial: Shift
    sums: list[tuple[Polynomial, int, Shift]]


def _balanced(quotient: _Quotient, waves: Waves, source: Field) -> _Quotient:
    """With each sum of exponentials centred, so that it is a sum of cosines and sines."""
    top, _, monomial, factors = quotient
    shift, sums = {name: monomial[name] for name in waves.arguments}, []
    for factor, e, middle in waves.balanced([(f, e) for f, e, _ in factors], source):
        shift = {name: power + e * middle.get(name, 0) for name, power in shift.items()}
        scale = 1 / waves.content(factor, middle, source)
        sums.append(((source(factor) * scale).numerator, e, middle))
        top = (source(top) * scale**e).numerator
    rest = {name: power for name, power in monomial.items() if name not in shift}
    return _Quotient(top, shift, rest, sums)


_Slots = tuple[tuple[str, int, int], ...]
"""The generators as they are written in a term: the name, the index, and the power divided by."""
_Factors = tuple[Sequence[str], Sequence[str]]
"""Those above the line, and those below."""


@lru_cache(maxsize=256)
def _slots(functions: Names, constants: Names, *shift: tuple[str, int]) -> _Slots:
    names, lowered = (*functions, *constants), dict(shift)
    return tuple((n, 1 + names.index(n), lowered.get(n, 0)) for n in (*constants, *functions[::-1]))


def _powers(slots: _Slots, exponents: Sequence[int]) -> dict[str, int]:
    return {name: e for name, i, lowered in slots if (e := exponents[i] - lowered)}


def _factors(powers: Mapping[str, int]) -> _Factors:
    above = tuple(power_text(name, e) for name, e in powers.items() if e > 0)
    return above, tuple(power_text(name, -e) for name, e in powers.items() if e < 0)


@lru_cache(maxsize=4096)
def _plain_factors(slots: _Slots, exponents: tuple[int, ...]) -> _Factors:
    """The components of a family share nearly all their monomials."""
    return _factors(_powers(slots, exponents))


def _order(source: Field) -> list[str]:
    return [*source.constants, *reversed(source.functions)]


def _factor(terms: Sequence[str], is_base: bool = True) -> str:
    """A sum as a factor in a product, or as the base of a power."""
    is_call = re.fullmatch(r"\w+\([^()]*\)", terms[0])
    is_bare = len(terms) == 1 and (is_call or not (is_base or terms[0].startswith("-")))
    return terms[0] if is_bare else f"({sum_text(terms)})"
