"""Gaussian elimination with case distinctions, on the columns and on the parameters alike.

A branch has some factors that do not vanish on it. It divides by them, to eliminate a column or to
solve for a parameter. Where a factor does vanish is another branch, with one equation more.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce

from flint import nmod, nmod_mat
from msgspec import Struct
from msgspec.structs import replace

from commutant.fields.modular import point_on, residue
from commutant.levels.minors import SparseRow, eliminated, reduced, sparse
from commutant.polynomials.ideals import Stratum, remainder
from commutant.polynomials.rings import (
    Polynomial,
    coefficients_in,
    distinct,
    distinct_factors,
    is_number,
    substitution,
    variables,
    without_units,
)


class Solved(Struct, frozen=True, dict=True):
    """slope·v + rest = 0 for the variable v at this index."""

    index: int
    slope: Polynomial
    rest: Polynomial

    def row(self, row: SparseRow) -> SparseRow:
        """The row at this value, times a power of the slope."""
        degree = max((entry.degrees()[self.index] for entry in row.values()), default=0)
        if degree <= 0:
            return row
        if self._substitution:
            return sparse((j, self._substitution(entry)) for j, entry in row.items())
        return sparse((j, self._at(entry, int(degree))) for j, entry in row.items())

    @cached_property
    def _substitution(self) -> Callable[[Polynomial], Polynomial] | None:
        """FLINT substitutes a single term faster than `_at`, and a longer value more slowly."""
        is_short = is_number(self.slope) and len(self.rest) <= 1
        return substitution({self.index: -self.rest / self.slope}) if is_short else None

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
        return without_units(polynomial, self.units)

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
        if not all(map(stratum.reduce, self.units)):
            return None
        solved = (Solved(index, value**0, -value) for index, value in stratum.values.items())
        equations = tuple(filter(None, map(stratum.substitute, self.equations)))
        branch = replace(
            self, basis=stratum.basis, equations=equations, solved=(*self.solved, *solved)
        )
        units = branch._units_after(list(map(stratum.substitute, self.units)))
        return replace(branch, units=units)._mapped(
            lambda row: sparse((j, stratum.substitute(entry)) for j, entry in row.items())
        )

    def _units_after(self, images: Sequence[Polynomial]) -> tuple[Polynomial, ...]:
        """The units, given their images under a substitution. Only changed ones can factor."""
        factors: list[Polynomial] = []
        for unit, image in zip(self.units, images, strict=True):
            if image is unit:
                factors.append(unit)
            elif not self.is_invertible(image := remainder(image, self.basis)):
                factors += distinct_factors([image])
        return tuple(distinct(factors))

    def solving(self, solved: Solved) -> Branch | None:
        """None if a unit vanishes there."""
        is_kept = solved.index not in variables(*self.basis)
        basis, freed = (self.basis, ()) if is_kept else ((), self.basis)
        images = [solved.row({0: unit}).get(0, unit * 0) for unit in self.units]
        if not all(remainder(image, basis) for image in images):
            return None
        equations = (e for old in (*freed, *self.equations) for e in solved.row({0: old}).values())
        branch = replace(
            self, basis=basis, equations=tuple(equations), solved=(*self.solved, solved)
        )
        return replace(branch, units=branch._units_after(images))._mapped(solved.row)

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
