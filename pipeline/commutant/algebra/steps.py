"""The choice of the next step on a branch. Any choice is right; these are fast.

Dividing by what cannot vanish comes first, then splitting equations, then the simplest case
distinction, then resultants, and a solver last.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

from commutant import progress
from commutant.algebra.branches import Branch, Solved
from commutant.algebra.ideals import Decompose, remainder
from commutant.algebra.minors import SparseRow
from commutant.algebra.polynomials import (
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
        move = self._cheapest(options)
        if (
            not (move and move.cost <= 1)
            and (children := self._by_resultants(pure, move)) is not None
        ):
            return children
        if move:
            return self._split(move.factors, move.then)
        if (linear := self._linear_combination(pure)) is not None:
            return [replace(branch, equations=(linear, *branch.equations))]
        return self._on_zeros(pure[: len(variables(*pure)) + SPARE]) if pure else None

    def _at_once(self, pure: Sequence[Polynomial]) -> Sequence[Branch | None] | None:
        """Split the last equation if it factors, and solve it if it has a single variable."""
        *earlier, equation = pure
        if self._branch.is_fixed(equation):
            return []
        if len(equation) > LONGEST_DIVISOR and earlier:
            return None
        factors = irreducible_factors(equation)
        if factors != [equation]:
            is_new = not any(factor in earlier for factor in factors)
            return self._split(factors, None) if is_new else None
        is_algebraic = len(variables(equation)) == 1 and equation.total_degree() > 1
        return self._on_zeros([equation]) if is_algebraic else None

    def _by_resultants(
        self, pure: Sequence[Polynomial], move: _Move | None
    ) -> Sequence[Branch | None] | None:
        """Eliminate a variable from a few equations, where that leaves equations in one.

        Two resultants share only the factors that matter. One is used if nothing else can be done.
        """
        known = sorted([*self._branch.basis, *pure], key=lambda p: (len(variables(p)), len(p)))
        for first in known[:FIRST_ROWS]:
            used = set(variables(first))
            index = min(sorted(used), key=lambda i: (i in self._fixed, first.degrees()[i]))
            others = [
                p
                for p in known
                if p is not first and index in variables(p) and used.issuperset(variables(p))
            ]
            is_small = len(used) == 2 or (len(used) == 3 and first.degrees()[index] <= 3)
            if not is_small or len(others) < (2 if move else 1) or index in self._fixed:
                continue
            resultants = (first.resultant(other, index) for other in others[:3])
            rests = (remainder(resultant, self._branch.basis) for resultant in resultants)
            common = next(rests) if used & self._fixed else reduce(Polynomial.gcd, rests)
            common = self._branch.without_units(common)
            factors = [] if common.is_zero() else irreducible_factors(common)
            is_new = not any(
                remainder(f, self._branch.basis).is_zero() or f in pure for f in factors
            )
            if is_new and not common.is_zero() and all(len(variables(f)) == 1 for f in factors):
                return self._split(factors, None)
        return None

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

    def _on_zeros(self, equations: Sequence[Polynomial]) -> list[Branch | None]:
        branch = self._branch
        return [branch.on(stratum) for stratum in self._decompose([*branch.basis, *equations])]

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
