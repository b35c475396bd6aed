"""The pairs (L, G) that commute, followed until each is accounted for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Protocol

from commutant import progress
from commutant.completeness.branches import Branch
from commutant.completeness.cover import Cover
from commutant.completeness.elimination import Elimination
from commutant.completeness.unknowns import Polynomial, Unknowns, size

Column = dict[object, Polynomial]


class Equations(Protocol):
    """What says that G = P_M + Σ cⱼPⱼ commutes with L."""

    def starts(self) -> list[Branch]:
        """Branches that hold every solution."""

    def unsatisfied(self, branch: Branch) -> list[Polynomial]:
        """Some that do not vanish on the branch, reduced. There are none only if all vanish."""

    def lower_columns(self, branch: Branch) -> Iterator[Column]:
        """The coefficients of each cⱼ. They are dependent just where the level is lower."""


@dataclass(frozen=True)
class Search:
    unknowns: Unknowns
    equations: Equations
    cover: Cover
    elimination: Elimination
    facts: Sequence[tuple[Sequence[Polynomial], Sequence[Polynomial]]] = ()
    """Conditions on the constants, each with what they imply of the functions of those."""

    def missing(self) -> Branch | None:
        """A branch whose general point has the level and is not covered, if there is one."""
        starts = self.equations.starts()
        for done, start in enumerate(starts):
            progress.report(f"completeness, {done} of {len(starts)} starts")
            if self.elimination.is_wanted(start, ()) and (found := self.missing_in([start])):
                return found
        return None

    def missing_in(self, branches: Iterable[Branch]) -> Branch | None:
        """Each cut lowers the dimension, so this ends."""
        for branch in branches:
            if self.cover.holds(branch):
                continue
            if equations := self.equations.unsatisfied(branch) or self._implied(branch):
                if found := self.missing_in(self.elimination.cut(branch, equations)):
                    return found
            elif not _are_dependent(self.equations.lower_columns(branch), branch):
                return branch
        return None

    def _implied(self, branch: Branch) -> list[Polynomial]:
        implied = (e for known, more in self.facts if branch.satisfies(known) for e in more)
        return [equation for equation in map(branch.reduce, implied) if not equation.is_zero()]


@dataclass(frozen=True)
class Place:
    """The `Equations` of a set of constants, which ask nothing of G."""

    equations: Sequence[Polynomial]

    def starts(self) -> list[Branch]:
        return [Branch()]

    def unsatisfied(self, branch: Branch) -> list[Polynomial]:
        return [
            equation for equation in map(branch.reduce, self.equations) if not equation.is_zero()
        ]

    def lower_columns(self, branch: Branch) -> Iterator[Column]:
        return iter(())


def _are_dependent(columns: Iterable[Column], branch: Branch) -> bool:
    """Gauss's elimination without division, over the functions on the branch.

    They have no zero divisors. Dependence is a closed condition, so it then holds at every point.
    """
    pivots: list[tuple[object, Column]] = []
    for column in columns:
        column = {key: entry for key, entry in column.items() if not branch.satisfies([entry])}
        for key, pivot in pivots:
            if key in column:
                column = _cleared(column, pivot, key, branch)
        if not column:
            return True
        pivots.append((min(column, key=lambda key: size(column[key])), column))
    return False


def _cleared(column: Column, pivot: Column, key: object, branch: Branch) -> Column:
    """The combination with no entry at `key`, without a common factor."""
    entries = {}
    for row in column | pivot:
        entry = column.get(row, 0) * pivot[key] - pivot.get(row, 0) * column[key]
        entry = branch.simplify(entry)
        if not branch.satisfies([entry]):
            entries[row] = entry
    if not entries:
        return {}
    content = reduce(lambda a, b: a.gcd(b), entries.values())
    return {row: entry / content for row, entry in entries.items()}
