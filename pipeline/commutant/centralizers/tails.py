"""Linear algebra on the tails of the Bⱼ, which are all constant for an operator that commutes."""

from functools import cached_property

from commutant.fields.field import Element
from commutant.fields.linear import Vector, add_multiple
from commutant.operators.root import Root
from commutant.operators.weighted import WeightedRing
from commutant.polynomials.rings import Polynomial


class _Column:
    """A numerator over a power of d, and the constants cⱼ of the combination that it belongs to."""

    def __init__(self, value: Element, constants: Vector) -> None:
        self.value, self.constants = value, constants
        cut = 1 + len(value.field.functions)
        self.monomial = tuple(map(int, value.numerator.monomial(0)[:cut])) if value else ()
        """The highest in the functions."""

    @cached_property
    def leading(self) -> Element:
        """The constant that the highest monomial is multiplied by."""
        field = self.value.field
        term = field.ring.term(1, (*self.monomial, *[0] * len(field.constants)))
        return field.in_lowest_terms(self.value.numerator // term, self.value.denominator)

    @cached_property
    def opposite_inverse(self) -> Element:
        return -1 / self.leading


class Tail:
    """The derivatives of the coefficients of z⁻ᵏ, for one k, of some Σ cⱼBⱼ of rising orders.

    Reduced monomials are independent over the constants. So columns with distinct highest
    monomials are independent, and a new one depends on them just when it reduces to zero.
    """

    def __init__(self, root: Root[Polynomial], ring: WeightedRing, k: int) -> None:
        self._root, self._ring, self._k = root, ring, k
        self._pivots: dict[tuple[int, ...], _Column] = {}
        self._order = 0
        """The order whose denominator the pivots have."""

    def made_constant(self, flag: Vector) -> Vector | None:
        """The flag plus such multiples of the kept ones that this is constant. Or else keep it."""
        ring, m, total = self._ring, max(flag), self._ring.field.zero
        for j, c in flag.items():
            slope = ring.derive(self._root.tail(j, j + self._k), j + self._k)
            total += c * ring.field.fraction(slope * ring.d ** (m - j), ring.one)
        if total and not ring.d.is_one():
            self._raise_to(m)
        return self._insert(_Column(total, flag))

    def _raise_to(self, m: int) -> None:
        factor = self._ring.field(self._ring.d ** (m - self._order))
        pivots, self._pivots, self._order = self._pivots, {}, m
        for pivot in pivots.values():  # The relations of the field can change which is highest.
            self._insert(_Column(pivot.value * factor, pivot.constants))

    def _insert(self, column: _Column) -> Vector | None:
        """The constants with which it reduces to zero, or else what is left becomes a pivot."""
        while column.value:
            if (pivot := self._pivots.setdefault(column.monomial, column)) is column:
                return None
            factor = column.leading * pivot.opposite_inverse
            constants = add_multiple(column.constants, factor, pivot.constants)
            column = _Column(column.value + factor * pivot.value, constants)
        return column.constants
