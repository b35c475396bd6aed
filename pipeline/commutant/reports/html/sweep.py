"""The page of a sweep over the conjecture."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from commutant.reports.html.rendering import render
from commutant.results.records import Sweep, Verdict

VERDICTS = {
    "holds": "finite and coprime, or infinite and not coprime",
    "fails": "a witness contradicts the conjecture",
    "empty": "no operator has this level",
    "unfinished": "no verdict, as the computation is not complete",
}


@dataclass(frozen=True)
class Grid:
    """One family. A cell lists positions in the sweep, as unnamed cases can share one."""

    family: str
    orders: list[int]
    levels: list[int]
    cells: dict[tuple[int, int], list[int]]


def sweep_page(sweep: Sweep) -> str:
    """The verdicts as a grid for each family, with the witnesses and the finite point sets."""
    cases = sweep.cases
    counts = Counter(case.verdict for case in cases)
    return render("sweep.html", cases=cases, grids=_grids(cases), counts=counts, verdicts=VERDICTS)


def _grids(cases: Sequence[Verdict]) -> list[Grid]:
    tables: dict[str, dict[tuple[int, int], list[int]]] = {}
    for index, case in enumerate(cases):
        cells = tables.setdefault(case.family, {})
        cells.setdefault((case.n, case.level), []).append(index)
    return [
        Grid(family, sorted({n for n, _ in cells}), sorted({m for _, m in cells}), cells)
        for family, cells in tables.items()
    ]
