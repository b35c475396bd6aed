"""The page of a sweep over the conjecture."""

from collections import Counter

from commutant.reports.html.rendering import render
from commutant.results.families import grids
from commutant.results.records import Sweep

VERDICTS = {
    "holds": "finite and coprime, or infinite and not coprime",
    "fails": "a witness contradicts the conjecture",
    "empty": "no operator has this level",
    "unfinished": "no verdict, as the computation is not complete",
}


def sweep_page(sweep: Sweep) -> str:
    """The verdicts as a grid for each family, with the witnesses and the finite point sets."""
    cases = sweep.cases
    counts = Counter(case.verdict for case in cases)
    return render("sweep.html", cases=cases, grids=grids(cases), counts=counts, verdicts=VERDICTS)
