"""The one report that is slow enough, in its imports too, to be worth caching."""

from commutant.records.display import Display, ShownRun
from commutant.records.families import Run
from commutant.records.variable import in_variable
from commutant.stages.versions import stored_as


@stored_as("page", version=5)
def page(variable: str, notes: tuple[str, ...], display: Display, result: Run) -> str:
    from commutant.reports.html import case_page

    return case_page(ShownRun.of(in_variable(result, variable, notes), display))
