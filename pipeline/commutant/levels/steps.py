"""The choice of the next step on a branch. Any choice is right; these are fast.

Dividing by what cannot vanish comes first, then splitting equations, then the simplest case
distinction, and a solver last.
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
    coefficients_in,
    irreducible_factors,
    variables,
)

FIRST_ROWS = 12
"""The rows to look through for a free step, before a cheap case distinction is made."""
CANDIDATES = 6
"""The divisors that are factored, to choose one."""
LOW_DEGREE = 8
"""Up to this degree, a solver is the fastest way through some equations in two variables."""
SPARE = 3
"""The equations that a solver gets beyond the number of variables."""
LONGEST_DIVISOR = 400
"""The terms of a coefficient that is still worth factoring, to divide by it."""


class _Option(NamedTuple):
    """What can be done where the `divisor` does not vanish."""

    divisor: Polynomial
    then: Callable[[Branch], Branch | None]


class _Move(NamedTuple):
    """`cost` is 1 if the new factors of the divisor are linear, and more by their variables."""

    cost: int
    factors: Sequence[Polynomial]
    then: Callable[[Branch], Branch | None]


def leaves(start: Branch, decompose: Decompose) -> Iterator[Branch]:
    """Branches that cover this one, and have no equation left."""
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
        self._fixed = {used[0] for p in branch.basis if len(used := variables(p)) == 1}

    def children(self) -> Sequence[Branch | None] | None:
        branch, pure = self._branch, list[Polynomial]()
        options = [option for p in branch.basis for option in self._solutions(p)]
        linked, apart, window = {branch.level}, list[SparseRow](), FIRST_ROWS
        for count, row in enumerate(branch.all_rows(), start=1 - len(branch.equations)):
            if row.keys() != {branch.level}:
                # Columns that the last one does not depend on are not worth a case distinction.
                new, apart = list(self._pivots(row)), [*apart, row]
                while near := [other for other in apart if not linked.isdisjoint(other)]:
                    apart = [other for other in apart if linked.isdisjoint(other)]
                    linked.update(*near)
                    options += (option for other in near for option in self._pivots(other))
            elif (equation := branch.without_units(row[branch.level])).is_constant():
                return []
            elif (equation := equation / equation.leading_coefficient()) in pure:
                continue
            else:
                options += (new := list(self._solutions(equation)))
                pure.append(equation)
            for option in new:
                if branch.without_units(option.divisor).is_constant():
                    return [option.then(branch)]
            if (
                pure
                and row.keys() == {branch.level}
                and (children := self._at_once(pure)) is not None
            ):
                return children
            if count >= window:
                window *= 2
                if (move := self._cheapest(options)) and move.cost <= 2:
                    return self._split(move.factors, move.then)
        pure.sort(key=lambda equation: (equation.total_degree(), len(equation)))
        few = pure[: 2 + SPARE]
        if len(few) > SPARE and len(variables(*few)) <= 2 and few[-1].total_degree() <= LOW_DEGREE:
            return self._on_zeros(few)
        if move := self._cheapest(options):
            return self._split(move.factors, move.then)
        if (linear := self._linear_combination(pure)) is not None:
            return [replace(branch, equations=(linear, *branch.equations))]
        few = pure[: len(variables(*pure)) + SPARE]
        return self._on_zeros(self._saturated(few) if len(few) > 1 else few) if few else None

    def _at_once(self, pure: Sequence[Polynomial]) -> Sequence[Branch | None] | None:
        """Split the last equation if it factors, and solve it if it has a single variable."""
        *earlier, equation = pure
        if self._branch.is_fixed(equation):
            return []
        if self._is_nearly_finite(pure):
            basis = self._saturated(pure)
            if basis[0].is_constant() or codimension(basis) == len(variables(*basis, *pure)):
                return self._on_zeros(basis)
        if len(equation) > LONGEST_DIVISOR and earlier:
            return None
        factors = irreducible_factors(equation)
        if factors != [equation]:
            is_new = not any(factor in earlier for factor in factors)
            return self._split(factors, None) if is_new else None
        is_algebraic = len(variables(equation)) == 1 and equation.total_degree() > 1
        return self._on_zeros([equation]) if is_algebraic else None

    def _linear_combination(self, pure: Sequence[Polynomial]) -> Polynomial | None:
        """Two equations that are quadratic in one variable give one that can be solved for it."""
        for first, second in itertools.combinations(
            pure[:SPARE] if not self._branch.basis else (), 2
        ):
            for index in variables(first):
                if first.degrees()[index] == second.degrees()[index] == 2:
                    a, b = (coefficients_in(p, index)[2] for p in (first, second))
                    new = first * (b / a.gcd(b)) - second * (a / a.gcd(b))
                    is_linear = new.degrees()[index] == 1 and new not in self._branch.equations
                    if is_linear and len(new.derivative(index)) <= LONGEST_DIVISOR:
                        return new
        return None

    def _is_nearly_finite(self, pure: Sequence[Polynomial]) -> bool:
        """Whether this is the moment at which a solver has enough equations, and little to do."""
        unknown = set(variables(*pure)) - self._fixed
        if len(pure) != len(unknown) + len(self._branch.equations) + SPARE - 1:
            return False
        plane = [p for p in pure if len(variables(p)) == 2]
        degree = math.prod(p.total_degree() for p in self._branch.basis) if self._fixed else 1
        return degree > 2 or (len(plane) >= 2 and len(variables(*plane)) == 2)

    def _saturated(self, pure: Sequence[Polynomial]) -> list[Polynomial]:
        used = set(variables(*(equations := [*self._branch.basis, *pure])))
        units = [unit for unit in self._branch.units if used.issuperset(variables(unit))]
        return self._decompose.saturate(equations, units)

    def _on_zeros(self, equations: Sequence[Polynomial]) -> list[Branch | None]:
        branch = self._branch
        strata = self._decompose([*branch.basis, *equations])
        return [branch.on(stratum) for stratum in strata if not branch.misses(stratum)]

    def _split(
        self, factors: Sequence[Polynomial], then: Callable[[Branch], Branch | None] | None
    ) -> list[Branch | None]:
        """Where each factor is the first to vanish, and where none does."""
        branch, children = self._branch, list[Branch | None]()
        for factor in sorted(factors, key=lambda f: (f.total_degree(), len(f))):
            if not branch.is_fixed(factor):
                children.append(replace(branch, equations=(factor, *branch.equations)))
            branch = branch.assuming([factor])
        return [*children, then(branch) if then else None]

    def _cheapest(self, options: Iterable[_Option]) -> _Move | None:
        branch, moves = self._branch, list[_Move]()
        known = (remainder(equation, branch.basis) for equation in branch.equations)
        vanishing = [e / e.leading_coefficient() for e in known if not e.is_zero()]
        left = (
            (branch.without_units(o.divisor), o)
            for o in options
            if len(o.divisor) <= LONGEST_DIVISOR
        )
        for divisor, option in sorted(
            left, key=lambda pair: (len(variables(pair[0])), pair[0].total_degree(), len(pair[0]))
        ):
            factors = irreducible_factors(divisor)
            if not any(factor in vanishing for factor in factors):
                new = (f for f in factors if not branch.is_fixed(f))
                cost = max((1 + len(variables(f)) * (f.total_degree() > 1) for f in new), default=0)
                moves.append(_Move(cost, factors, option.then))
                if cost <= 1 or len(moves) == CANDIDATES:
                    break
        return min(moves, key=lambda move: move.cost, default=None)

    def _solutions(self, equation: Polynomial) -> Iterator[_Option]:
        for index, degree in enumerate(equation.degrees()):
            if degree == 1 and index not in self._fixed:
                solved = Solved(index, equation.derivative(index), equation.subs({index: 0}))
                yield _Option(solved.slope, partial(Branch.solving, solved=solved))

    def _pivots(self, row: SparseRow) -> Iterator[_Option]:
        for column in sorted(row.keys() - {self._branch.level}):
            yield _Option(row[column], partial(Branch.eliminating, pivot=row, column=column))
