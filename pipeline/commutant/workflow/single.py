"""The tasks of one operator, which need no pipeline."""

from commutant.coefficients.operators import OperatorText
from commutant.records.centralizers import Centralizer
from commutant.stages import centralizers
from commutant.stages.bands import with_band_edges
from commutant.stages.hierarchy import hierarchy_generic
from commutant.workflow.options import Options
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task


def hierarchy_task(n: int, m: int) -> Task:
    return Task("hierarchy", f"generic ({n}, {m})", hierarchy_generic, (n, m))


def centralizer_record(
    text: OperatorText, max_order: int | None, factor: bool, variable: str | None, options: Options
) -> Centralizer:
    """With the user's `variable`, which its parameter must avoid, it has the spectrum too."""
    label, arguments = "the operator", (text, max_order, factor)
    if variable is None:
        task = Task("centralizer", label, centralizers.of_operator, arguments)
    else:
        task = Task("centralizer", label, centralizers.with_spectrum, (*arguments, variable))
    found: Centralizer = execute_one(task, options)
    if not found.complete:
        left_open = (found, text, max_order is None, factor, variable)
        found = execute_one(Task("centralizer", label, centralizers.decided, left_open), options)
    if text.order == 2 and found.spectral_curve and found.spectral_curve.factored:
        found = execute_one(Task("report", label, with_band_edges, (found, text)), options)
    return found
