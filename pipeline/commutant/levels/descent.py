"""The same operators by a descent through irreducible varieties. See docs/mathematics.md."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from msgspec import Struct

from commutant.levels.branches import Branch, Solved
from commutant.levels.matrix import LevelMatrix
from commutant.levels.minors import bordered_minors
from commutant.levels.steps import leaves
from commutant.polynomials.ideals import Decompose, Stratum, remainder
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    distinct_factors,
    inverse_modulo,
    monic,
    numbered_ring,
    renamed,
    variables,
)

SPARE_MINORS = 4
"""How many minors cut a stratum at once, for each choice of pivots. Any number is correct."""
LONGEST_BASIS = 3
"""Past this, the lower levels of a stratum are found from its linear values alone."""
MOST_VARIABLES = 3
"""In more variables a few minors have too many zeros of their own, and elimination is faster."""


class Start(Struct, frozen=True):
    """The part of a stratum where none of the `units` vanishes."""

    stratum: Stratum
    units: tuple[Polynomial, ...] = ()
    is_exact: bool = False
    """Whether it is known that no operator there has a lower level."""


Starts = Callable[[LevelMatrix, Stratum], Iterable[Start]]
"""Gives starts that hold each operator in a stratum that has the level of a matrix."""


def undivided(matrix: LevelMatrix, stratum: Stratum) -> list[Start]:
    single = (place[0] for place in matrix.undefined if len(place) == 1)
    return [Start(stratum, tuple(distinct_factors(single)))]


def descend(
    matrix: LevelMatrix, starts: Iterable[Start], decompose: Decompose, step: int = 1
) -> Iterator[Stratum]:
    """The variety inside the starts: first by linear steps, and what is left by minors.

    With a `step`, only where G is a sum of Bⱼ whose orders it divides. The steps are listed under
    "Level varieties" in docs/mathematics.md.

    >>> [s.equations() for s in descend(level_5, undivided(level_5, Stratum()), decompose)]
    [[a + 6]]
    """
    found: list[Stratum] = []
    for start in starts:
        whole = matrix.where_zero(start.stratum)
        used, others = whole.split
        if step > 1:
            used = used.with_columns([j for j in (*used.lower, used.level) if j % step == 0])
            others = whole
        near = [known for known in found if not known.is_apart_from(start.stratum)]
        for stratum in _dependent(used, start, near, decompose):
            found.append(stratum)
            near.append(stratum)
            is_lower = others and not start.is_exact and others.is_lower_on(stratum)
            if matrix.is_defined_on(stratum) and not is_lower:
                yield stratum


def _dependent(
    matrix: LevelMatrix, start: Start, found: Sequence[Stratum], decompose: Decompose
) -> Iterator[Stratum]:
    """Where the last column depends on the others, but for what lies in a stratum `found` by then.

    General branches come first, and most of what the special ones give lies in theirs.
    """
    values, rows = start.stratum.values, matrix.sorted_rows
    if any(start.stratum.lies_in(known.equations()) for known in found):
        return
    branch = Branch.of(rows, matrix.level, matrix.lower).assuming(start.units).on(start.stratum)
    for leaf in leaves(branch, decompose) if branch else ():
        undefined = [[unit] for unit in leaf.units]
        left = LevelMatrix(list(leaf.all_rows()), leaf.lower, leaf.level, undefined)
        for part in _by_minors(left, Stratum(basis=leaf.basis), decompose):
            if not any(part.lies_in(map(leaf.restricted, known.equations())) for known in found):
                yield (
                    lifted := _lifted(part, leaf.solved[len(values) :], decompose).within(values)
                )
                if start.stratum.lies_in(lifted.equations()):
                    return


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


def level_drops(
    matrix: LevelMatrix, stratum: Stratum, decompose: Decompose, starts: Starts
) -> Iterator[Stratum]:
    """The part of a stratum that lies in X_{M−1}, level by level.

    >>> [s.equations() for s in level_drops(level_5, Stratum(), decompose, undivided)]
    [[a], [a + 2]]
    """
    wider, equations = stratum, stratum.equations()
    if len(stratum.basis) > LONGEST_BASIS:  # Modulo that all is slow. So cut with it afterwards.
        wider = Stratum({i: v for i, v in stratum.values.items() if v.total_degree() <= 1})
    for lower in matrix.lower_levels:
        for part in descend(lower, starts(lower, wider), decompose):
            if part.lies_in(equations):
                yield part
            else:
                cuts = decompose([*part.basis, *map(part.reduce, equations)])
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
