"""The choice of the next step on a branch. Any choice is right; these are fast.

Dividing by what cannot vanish comes first, then splitting equations, then the simplest case
distinction, and a solver last. See "Level varieties" in docs/mathematics.md.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from commutant import progress
from commutant.levels.branches import Branch, Solved
from commutant.levels.minors import SparseRow
from commutant.polynomials.ideals import Decompose, codimension, remainder
from commutant.polynomials.rings import (
    Polynomial,
    irreducible_factors,
    monic,
    pseudo_remainder,
    variables,
)

FIRST_ROWS = 12
"""The rows to look through for a free step, before a cheap case distinction is made."""
CANDIDATES = 6
"""The divisors that are factored, to choose one."""
LOW_DEGREE = 8
"""Up to this degree, a solver is the fastest way through some equations in two variables."""
CHEAP = 2
"""The cost of a case distinction by linear factors, or by factors in a single variable."""
SPARE = 3
"""The equations that a solver gets beyond the number of variables."""
MANY_SPARE = 9
"""The same as a last resort. Fewer leave spurious curves, and points in vast number fields."""
LONGEST_DIVISOR = 400
"""The terms of a coefficient that is still worth factoring, to divide by it."""


Action = Callable[[Branch], Branch | None]
Children = Sequence[Branch | None]
"""Branches that cover their parent. None stands for one that is empty."""


class _Division(NamedTuple):
    """What can be done where the `divisor` does not vanish."""

    divisor: Polynomial
    then: Action

    def size(self) -> tuple[int, int, int]:
        return len(variables(self.divisor)), self.divisor.total_degree(), len(self.divisor)


class _Distinction(NamedTuple):
    """A case distinction by the factors of a divisor, with what is done where none vanishes.

    `cost` is 1 if the new factors are linear, and more by their variables.
    """

    cost: int
    factors: Sequence[Polynomial]
    then: Action


def leaves(start: Branch, decompose: Decompose) -> Iterator[Branch]:
    """Branches that cover this one, and have no equation left.

    The rows a·c₁ + 1 and c₁ + a can both vanish only where a² = 1.

    >>> start = Branch.of([{1: a, 3: a**0}, {1: a**0, 3: a}], 3, [1])
    >>> sorted(str(leaf.restricted(a)) for leaf in leaves(start, decompose))
    ['-1', '1']
    """
    pending, steps = [start], itertools.count()
    while pending:
        progress.report(f"{next(steps)} steps made, {len(pending)} branches open")
        branch = pending.pop()
        if (children := _Step(branch, decompose).children()) is None:
            yield branch
        else:
            pending += filter(None, children)


class _Step:
    """The cheapest thing to do next on a branch, judged by its first rows."""

    def __init__(self, branch: Branch, decompose: Decompose) -> None:
        self._branch, self._decompose = branch, decompose
        self._algebraic = {used[0] for p in branch.basis if len(used := variables(p)) == 1}
        self._pure: list[Polynomial] = []  # The rows with the last column alone: equations.
        self._divisions = [division for p in branch.basis for division in self._solutions(p)]
        self._linked, self._apart = {branch.level}, list[SparseRow]()

    def children(self) -> Children | None:
        """Read rows until one gives a step. None means that no equation is left."""
        branch, window = self._branch, FIRST_ROWS
        for count, row in enumerate(branch.all_rows(), start=1 - len(branch.equations)):
            if row.keys() == {branch.level}:
                equation = monic(branch.without_units(row[branch.level]))
                if equation in self._pure:
                    continue
                children = self._by_equation(equation)
            else:
                self._link(row)
                children = self._by_unit(self._pivots(row))
            if children is not None:
                return children
            if count >= window:
                window *= 2
                distinction = self._cheapest()
                if distinction and distinction.cost <= CHEAP:
                    return self._split(distinction.factors, distinction.then)
        return self._by_all_rows()

    def _by_equation(self, equation: Polynomial) -> Children | None:
        """What a new equation allows at no cost: to end the branch, to solve, or to factor."""
        if equation.is_constant():
            return []
        solutions = list(self._solutions(equation))
        self._divisions += solutions
        self._pure.append(equation)
        return self._by_unit(solutions) or self._by_factors(self._pure)

    def _by_unit(self, divisions: Iterable[_Division]) -> Children | None:
        """The first division by what cannot vanish, which needs no case distinction."""
        for division in divisions:
            if self._branch.without_units(division.divisor).is_constant():
                return [division.then(self._branch)]
        return None

    def _link(self, row: SparseRow) -> None:
        """Only the columns that rows link to the last one are worth a case distinction."""
        self._apart.append(row)
        while near := [other for other in self._apart if not self._linked.isdisjoint(other)]:
            self._apart = [other for other in self._apart if self._linked.isdisjoint(other)]
            self._linked.update(*near)
            self._divisions += (division for other in near for division in self._pivots(other))

    def _by_all_rows(self) -> Children | None:
        """No row gave a cheap step: distinguish cases at any cost, or else call a solver."""
        pure = sorted(self._pure, key=lambda equation: (equation.total_degree(), len(equation)))
        few = pure[: 2 + SPARE]
        if len(few) > SPARE and len(variables(*few)) <= 2 and few[-1].total_degree() <= LOW_DEGREE:
            return self._on_zeros(few)
        if pure and self._has_distinguished_enough():
            return self._by_solver(pure)
        if distinction := self._cheapest():
            return self._split(distinction.factors, distinction.then)
        if linear := self._linear_combination(pure):
            return [replace(self._branch, equations=(linear, *self._branch.equations))]
        if len(pure) > 1:
            return self._by_solver(pure)
        return self._on_zeros(pure) if pure else None

    def _by_solver(self, pure: Sequence[Polynomial]) -> Children:
        return self._on_zeros(self._saturated(pure[: len(variables(*pure)) + MANY_SPARE]))

    def _has_distinguished_enough(self) -> bool:
        """Whether more divisors vanish on a curve or a surface than its dimension.

        Few points can then be left. But each further row would give one more case.
        """
        basis = self._branch.basis
        divisors = list(filter(None, (remainder(e, basis) for e in self._branch.equations)))
        dimension = len(variables(*basis, *divisors)) - codimension(basis)
        return 0 < dimension < min(len(divisors), 3)

    def _by_factors(self, pure: Sequence[Polynomial]) -> Children | None:
        """Split the last equation if it factors, and solve it if it has a single variable."""
        *earlier, equation = pure
        if self._branch.is_invertible(equation):
            return []
        if self._is_nearly_finite(pure):
            basis = self._saturated(pure)
            if basis[0].is_constant() or codimension(basis) == len(variables(*basis, *pure)):
                return self._on_zeros(basis)
        if len(equation) > LONGEST_DIVISOR and earlier:
            return None
        factors = irreducible_factors(equation)
        if any(factor in earlier for factor in factors):
            self._pure.pop()  # It says nothing new.
            return None
        if factors != [equation]:
            return self._split(factors, None)
        is_algebraic = len(variables(equation)) == 1 and equation.total_degree() > 1
        return self._on_zeros([equation]) if is_algebraic else None

    def _linear_combination(self, pure: Sequence[Polynomial]) -> Polynomial | None:
        """An equation that is quadratic in a variable leaves another linear in it."""
        smallest = () if self._branch.basis else pure[:SPARE]
        for first, second in itertools.combinations(smallest, 2):
            for index in variables(first):
                if first.degrees()[index] == 2 <= second.degrees()[index] <= 3:
                    new = pseudo_remainder(second, first, index)
                    is_linear = new.degrees()[index] == 1 and new not in self._branch.equations
                    if is_linear and len(new.derivative(index)) <= LONGEST_DIVISOR:
                        return new
        return None

    def _is_nearly_finite(self, pure: Sequence[Polynomial]) -> bool:
        """Whether this is the moment at which a solver has enough equations, and little to do."""
        unknown = set(variables(*pure)) - self._algebraic
        assumed = min(len(self._branch.equations), SPARE)
        if len(pure) != len(unknown) + assumed + SPARE - 1:
            return False
        plane = [p for p in pure if len(variables(p)) == 2]
        degree = math.prod(p.total_degree() for p in self._branch.basis) if self._algebraic else 1
        return degree > 2 or (len(plane) >= 2 and len(variables(*plane)) == 2)

    def _saturated(self, pure: Sequence[Polynomial]) -> list[Polynomial]:
        used = set(variables(*(equations := [*self._branch.basis, *pure])))
        units = [unit for unit in self._branch.units if used.issuperset(variables(unit))]
        return self._decompose.saturate(equations, units)

    def _on_zeros(self, equations: Sequence[Polynomial]) -> Children:
        branch = self._branch
        strata = self._decompose([*branch.basis, *equations])
        return [branch.on(stratum) for stratum in strata if not branch.misses(stratum)]

    def _split(self, factors: Sequence[Polynomial], then: Action | None) -> Children:
        """Where each factor is the first to vanish, and where none does."""
        branch, children = self._branch, list[Branch | None]()
        for factor in sorted(factors, key=lambda f: (f.total_degree(), len(f))):
            if not branch.is_invertible(factor):
                children.append(replace(branch, equations=(factor, *branch.equations)))
            branch = branch.assuming([factor])
        return [*children, then(branch) if then else None]

    def _cheapest(self) -> _Distinction | None:
        """The best case distinction among those by the simplest divisors seen so far."""
        branch, found = self._branch, list[_Distinction]()
        known = (remainder(equation, branch.basis) for equation in branch.equations)
        vanishing = [monic(equation) for equation in known if equation]
        short = (d for d in self._divisions if len(d.divisor) <= LONGEST_DIVISOR)
        divisions = [_Division(branch.without_units(d.divisor), d.then) for d in short]
        for divisor, then in sorted(divisions, key=_Division.size):
            factors = irreducible_factors(divisor)
            if not any(factor in vanishing for factor in factors):
                new = (f for f in factors if not branch.is_invertible(f))
                cost = max((1 + len(variables(f)) * (f.total_degree() > 1) for f in new), default=0)
                found.append(_Distinction(cost, factors, then))
                if cost <= 1 or len(found) == CANDIDATES:
                    break
        return min(found, key=lambda distinction: distinction.cost, default=None)

    def _solutions(self, equation: Polynomial) -> Iterator[_Division]:
        for index, degree in enumerate(equation.degrees()):
            if degree == 1 and index not in self._algebraic:
                solved = Solved(index, equation.derivative(index), equation.subs({index: 0}))
                yield _Division(solved.slope, partial(Branch.solving, solved=solved))

    def _pivots(self, row: SparseRow) -> Iterator[_Division]:
        for column in sorted(row.keys() - {self._branch.level}):
            yield _Division(row[column], partial(Branch.eliminating, pivot=row, column=column))
