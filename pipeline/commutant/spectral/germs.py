"""Operators that commute with L, by their symbols at one regular point.

Such an operator starts with a constant times (r·D)ᵐ, so it is zero if its symbol is zero at a point
where r is not. A product of two then needs no product of two functions.
"""

import itertools
import random
from collections.abc import Sequence

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.local.places import free_generators
from commutant.operators.ring import Derivatives, Operator, leibniz
from commutant.polynomials.rings import Polynomial

SEED = 1985


class Germs:
    """The first of the operators is L. Algebraic generators keep their names at the point."""

    def __init__(self, operators: Sequence[Operator]) -> None:
        source = operators[0].field
        needed = [source.derivation_denominator, *(o.symbol.denominator for o in operators)]
        leading = operators[0].leading_coefficient
        needed += [] if leading.is_constant() else [univariate.norm(leading)]
        free = free_generators(source)
        chooser = random.Random(SEED)
        for size in itertools.count():
            self._point: dict[int | str, int] = {i: chooser.randint(0, size) for i in free}
            if all(source(self._at(polynomial)) for polynomial in needed):
                break
        self.field = Field(source.functions, source.constants)
        for index, relation in source.relations.items():
            self.field.impose(source.ring.name(index), self._at(relation))
        # A generator that divides its own derivative, as exp does, stays 0 if it starts there.
        self._resting: dict[int | str, int] = {
            i: 0
            for i in free
            if self._point[i] == 0 and source.derive(source.ring.gen(i)).subs({i: 0}).is_zero()
        }
        self._derivatives: dict[int, _AtPoint] = {}

    def _at(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.subs(self._point) if self._point else polynomial

    def of(self, operator: Operator) -> Operator:
        symbol = operator.symbol
        return Operator(self.field.fraction(*map(self._at, (symbol.numerator, symbol.denominator))))

    def times(self, germ: Operator, operator: Operator) -> Operator:
        """The germ of A∘operator, given that of A."""
        if id(operator) not in self._derivatives:
            self._derivatives[id(operator)] = _AtPoint(operator, self._resting, self)
        return leibniz(germ, self._derivatives[id(operator)])


class _AtPoint:
    """The derivatives of an operator's symbol, at the point."""

    def __init__(self, operator: Operator, resting: dict[int | str, int], germs: Germs) -> None:
        self._operator = operator  # While we hold it, no other object has its id.
        top, bottom = operator.symbol.numerator, operator.symbol.denominator
        if resting:
            top, bottom = top.subs(resting), bottom.subs(resting)
        self._whole = Derivatives(Element(operator.field, top, bottom))
        self._at = germs._at
        self.step, self.denominator = self._at(self._whole.step), self._at(bottom)
        self._known: dict[int, Polynomial] = {}

    def __getitem__(self, k: int) -> Polynomial:
        if k not in self._known:
            self._known[k] = self._at(self._whole[k])
        return self._known[k]

    def ends_before(self, k: int) -> bool:
        return self._whole.ends_before(k)
