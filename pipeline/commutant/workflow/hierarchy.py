"""The stage that gives the hierarchy of the generic operator."""

from commutant import formats
from commutant.formulas.text import flint_text
from commutant.operators.hierarchy import generic_hierarchy
from commutant.results import records
from commutant.workflow.tasks import Task, stored_as


@stored_as("hierarchy_generic", version=1)
def hierarchy_generic(n: int, m: int) -> records.Hierarchy:
    wilson, gelfand_dickey = (tuple(map(flint_text, part)) for part in generic_hierarchy(n, m))
    return records.Hierarchy(formats.RESULT, n, m, wilson, gelfand_dickey)


def hierarchy_task(n: int, m: int) -> Task:
    return Task("hierarchy", f"generic ({n}, {m})", hierarchy_generic, (n, m))
