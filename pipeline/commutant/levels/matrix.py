"""Level varieties: the operators of an ansatz that have level exactly M."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from commutant.levels.branches import Branch, Solved
from commutant.levels.minors import (
    SparseRow,
    bordered_minors,
    clear_constant_pivots,
    maximal_minors,
    sparse,
)
from commutant.levels.steps import leaves
from commutant.polynomials.ideals import Decompose, Stratum, remainder
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    inverse_modulo,
    irreducible_factors,
    monic,
    numbered_ring,
    renamed,
    variables,
)

SPARE_MINORS = 4
"""How many minors cut a stratum at once, for each choice of pivots. Any number is correct."""
LONGEST_BASIS = 3
"""Past this, the lower levels of a stratum are found without its equations."""
MOST_VARIABLES = 3
"""In more variables a few minors have too many zeros of their own, and elimination is faster."""


class LevelMatrix(Struct, frozen=True, dict=True):
    """The paper's S_Θ(n, M), whose columns are named by the orders j of the Bⱼ.

    X_M is where its columns are dependent, and X_{M−1} where the `lower` ones are. On each
    zero set in `undefined` the ansatz has no value, and the matrix says nothing.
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
    """The paper's I_M. With too few rows it is zero, and every point lies in X_M."""
    return maximal_minors(matrix.rows, [*matrix.lower, matrix.level])


def level_variety(
    matrix: LevelMatrix, ideal: Sequence[Polynomial], decompose: Decompose
) -> list[Stratum]:
    """The paper's Level_Variety: the zero set of the level ideal, less what lies in X_{M−1}."""
    return [
        stratum
        for stratum in decompose(ideal)
        if matrix.is_defined_on(stratum) and not matrix.is_lower_on(stratum)
    ]


def descend(
    matrix: LevelMatrix, stratum: Stratum, decompose: Decompose, step: int = 1
) -> Iterator[Stratum]:
    """The same variety inside one stratum: first by linear steps, and what is left by minors.

    With a `step`, only where G is a sum of Bⱼ whose orders it divides. The steps are listed under
    "Level varieties" in docs/mathematics.md.
    """
    single = (place[0] for place in matrix.undefined if len(place) == 1)
    units = {str(f): f for p in single for f in irreducible_factors(p)}.values()
    used, others = matrix.split
    if step > 1:
        used = used.with_columns([j for j in (*used.lower, used.level) if j % step == 0])
        others = matrix
    start = Branch.of(used.sorted_rows, used.level, used.lower).assuming(units).on(stratum)
    found: list[Stratum] = []
    for leaf in leaves(start, decompose) if start else ():
        left = LevelMatrix(list(leaf.all_rows()), leaf.lower, leaf.level, [[u] for u in leaf.units])
        for part in _by_minors(left, Stratum(basis=leaf.basis), decompose):
            # General branches come first, and most of what the special ones give lies in theirs.
            if not any(part.lies_in(map(leaf.restricted, known.equations())) for known in found):
                found.append(lifted := _lifted(part, leaf.solved, decompose))
                is_lower = others and others.is_lower_on(lifted)
                if matrix.is_defined_on(lifted) and not is_lower:
                    yield lifted


def _lifted(stratum: Stratum, solved: Sequence[Solved], decompose: Decompose) -> Stratum:
    """The closure of the stratum in all the variables, given how the others were solved for."""
    for step in reversed(solved):
        slope, rest = stratum.reduce(step.slope), stratum.reduce(step.rest)
        common = slope.gcd(rest)
        slope, rest, ring = slope / common, rest / common, slope.context()
        if slope.is_constant():
            stratum = stratum.within({step.index: -rest / slope})
            continue
        minimal = [p for p in stratum.basis if len(variables(p, slope)) == 1]
        if minimal:
            stratum = stratum.within({step.index: -rest * inverse_modulo(slope, minimal[0])})
            continue
        basis = [slope * ring.gen(step.index) + rest]
        if stratum.basis:
            larger = numbered_ring(ring.nvars() + 1)
            inverse = renamed(slope, larger) * larger.gens()[-1] - 1
            graph = [renamed(p, larger) for p in (*stratum.basis, *basis)]
            basis = decompose.project([*graph, inverse], ring)
        stratum = Stratum(basis=tuple(basis)).within(stratum.values)
    return stratum


def _by_minors(matrix: LevelMatrix, stratum: Stratum, decompose: Decompose) -> Iterator[Stratum]:
    """The variety inside one stratum, from a few minors at a time.

    Equations that hold on X_M but not on the whole stratum cut it into smaller ones. When there
    are no such equations, the stratum lies in X_M. Nothing inside X_{M−1} is pursued.
    """
    if not matrix.is_defined_on(stratum):
        return
    matrix = matrix.on(stratum)
    if not set(matrix.lower) <= set().union(*matrix.rows):
        return
    equations = matrix.pure_equations()
    if not equations:
        if matrix.has_lower_level(stratum.basis):
            return
        equations = _some_minors(matrix, stratum.basis)
        if equations and len(variables(*equations, *stratum.basis)) > MOST_VARIABLES:
            ring = equations[0].context()
            equations = decompose.project(_incidence(matrix, stratum.basis, ring), ring)
    if not equations:
        yield stratum
        return
    for smaller in decompose([*stratum.basis, *equations]):
        yield from _by_minors(matrix, smaller.within(stratum.values), decompose)


def level_drops(matrix: LevelMatrix, stratum: Stratum, decompose: Decompose) -> Iterator[Stratum]:
    """The part of a stratum that lies in X_{M−1}, level by level."""
    # Modulo a long basis all is slow. Then it is better to cut it with what is found without it.
    wider = stratum if len(stratum.basis) <= LONGEST_BASIS else Stratum(stratum.values)
    for lower in matrix.lower_levels:
        for part in descend(lower, wider, decompose):
            if part.lies_in(stratum.basis):
                yield part
            else:
                cuts = decompose([*part.basis, *map(part.reduce, stratum.basis)])
                yield from (cut.within(part.values) for cut in cuts)


def _some_minors(matrix: LevelMatrix, basis: Sequence[Polynomial]) -> list[Polynomial]:
    """Small minors that are not zero, from two choices of pivots: each has zeros of its own."""
    rows, columns = matrix.last_block()
    minors = []
    for choice in (0, 1):
        bordered = bordered_minors(rows, columns, basis, choice) or []
        values = (remainder(row[matrix.level], basis) for row in bordered)
        distinct = {str(monic(v)): v for v in values if not v.is_zero()}
        minors += sorted(distinct.values(), key=lambda v: (v.total_degree(), len(v)))[:SPARE_MINORS]
    return minors


def _incidence(matrix: LevelMatrix, basis: Sequence[Polynomial], ring: Ring) -> list[Polynomial]:
    """The linear system itself, with c_M = 1 and a further variable for each other cⱼ."""
    rows, columns = matrix.last_block()
    larger = numbered_ring(ring.nvars() + len(columns))
    unknowns = dict(zip(columns, larger.gens()[ring.nvars() :], strict=True))
    return [renamed(equation, larger) for equation in basis] + [
        sum((renamed(e, larger) * unknowns.get(j, 1) for j, e in row.items()), larger.constant(0))
        for row in rows
    ]
