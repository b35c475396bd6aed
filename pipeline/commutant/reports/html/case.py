"""The page of one case."""

from commutant.records.display import ShownRun
from commutant.reports.html.colours import colours
from commutant.reports.html.plot import scatter
from commutant.reports.html.projection import project
from commutant.reports.html.rendering import render
from commutant.reports.html.semigroups import row_end, semigroup
from commutant.results import claims
from commutant.results.families import families

ROWS_SHOWN = 60
"""The rest of a longer table is folded, so that the page opens at once."""


def case_page(result: ShownRun) -> str:
    """The families, the plot and every basis, or else why the result has none."""
    if not result.is_finished:
        return render("unfinished.html", result=result)
    found, projection = families(result), project(result)
    palette, end = colours(found), row_end(result.n, found)
    return render(
        "case.html",
        result=result,
        families=found,
        colours=palette,
        semigroups={f.number: semigroup(result.n, f.orders, end, f.centralizers) for f in found},
        row_end=end,
        projection=projection,
        plot=scatter(projection, found, palette) if projection.dots or projection.lines else None,
        rows_shown=ROWS_SHOWN,
        has_bases=len(result.components or ()) <= claims.MOST_BASES,
        is_small=len(result.components or ()) <= claims.MOST_LISTED,
    )
