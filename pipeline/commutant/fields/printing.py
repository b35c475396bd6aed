"""Elements of a field as text that SymPy, and our own parser, read back."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.fields.waves import Shift, Waves
from commutant.formulas.text import power_text, sum_text, term_text
from commutant.polynomials.rings import Polynomial, primitive, substitute

Names = tuple[str, ...]
_ROOT = re.compile(r"sqrt\(|.*\*\*\(1/\d+\)$")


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

    def __call__(self, element: Element) -> str:
        return sum_text(self._terms(element))

    def difference(self, first: Element, *others: Element) -> str:
        """The first less the others, with their terms in that order."""
        return sum_text(self._terms(first) + [t for other in others for t in self._terms(-other)])

    def _terms(self, element: Element) -> list[str]:
        source, top, bottom = element.field, element.numerator, element.denominator
        if top.is_zero():
            return []
        if bottom.is_one() and not (self.scales or self.waves or _common_roots(top, source)):
            return self._monomials(top, source, {}, [])
        if (value := element.rational()) is not None:
            return [term_text(value, [])]
        ring, names = source.ring, source.ring.names()
        for name, scale in reversed(list(self.scales.items())):
            if name in names:
                index = source.index(name)
                top = substitute(top, {index: ring.gen(index) * scale.project_to_context(ring)})
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
        shift = dict.fromkeys(names, 0)
        for name, square in self.squares.items():
            while (
                name in names and (bottom % (square := square.project_to_context(ring))).is_zero()
            ):
                bottom, shift[name] = bottom / square, shift[name] + 2
        unit, factors = bottom.factor() if len(bottom) > 1 else (bottom.coefficient(0), [])
        if not bottom.is_one():
            for name, exponent in zip(names, bottom.term_content().monomial(0), strict=True):
                shift[name] += int(exponent)
        sums: list[tuple[Polynomial, int, Shift]] = [(f, e, {}) for f, e in factors if len(f) > 1]
        folded: Shift = {}
        if waves := self._waves_in(source):
            folded = {name: shift.pop(name) for name in waves.arguments}
            sums = waves.balanced([(f, e) for f, e, _ in sums], source)
            for k, (f, e, middle) in enumerate(sums):
                folded = {name: power + e * middle.get(name, 0) for name, power in folded.items()}
                content = 1 / waves.content(f, middle, source)
                sums[k] = (source(f) * content).numerator, e, middle
                top = (source(top) * content**e).numerator
        outside = _common_roots(top, source)
        if not (sums or outside) or top.is_zero():
            return self._expanded(top / unit, source, shift | folded)
        top /= math.prod(ring.gen(source.index(name)) ** e for name, e in outside.items())
        whole = primitive(top)
        if waves and (size := waves.content(whole, folded, source).rational()):
            whole /= size
        number = top.leading_coefficient() / whole.leading_coefficient() / unit
        above = self._expanded(whole, source, folded)
        below = [power_text(name, shift[name]) for name in _order(source) if shift.get(name)]
        below += sorted(power_text(_factor(self._expanded(f, source, s)), e) for f, e, s in sums)
        above = [] if above == ["1"] else [_factor(above, False)]
        return [term_text(number, above + [power_text(*pair) for pair in outside.items()], below)]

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


def _common_roots(polynomial: Polynomial, source: Field) -> dict[str, int]:
    """The roots of functions that stand in each of several terms."""
    if len(polynomial) < 2 or not (roots := _roots(source.functions)):
        return {}
    common = polynomial.term_content().monomial(0)
    return {name: int(e) for name in roots if (e := common[source.index(name)])}


@lru_cache(maxsize=64)
def _roots(functions: Names) -> list[str]:
    return list(filter(_ROOT.match, functions))


def _order(source: Field) -> list[str]:
    return [*source.constants, *reversed(source.functions)]


def _factor(terms: Sequence[str], is_base: bool = True) -> str:
    """A sum as a factor in a product, or as the base of a power."""
    is_call = re.fullmatch(r"\w+\([^()]*\)", terms[0])
    is_bare = len(terms) == 1 and (is_call or not (is_base or terms[0].startswith("-")))
    return terms[0] if is_bare else f"({sum_text(terms)})"
