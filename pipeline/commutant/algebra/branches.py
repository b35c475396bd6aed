"""Gaussian elimination with case distinctions, on the columns and on the parameters alike.

A branch has some factors that do not vanish on it. It divides by them, to eliminate a column or to
solve for a parameter. Where a factor does vanish is another branch, with one equation more.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import NamedTuple

from flint import fmpq

from commutant import progress
from commutant.algebra.ideals import Decompose, Stratum, remainder
from commutant.algebra.minors import SparseRow
from commutant.algebra.polynomials import (
    Polynomial,
    coefficients_in,
    constant_value,
    irreducible_factors,
    variables,
)

FIRST_ROWS = 12
CANDIDATES = 6
LOW_DEGREE = 8
"""Up to this degree, a solver is the fastest way through some equations in two variables."""
SPARE = 3
"""The equations that a solver gets beyond the number of variables."""
LONGEST_DIVISOR = 400
"""The terms of a coefficient that is still worth factoring, to divide by it."""


class _Rows:
    """Rows that are worked out from those of the parent when first asked for.

    Most branches end after their few smallest rows.
    """

    def __init__(self, count: int, make: Callable[[int], SparseRow]) -> None:
        self.count, self._make, self._known = count, make, dict[int, SparseRow]()

    def __getitem__(self, index: int) -> SparseRow:
        if index not in self._known:
            self._known[index] = self._make(index)
        return self._known[index]


def _at_numbers(values: Mapping[int, fmpq], row: SparseRow) -> SparseRow:
    images = ((j, entry.subs(dict(values.items()))) for j, entry in row.items())
    return {j: image for j, image in images if not image.is_zero()}


@dataclass(frozen=True)
class Solved:
    """slope·v + rest = 0 for the variable v at this index."""

    index: int
    slope: Polynomial
    rest: Polynomial

    def row(self, row: SparseRow) -> SparseRow:
        """The row at this value, times a power of the slope."""
        degree = max((entry.degrees()[self.index] for entry in row.values()), default=0)
        if degree <= 0:
            return row
        if self.slope.is_constant() and self.rest.is_constant():
            return _at_numbers({self.index: -constant_value(self.rest / self.slope)}, row)
        images = {j: self._at(entry, int(degree)) for j, entry in row.items()}
        return {j: image for j, image in images.items() if not image.is_zero()}

    def _at(self, polynomial: Polynomial, degree: int) -> Polynomial:
        *lower, total = coefficients_in(polynomial, self.index)
        power = self.slope**0
        for coefficient in reversed(lower):
            power *= self.slope
            total = coefficient * power - total * self.rest
        return total * self.slope ** (degree - len(lower))


@dataclass(frozen=True)
class Branch:
    """It lies on the prime ideal with this `basis`, where the `equations` hold and no unit is 0."""

    rows: _Rows
    level: int
    lower: tuple[int, ...]
    units: tuple[Polynomial, ...] = ()
    basis: tuple[Polynomial, ...] = ()
    equations: tuple[Polynomial, ...] = ()
    solved: tuple[Solved, ...] = ()

    @classmethod
    def of(cls, rows: Sequence[SparseRow], level: int, lower: Iterable[int]) -> Branch:
        return cls(_Rows(len(rows), rows.__getitem__), level, tuple(lower))

    def all_rows(self) -> Iterator[SparseRow]:
        equations = (remainder(equation, self.basis) for equation in self.equations)
        yield from ({self.level: equation} for equation in equations if not equation.is_zero())
        yield from filter(None, (self.rows[index] for index in range(self.rows.count)))

    def restricted(self, polynomial: Polynomial) -> Polynomial:
        """A polynomial in the variables that are left, which has the same zeros here."""
        row = reduce(lambda row, solved: solved.row(row), self.solved, {0: polynomial})
        return row.get(0, polynomial * 0)

    def is_fixed(self, polynomial: Polynomial) -> bool:
        """Whether it is in one variable that has a minimal polynomial, and so has no zero here."""
        used = variables(polynomial)
        is_algebraic = len(used) == 1 and any(variables(p) == used for p in self.basis)
        return is_algebraic and not remainder(polynomial, self.basis).is_zero()

    def without_units(self, polynomial: Polynomial) -> Polynomial:
        for unit in self.units:
            while not polynomial.is_constant() and (parts := divmod(polynomial, unit))[1].is_zero():
                polynomial = parts[0]
        return polynomial

    def _simplified(self, row: SparseRow) -> SparseRow:
        if self.basis:
            row = {
                j: rest for j, e in row.items() if not (rest := remainder(e, self.basis)).is_zero()
            }
        if not row:
            return row
        if not self.units:
            return row
        first, *others = sorted(row.values(), key=len)
        content = reduce(Polynomial.gcd, others, first)
        common = content / self.without_units(content) * first.leading_coefficient()
        return {j: entry / common for j, entry in row.items()}

    def _mapped(self, change: Callable[[SparseRow], SparseRow]) -> Branch:
        def make(index: int) -> SparseRow:
            new = change(old := self.rows[index])
            return old if new is old else self._simplified(new)

        return replace(self, rows=_Rows(self.rows.count, make))

    def assuming(self, units: Iterable[Polynomial]) -> Branch:
        return replace(self, units=(*self.units, *(u for u in units if u not in self.units)))

    def on(self, stratum: Stratum) -> Branch | None:
        """The part in a stratum that lies in ours. None if a unit vanishes there."""
        branch: Branch | None = replace(self, basis=stratum.basis)
        numbers = {i: constant_value(v) for i, v in stratum.values.items() if v.is_constant()}
        for index, value in sorted(stratum.values.items(), key=lambda item: item[0] not in numbers):
            branch = branch and branch.solving(Solved(index, value**0, -value))
            if branch and len(branch.solved) == len(self.solved) + len(numbers):
                at_once = replace(branch, rows=self.rows)  # The same rows, in one step.
                branch = at_once._mapped(partial(_at_numbers, numbers))
        if branch is None or not stratum.basis:
            return branch
        if any(remainder(unit, stratum.basis).is_zero() for unit in branch.units):
            return None
        return branch._mapped(dict)

    def solving(self, solved: Solved) -> Branch | None:
        """None if a unit vanishes there."""
        factors: dict[str, Polynomial] = {}
        is_kept = solved.index not in variables(*self.basis)
        for unit in self.units:
            if (new := solved.row({0: unit}).get(0)) is None:
                return None
            if new is not unit and is_kept and (new := remainder(new, self.basis)).is_zero():
                return None
            if new is unit or not self.is_fixed(new):
                factors |= {
                    str(f): f for f in ([unit] if new is unit else irreducible_factors(new))
                }
        equations = (*(() if is_kept else self.basis), *self.equations)
        return replace(
            self,
            units=tuple(factors.values()),
            basis=self.basis if is_kept else (),
            equations=tuple(e for old in equations for e in solved.row({0: old}).values()),
            solved=(*self.solved, solved),
        )._mapped(solved.row)

    def eliminating(self, pivot: SparseRow, column: int) -> Branch:
        divisor, others = pivot[column], [(j, e) for j, e in pivot.items() if j != column]
        is_number = divisor.is_constant()

        def change(row: SparseRow) -> SparseRow:
            if column not in row:
                return row
            common = divisor if is_number else row[column].gcd(divisor)
            new = dict(row) if is_number else {j: e * (divisor / common) for j, e in row.items()}
            factor = row[column] / common
            del new[column]
            for j, entry in others:
                new[j] = new[j] - factor * entry if j in new else -factor * entry
            return {j: entry for j, entry in new.items() if not entry.is_zero()}

        return replace(self, lower=tuple(j for j in self.lower if j != column))._mapped(change)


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
