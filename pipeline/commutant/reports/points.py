"""Point sets as CSV."""

import csv
import io
import re

from commutant.results.records import Verdict

_COLUMNS = ("orders", "degree", "minimal_polynomial")


def points_csv(case: Verdict) -> str:
    """A finite point set. A row of degree d stands for the d conjugates of its generator."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    names = (f"{name} (parameter)" if name in _COLUMNS else name for name in case.names)
    writer.writerow([*names, *_COLUMNS])
    for entry in case.point_set or ():
        minimal = entry.field.minimal_polynomial if entry.field else ""
        orders = " ".join(map(str, entry.orders))
        writer.writerow([*map(_cell, entry.point.values()), orders, entry.degree, _cell(minimal)])
    return text.getvalue()


def _cell(formula: str) -> str:
    """A spreadsheet runs a cell that starts with a sign. Brackets stop it, and change no value.

    >>> [_cell(formula) for formula in ("-48", "-15/2", "-k/2 + 3", "k - 1")]
    ['-48', '-15/2', '(-k/2 + 3)', 'k - 1']
    """
    is_number = re.fullmatch(r"-[0-9]+(/[0-9]+)?", formula)
    return f"({formula})" if formula.startswith(("-", "+", "=", "@")) and not is_number else formula
