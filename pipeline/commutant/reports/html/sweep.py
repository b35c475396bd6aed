"""The page of a sweep over the conjecture."""

from collections import Counter

from commutant.records.display import Display
from commutant.records.sweeps import Sweep
from commutant.reports.html.rendering import render
from commutant.results.families import grids
from commutant.results.sweeps import VERDICTS

MOST_POINTS = 500
"""Of one case. A longer table is read better as CSV."""


def sweep_page(sweep: Sweep, display: Display) -> str:
    """The verdicts as a grid for each family, with the witnesses and the finite point sets."""
    cases = sweep.cases
    counts = Counter(case.verdict for case in cases)
    return render(
        "sweep.html",
        cases=cases,
        display=display,
        grids=grids(cases),
        counts=counts,
        verdicts=VERDICTS,
        most_points=MOST_POINTS,
    )
