"""Irreducible varieties, in the triangular form that elimination gives them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from commutant.completeness.unknowns import Polynomial, normal_form, replaced, used


@dataclass(frozen=True)
class Pivot:
    """The variable at `index` is top/bottom, and `bottom` does not vanish."""

    index: int
    top: Polynomial
    bottom: Polynomial

    @classmethod
    def of(cls, equation: Polynomial, index: int) -> Pivot:
        """From an equation of degree 1 in the variable."""
        return cls(index, -equation.subs({index: 0}), equation.derivative(index))

    def equation(self) -> Polynomial:
        return self.bottom * self.top.context().gen(self.index) - self.top

    def eliminate(self, polynomial: Polynomial) -> Polynomial:
        """Its value there, times a power of `bottom`."""
        if polynomial.degrees()[self.index] < 1:
            return polynomial
        variable = polynomial.context().gen(self.index)
        coefficients = []
        while not polynomial.is_zero():
            polynomial, coefficient = divmod(polynomial, variable)
            coefficients.append(coefficient)
        total = coefficients.pop()
        for k, coefficient in enumerate(reversed(coefficients), start=1):
            total = total * self.top + coefficient * self.bottom**k
        return total


@dataclass(frozen=True)
class Branch:
    """Some variables have `values`, and others are `pivots`. The rest obey a prime ideal.

    `basis` is its Gröbner basis. No pivot has a variable with a value in it, or an earlier pivot.
    Where one of the `units` vanishes, other branches are responsible.
    """

    values: Mapping[int, Polynomial] = field(default_factory=dict)
    pivots: Sequence[Pivot] = ()
    basis: Sequence[Polynomial] = ()
    units: Sequence[Polynomial] = ()

    @cached_property
    def algebraic(self) -> set[int]:
        """The variables of the basis, if it has finitely many zeros in them."""
        leading = (used(p.context().term(1, p.monomial(0))) for p in self.basis)
        powers = {min(variables) for variables in leading if len(variables) == 1}
        return powers if powers == used(*self.basis) else set()

    def is_number(self, polynomial: Polynomial) -> bool:
        """Whether it is plainly an algebraic number, which is 0 everywhere or nowhere."""
        return bool(polynomial.is_constant() or (self.basis and used(polynomial) <= self.algebraic))

    def simplify(self, polynomial: Polynomial) -> Polynomial:
        """The same function on the branch."""
        return normal_form(replaced(polynomial, self.values), self.basis)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The function times a unit. It is 0 just when the polynomial vanishes on the branch."""
        polynomial = self.simplify(polynomial)
        for pivot in self.pivots:
            polynomial = normal_form(pivot.eliminate(polynomial), self.basis)
        return polynomial

    def satisfies(self, equations: Iterable[Polynomial]) -> bool:
        return all(self.reduce(equation).is_zero() for equation in equations)

    def equations(self) -> list[Polynomial]:
        """They define the branch where no unit vanishes."""
        solved = [value.context().gen(i) - value for i, value in self.values.items()]
        return [*solved, *(pivot.equation() for pivot in self.pivots), *self.basis]

    def with_values(self, solved: Mapping[int, Polynomial]) -> Branch:
        earlier = {index: replaced(value, solved) for index, value in self.values.items()}
        pivots = [
            Pivot(p.index, replaced(p.top, solved), replaced(p.bottom, solved)) for p in self.pivots
        ]
        units = [replaced(unit, solved) for unit in self.units]
        return replace(self, values={**earlier, **solved}, pivots=pivots, units=units)

    def with_pivot(self, pivot: Pivot) -> Branch:
        units = [pivot.eliminate(unit) for unit in (*self.units, pivot.bottom)]
        return replace(self, pivots=[*self.pivots, pivot], units=units)
