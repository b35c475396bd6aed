"""What the rows at infinity say, if the coefficients are rational and vanish there.

The lowest cⱼ that is not zero stands alone in the rows that end with its column. They say that Bⱼ
and L commute to first order at infinity. Other families mostly have no such rows.
"""

import itertools
from collections.abc import Iterator

from commutant.levels.matrix import LevelMatrix
from commutant.polynomials.ideals import Stratum, interreduce, largest
from commutant.polynomials.presolve import presolve
from commutant.polynomials.rings import Polynomial

FIRST_ENTRIES = 2
"""The entries of least degree in a column are those at infinity. Any number of them is correct."""


def at_infinity(matrix: LevelMatrix, stratum: Stratum) -> list[Stratum]:
    """Parts of the stratum that hold all of X_M in it. Only values of variables are added.

    >>> sorted(str(s.equations()) for s in at_infinity(level_5, Stratum()))
    ['[a + 2]', '[a + 6]', '[a]']
    """
    if stratum.basis:
        return [stratum]
    found: list[Stratum] = []
    for order in (*matrix.lower, matrix.level):
        found += _with_lowest(order, matrix, stratum)
        if stratum in found:
            return [stratum]
    return largest(found)


def _with_lowest(order: int, matrix: LevelMatrix, stratum: Stratum) -> Iterator[Stratum]:
    """Each value can empty the next column in a further row, which is then used too."""
    for values, _ in presolve(interreduce(_alone(order, matrix, stratum))):
        if values:
            yield from _with_lowest(order, matrix, Stratum(values).within(stratum.values))
        else:
            yield stratum


def _alone(order: int, matrix: LevelMatrix, stratum: Stratum) -> list[Polynomial]:
    """A few entries of this column that have only zeros after them, on the stratum."""
    near = [j for j in (*matrix.lower, matrix.level) if j >= order][:2]
    rows = (row for row in matrix.rows if order in row and max(row) in near)
    by_degree = sorted(rows, key=lambda row: row[order].total_degree())[: 3 * FIRST_ENTRIES]
    alone = (row for row in by_degree if max(row) == order or stratum.lies_in([row[max(row)]]))
    entries = filter(None, (stratum.reduce(row[order]) for row in alone))
    return list(itertools.islice(entries, FIRST_ENTRIES))
