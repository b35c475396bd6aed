"""Point sets as rows, and as CSV."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from commutant.records.base import Texts
from commutant.records.families import Run
from commutant.records.sweeps import Point, Verdict
from commutant.results import sweeps

_CASE = ("family", "n", "level")
_COLUMNS = ("orders", "degree", "minimal_polynomial")
_CAVEATS = ("conditions", "caveat")
NOT_FINISHED = "the case is not finished"
FACTS = ("exponents", "genus", "adjoint")
_NUMBER = re.compile(r"-[0-9]+(/[0-9]+)?")
_INTEGERS = re.compile(r"(?:-?[0-9]++ *+)*+")
Rows = Iterator[Sequence[object]]
"""The header comes first. None is a blank cell."""


class PointSet(NamedTuple):
    """The points of one case. The `caveat` says why they may not be its whole answer."""

    family: str
    n: int
    level: int
    is_stopped: bool
    names: Texts
    points: Sequence[Point]
    caveat: str


def of_verdict(case: Verdict) -> PointSet:
    said = [NOT_FINISHED] * bool(case.error)
    return point_set(case, case.names, case.point_set or (), said, bool(case.error))


def point_set(
    case: Run | Verdict, names: Texts, points: Sequence[Point], said: list[str], is_stopped: bool
) -> PointSet:
    gaps = ["some constants are not covered"] * bool(case.not_covered)
    caveat = "; ".join([*said, *gaps, *(f"Note: {note}" for note in case.notes)])
    return PointSet(case.family, case.n, case.level, is_stopped, names, points, caveat)


def rows_of_case(case: Verdict) -> Rows:
    """A finite point set. A row of degree d stands for the d conjugates of its generator."""
    yield [*_header(case.names, _COLUMNS), *_COLUMNS]
    yield from (_row(point, case.names) for point in case.point_set or ())


def rows_of_points(sets: Sequence[PointSet]) -> Rows:
    """The points of many cases. A cell is blank if its case has no such name."""
    names = list(dict.fromkeys(name for each in sets for name in each.names))
    last = (*_COLUMNS, *_CAVEATS, *FACTS)
    yield [*_CASE, *_header(names, (*_CASE, *last)), *last]
    for case in sets:
        first = (_cell(case.family), case.n, case.level)
        for point in case.points:
            conditions = point.conditions and _cell(" = 0, ".join(point.conditions) + " = 0")
            facts = (_exponents(point.exponents), point.genus, point.adjoint)
            yield (*first, *_row(point, names), conditions or "", case.caveat, *facts)


def rows_of_cases(cases: Sequence[Verdict]) -> Rows:
    yield [*_CASE, "verdict", "dimension", "points", "rows", "found", "caveat"]
    for case in cases:
        sizes = (case.dimension, case.points, len(case.point_set or ()))
        said = (sweeps.found(case), of_verdict(case).caveat)
        yield (_cell(case.family), case.n, case.level, case.verdict, *sizes, *said)


def as_csv(rows: Rows) -> Iterator[str]:
    while some := list(itertools.islice(rows, 1000)):
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(some)
        yield text.getvalue()


def as_dictionaries(sets: Sequence[PointSet]) -> list[dict[str, object]]:
    """A coordinate that is an integer is an int, and a blank cell is None."""
    header, *rows = rows_of_points(sets)
    coordinates = range(len(_CASE), header.index(_COLUMNS[0]))

    def value(column: int, cell: object) -> object:
        is_integer = column in coordinates and str(cell).removeprefix("-").isdecimal()
        return int(str(cell)) if is_integer else None if cell == "" else cell

    return [{str(header[k]): value(k, cell) for k, cell in enumerate(row)} for row in rows]


def _header(names: Sequence[str], taken: Sequence[str]) -> list[str]:
    return [f"{name} (parameter)" if name in taken else name for name in names]


def _row(entry: Point, names: Sequence[str]) -> list[object]:
    values = [entry.point.get(name, "") for name in names]
    if not _INTEGERS.fullmatch(" ".join(values)):
        values = list(map(_cell, values))
    minimal = _cell(entry.field.minimal_polynomial) if entry.field else ""
    return [*values, " ".join(map(str, entry.orders)), entry.degree, minimal]


def _exponents(poles: Sequence[Texts]) -> str:
    """Spaces part the exponents, so a formula loses its own. Numbers alone run nothing."""
    if len(poles) == 1 and _INTEGERS.fullmatch(text := " ".join(poles[0])):
        return text
    return "; ".join(" ".join(_cell(e.replace(" ", "")) for e in pole) for pole in poles)


def _cell(formula: str) -> str:
    """A spreadsheet runs a cell that starts with a sign. Brackets stop it, and change no value.

    >>> [_cell(formula) for formula in ("-48", "-15/2", "-k/2 + 3", "k - 1")]
    ['-48', '-15/2', '(-k/2 + 3)', 'k - 1']
    """
    is_risky = formula.startswith(("-", "+", "=", "@")) and not _NUMBER.fullmatch(formula)
    return f"({formula})" if is_risky else formula
