"""The operator Bₘ + Σ cⱼBⱼ that commutes with L, by elimination among the commutators [Bⱼ, L]."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from commutant.errors import CheckError
from commutant.fields.field import Element
from commutant.fields.linear import Vector, add_multiple
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator, combination
from commutant.operators.systems import constant_solution
from commutant.operators.weighted_operators import WeightedOperator, WeightedOperators
from commutant.polynomials.rings import horner, lcm

Found = tuple[Operator, dict[int, Element]]
"""G = Bₘ + Σ cⱼBⱼ, and the non-zero cⱼ."""


class Flags:
    """Finds the element of one order after another. Each is checked by its commutator with L."""

    def __init__(self, form: NormalForm) -> None:
        self._form = form

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        return Hierarchy(self._form)

    @cached_property
    def _echelon(self) -> _Echelon:
        return _Echelon(self._hierarchy)

    def element(self, m: int, gaps: Sequence[int]) -> Found | None:
        """The one of order m, if any, given all the lower orders that no such operator has."""
        is_weighted = isinstance(self._hierarchy.operators, WeightedOperators)
        solve = self._weighted if is_weighted else self._in_lowest_terms
        if (solution := solve([*gaps, m])) is None:
            return None
        flag, found, commutes = solution
        if found.order != m or not commutes:
            raise CheckError(f"the operator found at order {m} does not commute with L")
        return found, {j: flag[j] for j in sorted(flag) if j != m}

    def _in_lowest_terms(self, orders: list[int]) -> tuple[Vector, Operator, bool] | None:
        """The paper's way, for the operators that have no `WeightedOperators`."""
        hierarchy, field = self._hierarchy, self._form.monic.field
        if not (constants := constant_solution(list(map(hierarchy.commutator, orders)), field)):
            return None
        flag = {j: c for j, c in zip(orders, constants, strict=True) if c}
        found = combination(((c, hierarchy.almost_commuting(j)) for j, c in flag.items()), field)
        return flag, found, found.commutes_with(self._form.monic)

    def _weighted(self, orders: list[int]) -> tuple[Vector, Operator, bool] | None:
        if (flag := self._echelon.first_relation(orders)) is None:
            return None
        operators, m = self._hierarchy.operators, max(flag)
        ring, field = operators.ring, operators.ring.field
        common = lcm((c.denominator for c in flag.values()), field.ring)
        terms = {j: c.over(common) * self._hierarchy.basis(j).symbol for j, c in flag.items()}
        symbol = horner([terms.get(j) for j in range(m, min(flag) - 1, -1)], ring.d)
        multiple = WeightedOperator(ring, ring.reduce(symbol), m)
        found = operators.in_lowest_terms(multiple)
        found = found if common.is_one() else found.scaled(1 / field(common))
        if self._form.is_plain:
            return flag, found, not multiple.commutator(operators.monic).symbol
        return flag, found, found.commutes_with(self._form.monic)  # That checks ∂ = r·D + w too.


class _Column:
    """The numerator of Σ cⱼ[Bⱼ, L] over a power of d, with the constants cⱼ."""

    def __init__(self, value: Element, constants: Vector) -> None:
        self.value, self.constants = value, constants
        cut = 1 + len(value.field.functions)
        self.monomial = tuple(map(int, value.numerator.monomial(0)[:cut])) if value else ()
        """The highest in ξ and the functions."""

    @cached_property
    def leading(self) -> Element:
        """The constant that the highest monomial is multiplied by."""
        field = self.value.field
        term = field.ring.term(1, (*self.monomial, *[0] * len(field.constants)))
        return field.fraction(self.value.numerator // term, self.value.denominator)

    @cached_property
    def opposite_inverse(self) -> Element:
        return -1 / self.leading


class _Echelon:
    """Solves the paper's Build_system, which gains a column from each order to the next.

    Reduced monomials are independent over the constants. So columns with distinct highest
    monomials are independent, and a new one depends on them just when it reduces to zero.
    """

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy, self._ring = hierarchy, hierarchy.operators.ring
        self._pivots: dict[tuple[int, ...], _Column] = {}
        self._last = 0
        """The order of the last column."""
        self._over = 0
        """The order whose denominator the pivots have."""

    def first_relation(self, orders: Sequence[int]) -> Vector | None:
        """The constants of the first new column that depends on the independent ones before it."""
        field = self._ring.field
        for m in (m for m in orders if m > self._last):
            self._last = m
            if value := field(self._hierarchy.bracket(m).symbol):
                self._raise_to(m)
            if relation := self._insert(_Column(value, {m: field.one})):
                return relation
        return None

    def _raise_to(self, m: int) -> None:
        if not self._ring.d.is_one():
            factor = self._ring.field(self._ring.d ** (m - self._over))
            pivots, self._pivots, self._over = self._pivots, {}, m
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
