"""Elements of a field as text that SymPy, and our own parser, read back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from commutant.algebra.fields import Element
from commutant.algebra.polynomials import Polynomial, primitive, substitute
from commutant.formulas.text import power_text, sum_text, term_text


def call_text(function: str, rate: fmpq) -> str:
    """
    >>> call_text("exp", fmpq(-3, 2))
    'exp(-3*x/2)'
    """
    return f"{function}({term_text(rate, ['x'])})"


@dataclass(frozen=True)
class Printer:
    """Writes elements in the functions that the user wrote. Generators are named by their text."""

    exponentials: Mapping[str, fmpq] = field(default_factory=dict)
    """The rate of each generator whose powers are written as one exp."""
    squares: Mapping[str, Polynomial] = field(default_factory=dict)
    """sinh(x) and its square cosh(x)² − 1, so that a denominator can be written in either."""
    reciprocals: Mapping[str, tuple[str, str, str]] = field(default_factory=dict)
    """cosh(x) with sinh(x), sech(x) and tanh(x), if only the last two were used."""
    scales: Mapping[str, Polynomial] = field(default_factory=dict)
    """The a for a generator that stands for a·η′."""

    def __call__(self, element: Element) -> str:
        return sum_text(self._terms(element))

    def difference(self, first: Element, *others: Element) -> str:
        """The first less the others, with their terms in that order."""
        return sum_text(self._terms(first) + [t for other in others for t in self._terms(-other)])

    def _terms(self, element: Element) -> list[str]:
        source, top, bottom = element.field, element.numerator, element.denominator
        ring, names = source.ring, source.ring.names()
        for name, scale in self.scales.items():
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
        for name, exponent in zip(names, bottom.term_content().monomial(0), strict=True):
            shift[name] += int(exponent)
        order = [*source.constants, *reversed(source.functions)]
        sums = [(f, e) for f, e in factors if len(f) > 1]
        if not sums or top.is_zero():
            return self._expanded(top / unit, order, shift)
        whole = primitive(top)
        number = top.leading_coefficient() / whole.leading_coefficient() / unit
        above = self._expanded(whole, order, {})
        below = [power_text(name, shift[name]) for name in order if shift[name]]
        below += sorted(
            power_text(f"({sum_text(self._expanded(f, order, {}))})", e) for f, e in sums
        )
        if len(above) > 1:
            above = [f"({sum_text(above)})"]
        return [term_text(number, [] if above == ["1"] else above, below)]

    def _expanded(
        self, polynomial: Polynomial, order: Sequence[str], shift: Mapping[str, int]
    ) -> list[str]:
        """The terms of a polynomial, each divided by the monomial `shift`."""
        ring = polynomial.context()
        slots = [(name, ring.variable_to_index(name), shift.get(name, 0)) for name in order]
        terms = []
        for monomial, number in polynomial.terms():
            powers = {name: e for name, i, lowered in slots if (e := int(monomial[i]) - lowered)}
            for cosine, (sine, secant, tangent) in self.reciprocals.items():
                if (odd := powers.get(sine, 0)) >= 0 and powers.get(cosine, 0) + odd <= 0:
                    powers[secant] = -powers.pop(cosine, 0) - odd
                    powers[tangent] = powers.pop(sine, 0)
            for name, rate in self.exponentials.items():
                if name in powers:
                    multiple = powers.pop(name)
                    powers[call_text("exp", rate * multiple)] = 1
            above = [power_text(name, e) for name, e in powers.items() if e > 0]
            below = [power_text(name, -e) for name, e in powers.items() if e < 0]
            terms.append(term_text(number, above, below))
        return terms
