"""One denominator for a whole computation: an element of weight w is a numerator over dʷ."""

import contextlib
from collections.abc import Iterator

from flint.utils.flint_exceptions import DomainError

from commutant.fields.field import Element, Field
from commutant.operators.normal_form import NormalForm
from commutant.polynomials.rings import Polynomial, coefficients_in, lcm, monic, variables


class WeightedRing:
    """The differential ring that the potentials uⱼ generate, with polynomial arithmetic only."""

    def __init__(self, form: NormalForm) -> None:
        field = self.field = form.monic.field
        self.zero, self.one = field.zero.numerator, field.one.numerator
        self.xi = field.ring.gen(0)
        """In an operator, this stands for d·∂."""
        poles = (
            factor ** -(-exponent // j)
            for j, potential in form.potentials.items()
            for factor, exponent in potential.denominator.factor_squarefree()[1]
        )
        # The derivation is speed·derive/below, so below must divide both d and its derivative.
        speed = form.derivation.leading_coefficient
        below = speed.denominator * field.derivation_denominator
        self.d, self._has_root = lcm([*poles, below**2], field.ring), False
        self.potentials = {j: u.over(self.d**j) for j, u in form.potentials.items()}
        for smaller in _with_square_root(self.d / below**2, field):
            scale = field(smaller * below**2)
            potentials = {j: u * scale**j for j, u in form.potentials.items()}
            if all(u.denominator.is_one() for u in potentials.values()):
                self.d, self._has_root = scale.numerator, True
                self.potentials = {j: u.numerator for j, u in potentials.items()}
                break
        base = self.reduce(self.d**2) if self._has_root else self.d
        self._unit = base.leading_coefficient()
        self._factors = [(monic(factor), e) for factor, e in base.factor()[1]]
        self.outer = speed.numerator * self.d / below
        self.inner = speed.numerator * field.derive(self.d) / below

    @property
    def has_algebraic_constant(self) -> bool:
        """In d, as only the field of an ansatz allows."""
        algebraic = self.field.relations.keys() & set(variables(self.d))
        return max(algebraic, default=0) > len(self.field.functions)

    def reduce(self, value: Polynomial) -> Polynomial:
        return self.field.reduce(value)

    def derive(self, value: Polynomial, weight: int) -> Polynomial:
        slope = self.field.derive(value)
        slope = slope if self.outer.is_one() else slope * self.outer
        return slope - value * (self.inner * weight) if self.inner else slope

    def derive_coefficients(self, symbol: Polynomial, weight: int) -> Polynomial:
        """The same for an operator, in which the coefficient of ξᵏ is over dʷ⁻ᵏ."""
        slope = self.derive(symbol, weight)
        return slope + symbol.derivative(0) * (self.xi * self.inner) if self.inner else slope

    def element(self, value: Polynomial, weight: int) -> Element:
        if self._has_root:  # Then d² is free of it.
            value, weight = value * self.d ** (weight % 2), (weight + 1) // 2
        numerator, denominator = self.reduce(value), self.one
        # For six moving poles up to level 7, gcds with dʷ take 1.5 s, and trial division 0.3 s.
        for factor, multiplicity in self._factors if numerator else ():
            left = multiplicity * weight
            with contextlib.suppress(DomainError):  # The division is not exact.
                while left:
                    numerator, left = numerator / factor, left - 1
            denominator *= factor**left
        return Element(self.field, numerator / self._unit**weight, denominator)


def _with_square_root(poles: Polynomial, field: Field) -> Iterator[Polynomial]:
    """The polynomial with a generator y for the factors that it shares with y², if that is smaller.

    A zero of y is a double one of y². For Treibich and Verdier's potentials, d = ℘′ halves every
    degree.
    """
    cut = len(field.functions) + 1
    for index, relation in field.relations.items():
        constant, *others = coefficients_in(relation, index)
        is_free = field.relations.keys().isdisjoint(variables(poles, constant))
        if index < cut and is_free and others == [field.zero.numerator, field.one.numerator]:
            shared = poles.gcd(constant)
            if 2 * sum(shared.degrees()[:cut]) > sum(constant.degrees()[:cut]):
                yield poles / shared * field.ring.gen(index)


class Fractions:
    """The same ring with each element in lowest terms."""

    # With p = k² + l + 1 and c⁴ = k·p³, [B₁₃, L] for L = D³ + (c/p)³·℘·D + (c/p)²·℘′ takes 0.21 s
    # here, and 0.46 s in `WeightedRing`. For solitons that one is four times as fast.

    def __init__(self, form: NormalForm) -> None:
        self.zero, self.one = form.monic.field.zero, form.monic.field.one
        self.potentials, self._speed = form.potentials, form.derivation.leading_coefficient

    @staticmethod
    def suit(form: NormalForm) -> bool:
        """Algebraic constants over a denominator have products over far less than its powers."""
        field = form.monic.field
        factors = (f for u in form.potentials.values() for f, _ in u.denominator.factor()[1])
        is_algebraic = max(field.relations, default=0) > len(field.functions)
        return is_algebraic and any(len(f) > 1 and field(f).is_constant() for f in factors)

    def reduce(self, value: Element) -> Element:
        return value

    def derive(self, value: Element, weight: int) -> Element:
        return value.derivative() * self._speed

    def element(self, value: Element, weight: int) -> Element:
        return value
