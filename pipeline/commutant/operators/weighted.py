"""One denominator for a whole computation: an element of weight w is a numerator over dʷ."""

from commutant.fields.field import Element
from commutant.operators.normal_form import NormalForm
from commutant.polynomials.rings import Polynomial, lcm


class WeightedRing:
    """The differential ring that the potentials uⱼ generate, with polynomial arithmetic only."""

    def __init__(self, form: NormalForm) -> None:
        field = self._field = form.monic.field
        self.zero, self.one = field.zero.numerator, field.one.numerator
        poles = (
            factor ** -(-exponent // j)
            for j, potential in form.potentials.items()
            for factor, exponent in potential.denominator.factor_squarefree()[1]
        )
        # The derivation is speed·derive/below, so below must divide both d and its derivative.
        speed = form.derivation.leading_coefficient
        below = speed.denominator * field.derivation_denominator
        self._d = lcm([*poles, below**2], field.ring)
        self._outer = speed.numerator * self._d / below
        self._inner = speed.numerator * field.derive(self._d) / below
        self.potentials = {j: u.over(self._d**j) for j, u in form.potentials.items()}

    def reduce(self, value: Polynomial) -> Polynomial:
        return self._field.reduce(value)

    def derive(self, value: Polynomial, weight: int) -> Polynomial:
        return self._field.derive(value) * self._outer - value * (self._inner * weight)

    def element(self, value: Polynomial, weight: int) -> Element:
        return self._field.fraction(value, self._d**weight)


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
