"""The stage that gives the hierarchy of the generic operator."""

from commutant import formats
from commutant.formulas.text import flint_text
from commutant.operators.hierarchy import generic_hierarchy
from commutant.records import integrable as records
from commutant.stages.versions import stored_as


@stored_as("hierarchy_generic", version=1)
def hierarchy_generic(n: int, m: int) -> records.Hierarchy:
    wilson, gelfand_dickey = (tuple(map(flint_text, part)) for part in generic_hierarchy(n, m))
    return records.Hierarchy(formats.RESULT, n, m, wilson, gelfand_dickey)
