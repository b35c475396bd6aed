"""The level matrix, and the paper's way from it to the operators of level exactly M."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from commutant.levels.minors import (
    SparseRow,
    bordered_minors,
    clear_constant_pivots,
    maximal_minors,
    sparse,
)
from commutant.polynomials.ideals import Decompose, Stratum
from commutant.polynomials.rings import Polynomial, substitution, variables


class LevelMatrix(Struct, frozen=True, dict=True):
    """The paper's S_Θ(n, M), whose columns are named by the orders j of the Bⱼ.

    X_M is where its columns are dependent, and X_{M−1} where the `lower` ones are. On each
    zero set in `undefined` the ansatz has no value, and the matrix says nothing.

    For D² + a/x² at level 5 it is diagonal. The examples in this package call it `level_5`.

    >>> level_5.rows
    [{1: a}, {3: a^2 + 2*a}, {5: a^3 + 8*a^2 + 12*a}]
    """

    rows: Sequence[SparseRow]
    lower: Sequence[int]
    level: int
    undefined: Sequence[Sequence[Polynomial]] = ()

    @cached_property
    def sorted_rows(self) -> list[SparseRow]:
        """Those of the highest poles first. They have the fewest columns and parameters."""
        rows = (sparse(row.items()) for row in self.rows)

        def size(row: SparseRow) -> tuple[int, int, int]:
            return -min(row), len(variables(*row.values())), sum(map(len, row.values()))

        return sorted(filter(None, rows), key=size)

    def is_defined_on(self, stratum: Stratum) -> bool:
        return not any(stratum.lies_in(equations) for equations in self.undefined)

    def pure_equations(self) -> list[Polynomial]:
        """The rows that involve the last column alone."""
        return [row[self.level] for row in self.rows if row.keys() == {self.level}]

    def on(self, stratum: Stratum) -> "LevelMatrix":
        """A smaller matrix with the same two loci inside the stratum."""
        rows = [sparse((j, stratum.reduce(e)) for j, e in row.items()) for row in self.rows]
        rows, lower = clear_constant_pivots(rows, self.lower, stratum.basis)
        return replace(self, rows=rows, lower=lower)

    def where_zero(self, stratum: Stratum) -> "LevelMatrix":
        """With 0 for the variables that are 0 there. It is far smaller, and starts share it."""
        zeros = {index: value for index, value in stratum.values.items() if not value}
        key, known = frozenset(zeros), self._at_zeros
        if key and key not in known:
            start = known.get(max(filter(key.issuperset, known), key=len, default=key), self)
            image = substitution(zeros)
            rows = (sparse((j, image(entry)) for j, entry in row.items()) for row in start.rows)
            known[key] = replace(self, rows=list(filter(None, rows)))
        return known.get(key, self)

    @cached_property
    def _at_zeros(self) -> dict[frozenset[int], "LevelMatrix"]:
        return {}

    def with_columns(self, orders: Sequence[int]) -> "LevelMatrix":
        """Only these, of which the last is the level."""
        rows = ({j: row[j] for j in orders if j in row} for row in self.rows)
        return LevelMatrix(list(filter(None, rows)), orders[:-1], orders[-1], self.undefined)

    @cached_property
    def lower_levels(self) -> list["LevelMatrix"]:
        """The matrix of each level below this one."""
        return [self.with_columns(self.lower[: k + 1]) for k in range(len(self.lower))]

    @cached_property
    def split(self) -> tuple["LevelMatrix", "LevelMatrix | None"]:
        """The block that holds the last column, and the others together if there are any."""
        linked = self.last_block()[1]
        others = [j for j in self.lower if j not in linked]
        rest = self.with_columns([*others, self.level + 1]) if others else None
        return self.with_columns([*linked, self.level]), rest

    def blocks(self) -> Iterator[tuple[list[SparseRow], set[int]]]:
        """The diagonal blocks, each with its columns. Symmetry in x splits most matrices in two."""
        groups = [{j} for j in (*self.lower, self.level)]
        for row in self.rows:
            joined = [group for group in groups if not group.isdisjoint(row)]
            if len(joined) > 1:
                groups = [group for group in groups if group not in joined] + [set().union(*joined)]
        for group in groups:
            yield [row for row in self.rows if not group.isdisjoint(row)], group

    def last_block(self) -> tuple[list[SparseRow], list[int]]:
        """The rows of the block that holds the last column, and its other columns."""
        rows, group = next(block for block in self.blocks() if self.level in block[1])
        return rows, sorted(group - {self.level})

    def is_lower_on(self, stratum: Stratum) -> bool:
        """Whether the whole stratum lies in X_{M−1}. A few small rows often deny it."""
        return all(m.on(stratum).has_lower_level(stratum.basis) for m in (self._sample, self))

    @cached_property
    def _sample(self) -> "LevelMatrix":
        """The two smallest rows that start in each column."""
        groups = (group for _, group in itertools.groupby(self.sorted_rows, key=min))
        return replace(self, rows=[row for group in groups for row in itertools.islice(group, 2)])

    def has_lower_level(self, basis: Sequence[Polynomial]) -> bool:
        """Whether the whole stratum with this basis, which we are on, lies in X_{M−1}."""
        return any(
            bordered_minors(rows, sorted(group - {self.level}), basis) is None
            for rows, group in self.blocks()
        )


def pole_equations(matrix: LevelMatrix, sources: Sequence[int]) -> list[Polynomial]:
    """Equations to start from, given the equation k of the hierarchy that each row comes from.

    The rows of highest pole order are pure, and involve only the most singular parameters. So
    take the pure row with the fewest variables for each k, if that makes a square system.
    """
    by_source: dict[int, list[Polynomial]] = {}
    for k, row in zip(sources, matrix.rows, strict=True):
        if row.keys() == {matrix.level}:
            by_source.setdefault(k, []).append(row[matrix.level])
    chosen = [
        min(rows, key=lambda e: (len(variables(e)), -e.total_degree()))
        for rows in by_source.values()
    ]
    return chosen if len(chosen) == len(variables(*chosen)) else matrix.pure_equations()


def level_ideal(matrix: LevelMatrix) -> list[Polynomial]:
    """The paper's I_M. With too few rows it is zero, and every point lies in X_M.

    >>> [minor.factor()[1] for minor in level_ideal(level_5)]
    [[(a + 6, 1), (a + 2, 2), (a, 3)]]
    """
    return maximal_minors(matrix.rows, [*matrix.lower, matrix.level])


def level_variety(
    matrix: LevelMatrix, ideal: Sequence[Polynomial], decompose: Decompose
) -> list[Stratum]:
    """The paper's Level_Variety: the zero set of the level ideal, less what lies in X_{M−1}.

    Of the three zeros of the ideal, a = 0 has level 1 and a = −2 has level 3.

    >>> [s.equations() for s in level_variety(level_5, level_ideal(level_5), decompose)]
    [[a + 6]]
    """
    return [
        stratum
        for stratum in decompose(ideal)
        if matrix.is_defined_on(stratum) and not matrix.is_lower_on(stratum)
    ]
