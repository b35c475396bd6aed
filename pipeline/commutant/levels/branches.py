"""Gaussian elimination with case distinctions, on the columns and on the parameters alike.

A branch has some factors that do not vanish on it. It divides by them, to eliminate a column or to
solve for a parameter. Where a factor does vanish is another branch, with one equation more.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial, reduce

from flint import fmpq, nmod, nmod_mat
from flint.utils.flint_exceptions import DomainError
from msgspec import Struct
from msgspec.structs import replace

from commutant.fields.modular import point_on, residue
from commutant.levels.minors import SparseRow, eliminated, reduced, sparse
from commutant.polynomials.ideals import Stratum, remainder
from commutant.polynomials.rings import (
    Polynomial,
    coefficients_in,
    constant_value,
    irreducible_factors,
    is_number,
    variables,
)


def _at_numbers(values: Mapping[int, fmpq], row: SparseRow) -> SparseRow:
    return sparse((j, entry.subs(dict(values.items()))) for j, entry in row.items())


class Solved(Struct, frozen=True):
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
        return sparse((j, self._at(entry, int(degree))) for j, entry in row.items())

    def _at(self, polynomial: Polynomial, degree: int) -> Polynomial:
        """slope^degree·polynomial(−rest/slope), with no fraction on the way."""
        *lower, total = coefficients_in(polynomial, self.index)
        power = self.slope**0
        for coefficient in reversed(lower):
            power *= self.slope
            total = coefficient * power - total * self.rest
        return total * self.slope ** (degree - len(lower))


class Branch(Struct, frozen=True):
    """It lies on the prime ideal with this `basis`, where the `equations` hold and no unit is 0."""

    row: Callable[[int], SparseRow]
    """A row is worked out from the parent's when first asked for: most branches end after a few."""
    height: int
    level: int
    lower: tuple[int, ...]
    units: tuple[Polynomial, ...] = ()
    basis: tuple[Polynomial, ...] = ()
    equations: tuple[Polynomial, ...] = ()
    solved: tuple[Solved, ...] = ()

    @classmethod
    def of(cls, rows: Sequence[SparseRow], level: int, lower: Iterable[int]) -> Branch:
        return cls(rows.__getitem__, len(rows), level, tuple(lower))

    def all_rows(self) -> Iterator[SparseRow]:
        equations = (remainder(equation, self.basis) for equation in self.equations)
        yield from ({self.level: equation} for equation in equations if not equation.is_zero())
        yield from filter(None, map(self.row, range(self.height)))

    def restricted(self, polynomial: Polynomial) -> Polynomial:
        """A polynomial in the variables that are left, which has the same zeros here."""
        row = reduce(lambda row, solved: solved.row(row), self.solved, {0: polynomial})
        return row.get(0, polynomial * 0)

    def is_invertible(self, polynomial: Polynomial) -> bool:
        """Whether it is in one variable that has a minimal polynomial, and so has no zero here."""
        used = variables(polynomial)
        is_algebraic = len(used) == 1 and any(variables(p) == used for p in self.basis)
        return is_algebraic and not remainder(polynomial, self.basis).is_zero()

    def misses(self, stratum: Stratum) -> bool:
        """True shows that some conjugate points are not on the branch, without their number field.

        Rows that have no other variable leave the last column no room, even modulo a prime.
        """
        used = variables(*stratum.equations())
        if len(stratum.basis) != 1 or len(used) != len(stratum.values) + 1:
            return False
        point, columns, values = point_on(stratum), {self.level}, list[dict[int, nmod]]()
        for row in self.all_rows():
            if not columns.isdisjoint(row) and set(variables(*row.values())).issubset(used):
                try:
                    values.append({j: residue(entry, point) for j, entry in row.items()})
                except ZeroDivisionError:
                    return False
                columns.update(row)
                matrix = [[value.get(j, 0) for j in columns] for value in values]
                if nmod_mat(matrix, point[0].modulus()).rank() == len(columns):
                    return True
        return False

    def without_units(self, polynomial: Polynomial) -> Polynomial:
        for unit in self.units:
            # An exact division gives up at the first term that fails, long before `divmod` ends.
            with contextlib.suppress(DomainError):
                while not is_number(polynomial):
                    polynomial = polynomial / unit
        return polynomial

    def _simplified(self, row: SparseRow) -> SparseRow:
        """Modulo the basis, and without the units that divide every entry."""
        row = reduced(row, self.basis)
        if not (row and self.units):
            return row
        first, *others = sorted(row.values(), key=len)
        content = reduce(Polynomial.gcd, others, first)
        common = content / self.without_units(content) * first.leading_coefficient()
        return {j: entry / common for j, entry in row.items()}

    def _mapped(self, change: Callable[[SparseRow], SparseRow]) -> Branch:
        def make(index: int) -> SparseRow:
            new = change(old := self.row(index))
            return old if new is old else self._simplified(new)

        return replace(self, row=cache(make))

    def assuming(self, units: Iterable[Polynomial]) -> Branch:
        return replace(self, units=(*self.units, *(u for u in units if u not in self.units)))

    def on(self, stratum: Stratum) -> Branch | None:
        """The part in a stratum that lies in ours. None if a unit vanishes there."""
        branch: Branch | None = replace(self, basis=stratum.basis)
        numbers = {i: constant_value(v) for i, v in stratum.values.items() if v.is_constant()}
        for index, value in sorted(stratum.values.items(), key=lambda item: item[0] not in numbers):
            branch = branch and branch.solving(Solved(index, value**0, -value))
            if branch and len(branch.solved) == len(self.solved) + len(numbers):
                at_once = replace(branch, row=self.row)  # The same rows, in one step.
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
            if new is unit:
                factors[str(unit)] = unit
            elif not self.is_invertible(new):
                factors |= {str(factor): factor for factor in irreducible_factors(new)}
        equations = (*(() if is_kept else self.basis), *self.equations)
        return replace(
            self,
            units=tuple(factors.values()),
            basis=self.basis if is_kept else (),
            equations=tuple(e for old in equations for e in solved.row({0: old}).values()),
            solved=(*self.solved, solved),
        )._mapped(solved.row)

    def eliminating(self, pivot: SparseRow, column: int) -> Branch:
        """The branch without a column, in which the pivot has an entry that does not vanish."""
        divisor, is_number = pivot[column], pivot[column].is_constant()

        def change(row: SparseRow) -> SparseRow:
            if column not in row:
                return row
            return eliminated(
                row, pivot, column, divisor if is_number else row[column].gcd(divisor)
            )

        return replace(self, lower=tuple(j for j in self.lower if j != column))._mapped(change)
