"""Running cases to their results, and writing their files."""

import contextlib
import hashlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from commutant.errors import CommutantError, StorageError
from commutant.progress import Observer
from commutant.reports import markdown, tex
from commutant.results.documents import json_pieces
from commutant.results.records import Answer, Run
from commutant.results.variable import exchanged
from commutant.varieties.routes import TRACKERS, finite_solver
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.replacement import ending, free_stem, save
from commutant.workflow.scheduler import Plan, execute
from commutant.workflow.spool import Values
from commutant.workflow.storage import write_atomically
from commutant.workflow.tasks import Task

T = TypeVar("T")


def run_pipelines(
    pipelines: Sequence[Pipeline],
    until: str,
    out: Path | None,
    options: Options,
    keep: Callable[[Run], T],
) -> Iterator[tuple[int, T, CommutantError | None]]:
    """The position of each case, what `keep` takes from its result, and its error, as it ends.

    The result may have deferred bases. One whose files could not be written is whole, and comes
    with that error.
    """
    if options.scheduler is None:
        for name in {pipeline.route.solver for pipeline in pipelines} & set(TRACKERS):
            finite_solver(name).require()
    results, chosen = dict[int, Run](), list(pipelines)

    def plan(index: int) -> Plan[None]:
        pipeline = chosen[index] = yield from pipelines[index].chosen(until)
        results[index] = pipeline.presented((yield from pipeline.result(until)))
        if out is not None and until != "hierarchy":
            yield from _write_files(
                pipeline, results[index], out / pipelines[index].case.stem, options.observer
            )

    known = {index: Values() for index in range(len(pipelines))}

    def ended(index: int, error: CommutantError | None) -> tuple[int, T, CommutantError | None]:
        pipeline, values = chosen[index], known[index]

        def value(task: Task) -> Any:
            if task.key not in values and (text := options.cached(task)) is not None:
                values[task.key] = text
            return task.decode(values[task.key]) if task.key in values else None

        if index not in results:
            results[index] = pipeline.presented(pipeline.stopped(str(error), value))
            if out is not None and results[index].partial:
                _write_partial(results[index], out / pipelines[index].case.stem, options.observer)
        kept = keep(results[index])
        del known[index]  # Not before: an interruption up to here must still end this case.
        del results[index]
        return index, kept, error

    jobs = ((str(pipeline.case), plan(i), known[i]) for i, pipeline in enumerate(pipelines))
    try:
        with contextlib.closing(execute(jobs, options)) as outcomes:
            options.observer.reached(1, len(pipelines))
            for count, (index, error) in enumerate(outcomes, start=1):
                options.observer.reached(min(count + 1, len(pipelines)), len(pipelines))
                yield ended(index, error)
    except KeyboardInterrupt:
        if not options.observer.is_live:
            raise
        for index in list(known):
            yield ended(index, CommutantError(f"{pipelines[index].case}: interrupted"))


def _write_partial(result: Run, stem: Path, observer: Observer) -> None:
    from commutant.reports.html import case_page

    try:
        save(result, partial(case_page, result), stem, observer)
    except StorageError as error:
        observer.warn(str(error))


def _write_files(pipeline: Pipeline, result: Run, stem: Path, observer: Observer) -> Plan[None]:
    def write(last: str, text: str | Iterator[str]) -> None:
        write_atomically(ending(stem, last), text)

    (matrix,) = yield pipeline.tasks["specialize"]
    matrix = exchanged(matrix, result.variable)
    if result.until is None:
        (ideal,) = yield pipeline.tasks["ideal"]
        stem = free_stem(stem, result, observer)
        write(".json", json_pieces(result))
    write("_matrix.md", markdown.matrix_file(matrix))
    write("_rows.md", markdown.rows_file(matrix))
    if result.until is not None:
        return
    write("_report.md", markdown.report_file(result, matrix, exchanged(ideal, result.variable)))
    write("_table.tex", tex.table_file(result))
    if task := (yield from pipeline.page_task()):
        write(".html", (yield [task])[0])
    else:
        from commutant.reports.html import case_page

        write(".html", case_page(result))


def answer_stem(answer: Answer) -> str:
    """The start of its file names. Each operator has its own."""
    operator, field = answer.centralizer.operator, answer.base_field
    identity = (operator, field.definitions.tower, field.invariants, field.extension)
    digest = hashlib.sha256(ascii(identity).encode())
    return f"operator-{digest.hexdigest()[:8]}_{len(operator) - 1}"


def save_answer(answer: Answer, out: Path, observer: Observer) -> None:
    from commutant.reports.html import operator_page  # Slow to import, and --json needs none of it.

    save(answer, partial(operator_page, answer), out / answer_stem(answer), observer)
