"""Running cases to their results, and writing their files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from commutant.errors import CommutantError
from commutant.reports import markdown, tex
from commutant.reports.data import json_text
from commutant.solvers.varieties import TRACKERS, finite_solver
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.scheduler import Plan, execute
from commutant.workflow.storage import write_atomically

Value = dict[str, Any]


def run_pipelines(
    pipelines: Sequence[Pipeline], until: str, out: Path | None, options: Options
) -> Iterator[tuple[int, Value | CommutantError]]:
    """The position of each case with its result or its error, as each of them ends."""
    if options.scheduler is None:
        for name in {pipeline.route.solver for pipeline in pipelines} & set(TRACKERS):
            finite_solver(name).require()
    return execute(((str(p.case), _plan(p, until, out)) for p in pipelines), options)


def unfinished(pipeline: Pipeline, error: CommutantError) -> Value:
    return {**pipeline.head, "complete": False, "components": None, "error": str(error)}


def _plan(pipeline: Pipeline, until: str, out: Path | None) -> Plan[Value]:
    result = yield from pipeline.result(until)
    if out is None or until == "hierarchy":
        return result
    (matrix,) = yield pipeline.tasks["specialize"]
    files = {"_matrix.md": markdown.matrix_file(matrix), "_rows.md": markdown.rows_file(matrix)}
    if until == "report":
        from commutant.reports.html import case_page  # Slow to import, and --json needs none of it.

        (ideal,) = yield pipeline.tasks["ideal"]
        files["_report.md"] = markdown.report_file(result, matrix, ideal)
        files["_table.tex"] = tex.table_file(result)
        files[".json"] = json_text(result)
        files[".html"] = case_page(result)
    for ending, text in files.items():
        write_atomically(out / (pipeline.case.stem + ending), text)
    return result
