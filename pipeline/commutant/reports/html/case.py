"""The page of one case."""

from commutant.reports.families import Record, families, summary
from commutant.reports.html.colours import colours
from commutant.reports.html.plot import scatter
from commutant.reports.html.projection import project
from commutant.reports.html.rendering import render
from commutant.reports.html.semigroups import family_semigroup, row_end
from commutant.reports.terminal import MOST_LISTED

ROWS_SHOWN = 60
"""The rest of a longer table is folded, so that the page opens at once."""


def case_page(result: Record) -> str:
    """The families, the plot and every basis, or else why the result has none."""
    if "error" in result or "until" in result:
        return render("unfinished.html", result=result)
    found, projection = families(result), project(result)
    palette, end = colours(found), row_end(result["n"], found)
    return render(
        "case.html",
        result=result,
        summary=summary(result),
        families=found,
        colours=palette,
        semigroups={f.number: family_semigroup(result["n"], f, end) for f in found},
        row_end=end,
        projection=projection,
        plot=scatter(projection, found, palette) if projection.dots else None,
        rows_shown=ROWS_SHOWN,
        is_small=len(result["components"]) <= MOST_LISTED,
    )
