"""Linear algebra over a field of fractions, on sparse vectors."""

from collections import defaultdict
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


def transposed(columns: Iterable[Vector]) -> list[Vector]:
    """The non-zero rows of the matrix with these columns, in which an entry may be zero."""
    rows: dict[int, dict[int, Element]] = defaultdict(dict)
    for j, column in enumerate(columns):
        for k in filter(column.get, column):
            rows[k][j] = column[k]
    return [rows[k] for k in sorted(rows)]


def first_dependency(rows: Iterable[Vector], width: int, field: Field) -> list[Element] | None:
    """The relation that gives the first dependent column in terms of those before it.

    Its entry there is 1, and later entries are 0. None means that the columns are independent.
    Elimination stops once only one solution is left, which is then tried in the other rows.
    """
    pivots: dict[int, Vector] = {}
    pending = []
    for row in sorted(filter(None, rows), key=len):
        if pivots.setdefault(min(row), row) is not row:
            pending.append(row)
    pending.reverse()
    while pending and len(pivots) < width - 1:
        _eliminate(pending.pop(), pivots)
    if len(pivots) == width:
        return None
    solution = _back_substitute(pivots, min(set(range(width)) - set(pivots)), field)
    if any(_dot(row, solution, field) for row in pending):
        return None
    return [solution.get(column, field.zero) for column in range(width)]


def first_relation(columns: Sequence[Vector], field: Field) -> list[Element]:
    """The `first_dependency` among more vectors than their space has dimensions."""
    relation = first_dependency(transposed(columns), len(columns), field)
    assert relation is not None, "there are more columns than rows"
    return relation


def kernel(rows: Iterable[Vector], columns: Sequence[int], field: Field) -> list[Vector]:
    """A basis of the solutions, in which each has a last column of its own."""
    pivots: dict[int, Vector] = {}
    for row in sorted(filter(None, rows), key=len):
        _eliminate(row, pivots)
    return [_back_substitute(pivots, free, field) for free in columns if free not in pivots]


def echelon(vectors: Iterable[Vector]) -> list[Vector]:
    """The basis of their span in which each is 1 at its first position, and the others are 0."""
    pivots: dict[int, Vector] = {}
    for vector in vectors:
        _eliminate(vector, pivots)
    reduced: dict[int, Vector] = {}
    for first in sorted(pivots, reverse=True):
        vector = add_multiple({}, 1 / pivots[first][first], pivots[first])
        for position in reduced.keys() & vector.keys():
            vector = add_multiple(vector, -vector[position], reduced[position])
        reduced[first] = vector
    return list(reduced.values())


def _eliminate(row: Vector, pivots: dict[int, Vector]) -> None:
    """Gaussian elimination of one row. What is left becomes the pivot of its first column."""
    while row and (pivot := pivots.setdefault(column := min(row), row)) is not row:
        row = add_multiple(row, -row[column] / pivot[column], pivot)


def _back_substitute(pivots: Mapping[int, Vector], free: int, field: Field) -> Vector:
    """The solution that is 1 in this column without a pivot, and 0 in the other such columns."""
    solution = {free: field.one}
    for column in sorted(pivots, reverse=True):
        if value := _dot(pivots[column], solution, field):
            solution[column] = -value / pivots[column][column]
    return solution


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
