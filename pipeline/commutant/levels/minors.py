"""Minors and ranks of matrices of polynomials."""

from collections.abc import Iterable, Sequence

from commutant.errors import InputError
from commutant.polynomials.ideals import remainder
from commutant.polynomials.rings import Polynomial

MOST_MINORS = 100_000

SparseRow = dict[int, Polynomial]
"""The non-zero entries of a row, by column."""


def sparse(entries: Iterable[tuple[int, Polynomial]]) -> SparseRow:
    return {column: entry for column, entry in entries if entry}


def reduced(row: SparseRow, basis: Sequence[Polynomial]) -> SparseRow:
    """The row modulo a Gröbner basis."""
    return sparse((j, remainder(entry, basis)) for j, entry in row.items()) if basis else row


def eliminated(row: SparseRow, pivot: SparseRow, column: int, common: Polynomial) -> SparseRow:
    """(p·row − r·pivot)/common, for their entries r and p in the column, which it divides.

    This is the step of every elimination over polynomials.
    """
    scale, factor = pivot[column] / common, row.get(column, common * 0) / common
    new = dict(row) if scale.is_one() else {j: entry * scale for j, entry in row.items()}
    for j, entry in pivot.items():
        if factor and j != column:
            new[j] = new.get(j, 0) - factor * entry
    return {j: entry for j, entry in new.items() if entry and j != column}


def bareiss_step(row: SparseRow, pivot: SparseRow, column: int, previous: Polynomial) -> SparseRow:
    """By Sylvester's identity the `previous` pivot divides the new entries, which are minors."""
    new = eliminated(row, pivot, column, previous**0)
    return {j: entry / previous for j, entry in new.items()}


def maximal_minors(rows: Sequence[SparseRow], columns: Sequence[int]) -> list[Polynomial]:
    """All the non-zero minors that use every column, by Laplace expansion with shared parts.

    >>> maximal_minors([{1: a, 3: a**0}, {1: a**0, 3: a}, {3: a}], [1, 3])
    [a^2 - 1, a^2, a]
    """
    entries = [{1 << i: row[c] for i, row in enumerate(rows) if c in row} for c in columns]
    _refuse_too_many(entries)
    minors = entries[0]
    for column in entries[1:]:
        larger: dict[int, Polynomial] = {}
        for chosen, minor in minors.items():
            for bit, entry in column.items():
                if not chosen & bit:
                    term = minor * entry * (-1) ** (chosen // bit).bit_count()
                    larger[chosen | bit] = larger.get(chosen | bit, 0) + term
        minors = sparse(larger.items())
    return [minors[chosen] for chosen in sorted(minors)]


def _refuse_too_many(entries: Iterable[dict[int, Polynomial]]) -> None:
    choices = {0}
    for column in entries:
        larger: set[int] = set()
        for chosen in choices:
            larger.update(chosen | bit for bit in column if not chosen & bit)
            if len(larger) > MOST_MINORS:
                raise InputError(
                    f"the paper's method would need over {MOST_MINORS:,} minors; use --method auto"
                )
        choices = larger


def clear_constant_pivots(
    rows: Sequence[SparseRow], columns: Sequence[int], basis: Sequence[Polynomial]
) -> tuple[list[SparseRow], list[int]]:
    """Eliminate each column that has a constant entry, which lowers the rank by one everywhere."""
    rows, columns = list(rows), list(columns)
    while pivots := [
        (len(row), -column, index)
        for index, row in enumerate(rows)
        for column in row
        if column in columns and row[column].is_constant()
    ]:
        _, negated, index = min(pivots)
        pivot, column = rows.pop(index), -negated
        columns.remove(column)
        for i, row in enumerate(rows):
            if column in row:
                rows[i] = reduced(eliminated(row, pivot, column, pivot[column]), basis)
    return list(filter(None, rows)), columns


def bordered_minors(
    rows: Sequence[SparseRow], columns: Sequence[int], basis: Sequence[Polynomial], choice: int = 0
) -> list[SparseRow] | None:
    """Bareiss's elimination of `columns` modulo a prime ideal; None if they are dependent there.

    What is left in another column are the minors that border the pivots. So that column depends
    on the others just when they all vanish. Each pivot is the `choice`-th smallest candidate.

    >>> rows = [{1: a, 3: a**0}, {1: a**2, 3: a + 2}]
    >>> bordered_minors(rows, [1], basis=[]), bordered_minors(rows, [1], basis=[a])
    ([{3: 2*a}], None)
    """
    rows, previous = list(rows), None
    for column in sorted(columns, reverse=True):
        candidates = sorted(
            (row[column].total_degree(), len(row[column]), index)
            for index, row in enumerate(rows)
            if column in row and not remainder(row[column], basis).is_zero()
        )
        if not candidates:
            return None
        pivot = rows.pop(candidates[min(choice, len(candidates) - 1)][2])
        divisor = previous or pivot[column] ** 0
        rows = list(filter(None, (bareiss_step(row, pivot, column, divisor) for row in rows)))
        previous = pivot[column]
    return rows
