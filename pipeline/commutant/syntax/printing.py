"""Elements of a field as text that SymPy, and our own parser, read back."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq, fmpz

from commutant.algebra.fields import Element
from commutant.algebra.polynomials import Polynomial, Ring, primitive, substitute

LONGEST_SUM = 400
"""Python's compiler, which SymPy reads with, overflows on long sums. So they are bracketed."""


def call_text(function: str, rate: fmpq) -> str:
    """
    >>> call_text("exp", fmpq(-3, 2))
    'exp(-3*x/2)'
    """
    return f"{function}({term_text(rate, ['x'])})"


def power_text(base: str, exponent: int) -> str:
    return base if exponent == 1 else f"{base}**{exponent}"


def term_text(number: fmpq, above: Sequence[str], below: Sequence[str] = ()) -> str:
    top = "*".join(above if above and abs(number.p) == 1 else [str(abs(number.p)), *above])
    bottom = below if number.q == 1 else [str(number.q), *below]
    if len(bottom) > 1:
        top += f"/({'*'.join(bottom)})"
    elif bottom:
        top += f"/{bottom[0]}"
    return "-" + top if number < 0 else top


def sum_text(terms: Sequence[str]) -> str:
    if len(terms) > LONGEST_SUM:
        starts = range(0, len(terms), LONGEST_SUM)
        return sum_text([f"({sum_text(terms[i : i + LONGEST_SUM])})" for i in starts])
    return " + ".join(terms).replace("+ -", "- ") or "0"


def euler_text(coefficients: Sequence[fmpz]) -> list[str]:
    """The coefficients of Σ bₖ xᵏ⁻ᵐ Dᵏ, as `Printer` writes them but many times faster."""
    m = len(coefficients) - 1
    return [
        f"{b}/{power_text('x', m - k)}" if b and k < m else str(b)
        for k, b in enumerate(coefficients)
    ]


def flint_text(polynomial: Polynomial) -> str:
    """A polynomial in very many variables, for which FLINT's own printer is much faster."""
    text = re.sub(r"(\d+)/(\d+)\*(\S+)", r"\1*\3/\2", str(polynomial).replace("^", "**"))
    return sum_text(re.sub(r"(?<![\w*])1\*", "", text).replace(" - ", " + -").split(" + "))


def polynomial_text(polynomial: Polynomial) -> str:
    names = polynomial.context().names()
    return sum_text(
        [
            term_text(c, [power_text(name, e) for name, e in zip(names, m, strict=True) if e])
            for m, c in polynomial.terms()
        ]
    )


def read_polynomial(text: str, ring: Ring) -> Polynomial:
    """The inverse of the two functions above, by FLINT's parser."""
    return Polynomial(text.replace("**", "^"), ring)


def equation_texts(polynomials: Iterable[Polynomial]) -> list[str]:
    return [polynomial_text(primitive(polynomial)) for polynomial in polynomials]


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


def operator_text(coefficients: Sequence[str]) -> str:
    """An operator as a user would type it.

    >>> operator_text(["12/x**3", "a - 6/x**2", "0", "1"])
    'D^3 + (a - 6/x^2)*D + 12/x^3'
    """
    terms = []
    for order, text in reversed(list(enumerate(coefficients))):
        derivation = power_text("D", order)
        if order and text in ("1", "-1"):
            terms.append(text[:-1] + derivation)
        elif order and text != "0":
            terms.append(f"({text})*{derivation}" if _is_sum(text) else f"{text}*{derivation}")
        elif text != "0":
            terms.append(text)
    return sum_text(terms).replace("**", "^")


def _is_sum(text: str) -> bool:
    """Spaces stand only around the signs of a sum."""
    depth = 0
    for piece in text.split(" ")[:-1]:
        if (depth := depth + piece.count("(") - piece.count(")")) == 0:
            return True
    return False
