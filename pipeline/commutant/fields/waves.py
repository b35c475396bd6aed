"""Polynomials in several exponentials as sums of cosines and sines, if the user wrote those."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from flint import fmpq
from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.polynomials.rings import Polynomial

Shift = dict[str, int]
"""The exponents of a monomial that a polynomial is divided by."""


class Waves(Struct, frozen=True):
    """Each generator is exp(argument), or with a `unit` i it is exp(i·argument)."""

    arguments: Mapping[str, Element]
    unit: Element | None = None

    def split(
        self, polynomial: Polynomial, shift: Mapping[str, int], field: Field
    ) -> list[tuple[str, Element | None, Polynomial]]:
        """Each function and argument, with its coefficient. The term without one has None."""
        slots = {name: field.index(name) for name in self.arguments}
        terms: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for monomial, number in polynomial.terms():
            multiples = tuple(int(monomial[i]) - shift.get(name, 0) for name, i in slots.items())
            rest = tuple(0 if i in slots.values() else e for i, e in enumerate(monomial))
            terms[multiples][rest] = number
        even, odd = ("cos", "sin") if self.unit else ("cosh", "sinh")
        unit = field.convert(self.unit).numerator if self.unit else field.one.numerator
        found: list[tuple[str, Element | None, Polynomial]] = []
        for multiples in sorted({max(v, _opposite(v)) for v in terms}, reverse=True):
            up, down = (field.ring.from_dict(terms[v]) for v in (multiples, _opposite(multiples)))
            if not any(multiples):
                found.append(("", None, up))
                continue
            first, *others = (
                z * k for z, k in zip(self.arguments.values(), multiples, strict=True)
            )
            z = sum(others, first)
            found += [(even, z, up + down), (odd, z, field.reduce((up - down) * unit))]
        return [term for term in found if not term[2].is_zero()]

    def content(self, polynomial: Polynomial, shift: Shift, field: Field) -> Element:
        """The number, real or imaginary, that all those coefficients are multiples of."""
        parts = [part for _, _, part in self.split(polynomial, shift, field)]
        numbers = [number for part in parts for number in part.coeffs()]
        size = fmpq(math.gcd(*(int(c.p) for c in numbers)), math.lcm(*(int(c.q) for c in numbers)))
        content = field(size if numbers[0] > 0 else -size)
        if self.unit and all("I" in field(part.term_content()).names() for part in parts):
            return content * field.generator("I")
        return content

    def balanced(
        self, factors: Sequence[tuple[Polynomial, int]], field: Field
    ) -> list[tuple[Polynomial, int, Shift]]:
        """The factors of each multiplicity as one, with the monomial in the middle of its terms."""
        slots = {name: field.index(name) for name in self.arguments}
        products, plain = dict[int, Polynomial](), list[tuple[Polynomial, int, Shift]]()
        for factor, exponent in factors:
            if any(factor.degrees()[i] for i in slots.values()):
                products[exponent] = factor * products.get(exponent, 1)
            else:
                plain.append((factor, exponent, {}))
        return plain + [
            (product, exponent, {name: int(product.degrees()[i]) // 2 for name, i in slots.items()})
            for exponent, product in products.items()
        ]


def _opposite(multiples: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(-k for k in multiples)
