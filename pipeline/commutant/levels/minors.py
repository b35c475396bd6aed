"""Minors and ranks of matrices of polynomials."""

from collections.abc import Iterable, Sequence

from commutant.errors import InputError
from commutant.polynomials.ideals import remainder
from commutant.polynomials.rings import Polynomial, constant_value

MOST_MINORS = 100_000

SparseRow = dict[int, Polynomial]
"""The non-zero entries of a row, by column."""


def maximal_minors(rows: Sequence[SparseRow], columns: Sequence[int]) -> list[Polynomial]:
    """All the non-zero minors that use every column, by Laplace expansion with shared parts."""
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
        minors = {chosen: minor for chosen, minor in larger.items() if not minor.is_zero()}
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
        pivot = dict(rows.pop(index))
        columns.remove(column := -negated)
        scale = constant_value(pivot.pop(column))
        for i, row in enumerate(rows):
            if column in row:
                rows[i] = row = dict(row)
                factor = row.pop(column) / scale
                for j, entry in pivot.items():
                    if not (value := remainder(row.pop(j, 0) - factor * entry, basis)).is_zero():
                        row[j] = value
    return list(filter(None, rows)), columns


def bordered_minors(
    rows: Sequence[SparseRow], columns: Sequence[int], basis: Sequence[Polynomial], choice: int = 0
) -> list[SparseRow] | None:
    """Bareiss's elimination of `columns` modulo a prime ideal; None if they are dependent there.

    What is left in another column are the minors that border the pivots. So that column depends
    on the others just when they all vanish. Each pivot is the `choice`-th smallest candidate.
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
        rows = [new for row in rows if (new := _bareiss_step(row, pivot, column, previous))]
        previous = pivot[column]
    return rows


def _bareiss_step(
    row: SparseRow, pivot: SparseRow, column: int, previous: Polynomial | None
) -> SparseRow:
    zero, result = pivot[column] * 0, {}
    for j in (row.keys() | pivot.keys()) - {column}:
        value = pivot[column] * row.get(j, zero) - row.get(column, zero) * pivot.get(j, zero)
        if not value.is_zero():
            result[j] = value if previous is None else value / previous
    return result
