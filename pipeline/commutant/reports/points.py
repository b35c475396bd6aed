"""Point sets as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from commutant.records.base import Texts
from commutant.records.sweeps import Point, Verdict

_CASE = ("family", "n", "level")
_COLUMNS = ("orders", "degree", "minimal_polynomial")
_CAVEATS = ("conditions", "caveat")


class PointSet(NamedTuple):
    """The points of one case. The `caveat` says why they may not be its whole answer."""

    family: str
    n: int
    level: int
    is_stopped: bool
    names: Texts
    points: Sequence[Point]
    caveat: str


def points_csv(case: Verdict) -> str:
    """A finite point set. A row of degree d stands for the d conjugates of its generator."""
    rows = [_row(point, case.names) for point in case.point_set or ()]
    return _csv([*_header(case.names, _COLUMNS), *_COLUMNS], rows)


def all_points_csv(sets: Sequence[PointSet]) -> str:
    """The points of many cases. A cell is blank if its case has no such name."""
    names = list(dict.fromkeys(name for each in sets for name in each.names))
    header = _header(names, (*_CASE, *_COLUMNS, *_CAVEATS))
    rows = (
        [
            *(_cell(case.family), case.n, case.level),
            *_row(point, names),
            _cell(", ".join(f"{condition} = 0" for condition in point.conditions)),
            case.caveat,
        ]
        for case in sets
        for point in case.points
    )
    return _csv([*_CASE, *header, *_COLUMNS, *_CAVEATS], rows)


def _header(names: Sequence[str], taken: Sequence[str]) -> list[str]:
    return [f"{name} (parameter)" if name in taken else name for name in names]


def _row(entry: Point, names: Sequence[str]) -> list[object]:
    values = (_cell(entry.point.get(name, "")) for name in names)
    minimal = entry.field.minimal_polynomial if entry.field else ""
    return [*values, " ".join(map(str, entry.orders)), entry.degree, _cell(minimal)]


def _csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


def _cell(formula: str) -> str:
    """A spreadsheet runs a cell that starts with a sign. Brackets stop it, and change no value.

    >>> [_cell(formula) for formula in ("-48", "-15/2", "-k/2 + 3", "k - 1")]
    ['-48', '-15/2', '(-k/2 + 3)', 'k - 1']
    """
    is_number = re.fullmatch(r"-[0-9]+(/[0-9]+)?", formula)
    return f"({formula})" if formula.startswith(("-", "+", "=", "@")) and not is_number else formula
