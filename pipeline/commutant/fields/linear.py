"""Linear algebra over a field of fractions, on sparse vectors."""

from collections.abc import Iterable, Mapping, Sequence

from commutant.fields.field import Element, Field

Vector = Mapping[int, Element]
"""The non-zero entries, by position."""


def add_multiple(vector: Vector, factor: Element, other: Vector, shift: int = 0) -> Vector:
    """vector + factor·other, with the positions of `other` moved by `shift`."""
    total = dict(vector)
    for position, entry in other.items():
        value, known = factor * entry, total.pop(position + shift, None)
        if value := value if known is None else known + value:
            total[position + shift] = value
    return total


def first_dependency(rows: Iterable[Vector], width: int, field: Field) -> list[Element] | None:
    """The relation that gives the first dependent column in terms of those before it.

    Its entry there is 1, and later entries are 0. None means that the columns are independent.
    """
    pivots: dict[int, Vector] = {}
    pending = []
    for row in sorted(filter(None, rows), key=len):
        if pivots.setdefault(min(row), row) is not row:
            pending.append(row)
    pending.reverse()
    while pending and len(pivots) < width - 1:
        row = pending.pop()
        while row and (pivot := pivots.setdefault(column := min(row), row)) is not row:
            row = add_multiple(row, -row[column] / pivot[column], pivot)
    if len(pivots) == width:
        return None
    free = min(set(range(width)) - set(pivots))
    solution = {free: field.one}
    for column in reversed(range(free)):
        if value := _dot(pivots[column], solution, field):
            solution[column] = -value / pivots[column][column]
    if any(_dot(row, solution, field) for row in pending):
        return None
    return [solution.get(column, field.zero) for column in range(width)]


def kernel(rows: Iterable[Vector], columns: Sequence[int], field: Field) -> list[Vector]:
    """A basis of the solutions, in which each has a last column of its own."""
    pivots: dict[int, Vector] = {}
    for row in sorted(filter(None, rows), key=len):
        while row and (pivot := pivots.setdefault(column := min(row), row)) is not row:
            row = add_multiple(row, -row[column] / pivot[column], pivot)
    solutions: list[Vector] = []
    for free in (column for column in columns if column not in pivots):
        solution = {free: field.one}
        for column in sorted(pivots, reverse=True):
            if value := _dot(pivots[column], solution, field):
                solution[column] = -value / pivots[column][column]
        solutions.append(solution)
    return solutions


def determinant(matrix: Sequence[Sequence[Element]]) -> Element:
    """Without division, by R. S. Bird's algorithm."""
    size, zero, power = len(matrix), matrix[0][0].field.zero, matrix
    for _ in range(size - 1):
        upper = [
            [-sum((power[k][k] for k in range(i + 1, size)), zero), *power[i][i + 1 :]]
            for i in range(size)
        ]
        power = [
            [
                sum((a * matrix[k][j] for k, a in enumerate(row, i) if a and j >= i), zero)
                for j in range(size)
            ]
            for i, row in enumerate(upper)
        ]
    return power[0][0] if size % 2 else -power[0][0]


def _dot(row: Vector, other: Vector, field: Field) -> Element:
    return sum((entry * other[j] for j, entry in row.items() if j in other), field.zero)
