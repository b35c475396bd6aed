"""Running cases to their results, and writing their files."""

import contextlib
import hashlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from commutant.errors import CommutantError, StorageError
from commutant.progress import Observer
from commutant.reports import markdown, tex
from commutant.results import claims
from commutant.results.documents import to_json
from commutant.results.records import Answer, Run
from commutant.results.variable import exchanged
from commutant.varieties.routes import TRACKERS, finite_solver
from commutant.workflow import stages
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.replacement import ending, free_stem, save
from commutant.workflow.scheduler import Plan, execute
from commutant.workflow.storage import write_atomically
from commutant.workflow.tasks import Task


def run_pipelines(
    pipelines: Sequence[Pipeline], until: str, out: Path | None, options: Options
) -> Iterator[tuple[int, Run, CommutantError | None]]:
    """The position of each case, its result and its error, as each of them ends.

    A result whose files could not be written is whole, and comes with that error.
    """
    if options.scheduler is None:
        for name in {pipeline.route.solver for pipeline in pipelines} & set(TRACKERS):
            finite_solver(name).require()
    results: dict[int, Run] = {}

    def plan(index: int) -> Plan[None]:
        results[index] = pipelines[index].presented((yield from pipelines[index].result(until)))
        if out is not None and until != "hierarchy":
            yield from _write_files(pipelines[index], results[index], out, options.observer)

    known: dict[int, dict[str, str]] = {index: {} for index in range(len(pipelines))}

    def ended(index: int, error: CommutantError | None) -> tuple[int, Run, CommutantError | None]:
        pipeline, values = pipelines[index], known[index]

        def value(task: Task) -> Any:
            text = values.get(task.key) or options.cached(task)
            return text and task.decode(text)

        if index not in results:
            results[index] = pipeline.presented(pipeline.stopped(str(error), value))
            if out is not None and results[index].partial:
                _write_partial(results[index], out / pipeline.case.stem, options.observer)
        del known[index]  # Not before: an interruption up to here must still end this case.
        return index, results.pop(index), error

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


def _write_files(pipeline: Pipeline, result: Run, out: Path, observer: Observer) -> Plan[None]:
    stem = out / pipeline.case.stem

    def write(last: str, text: str) -> None:
        write_atomically(ending(stem, last), text)

    (matrix,) = yield pipeline.tasks["specialize"]
    matrix = exchanged(matrix, result.variable)
    if result.until is None:
        ideal, variety = yield [*pipeline.tasks["ideal"], *pipeline.tasks["solve"]]
        document = to_json(result)
        stem = free_stem(stem, result, document, observer)
        write(".json", document)
    write("_matrix.md", markdown.matrix_file(matrix))
    write("_rows.md", markdown.rows_file(matrix))
    if result.until is not None:
        return
    write("_report.md", markdown.report_file(result, matrix, exchanged(ideal, result.variable)))
    write("_table.tex", tex.table_file(result))
    # Too large to be worth sending to a worker, or more than the stage report has.
    if (
        len(variety.components) > claims.MOST_BASES
        or result.boundaries
        or result.not_covered != variety.not_covered
    ):
        from commutant.reports.html import case_page

        write(".html", case_page(result))
        return
    report = pipeline.later_tasks(variety)["report"]
    spelling = (result.variable, result.notes)
    (page,) = yield [Task("report", str(pipeline.case), stages.page, spelling, report)]
    write(".html", page)


def answer_stem(answer: Answer) -> str:
    """The start of its file names. Each operator has its own."""
    operator, field = answer.centralizer.operator, answer.base_field
    identity = (operator, field.definitions.tower, field.invariants, field.extension)
    digest = hashlib.sha256(ascii(identity).encode())
    return f"operator-{digest.hexdigest()[:8]}_{len(operator) - 1}"


def save_answer(answer: Answer, out: Path, observer: Observer) -> None:
    from commutant.reports.html import operator_page  # Slow to import, and --json needs none of it.

    save(answer, partial(operator_page, answer), out / answer_stem(answer), observer)
