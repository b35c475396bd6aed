"""Running cases to their results, and writing their files."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from commutant.errors import CommutantError, StorageError
from commutant.progress import Observer
from commutant.reports import markdown, tex
from commutant.results.documents import json_pieces
from commutant.results.records import Run
from commutant.results.variable import exchanged
from commutant.varieties.routes import TRACKERS, finite_solver
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.replacement import ending, free_stem, save
from commutant.workflow.scheduler import Job, Plan, execute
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
    running = {
        index: _Running(pipeline, until, out, options) for index, pipeline in enumerate(pipelines)
    }

    def ended(index: int, error: CommutantError | None) -> tuple[int, T, CommutantError | None]:
        kept = keep(running[index].result(error))
        del running[index]  # Not before: an interruption up to here must still end this case.
        return index, kept, error

    jobs = (running[index].job() for index in range(len(pipelines)))
    try:
        with contextlib.closing(execute(jobs, options)) as outcomes:
            options.observer.reached(1, len(pipelines))
            for count, (index, error) in enumerate(outcomes, start=1):
                options.observer.reached(min(count + 1, len(pipelines)), len(pipelines))
                yield ended(index, error)
    except KeyboardInterrupt:
        if not options.observer.is_live:
            raise
        for index in list(running):
            yield ended(index, CommutantError(f"{pipelines[index].case}: interrupted"))


class _Running:
    """One case, with the values of its tasks so far."""

    def __init__(self, pipeline: Pipeline, until: str, out: Path | None, options: Options) -> None:
        self._pipeline, self._until, self._options = pipeline, until, options
        self._stem = None if out is None else out / pipeline.case.stem
        self._values = Values()
        self._result: Run | None = None

    def job(self) -> Job[None]:
        return str(self._pipeline.case), self._plan(), self._values

    def _plan(self) -> Plan[None]:
        pipeline = self._pipeline = yield from self._pipeline.chosen(self._until)
        self._result = pipeline.presented((yield from pipeline.result(self._until)))
        if self._stem is not None and self._until != "hierarchy":
            yield from _write_files(pipeline, self._result, self._stem, self._options.observer)

    def result(self, error: CommutantError | None) -> Run:
        """The whole result, or else what had been found when the error came."""
        if self._result is None:
            self._result = self._pipeline.presented(self._pipeline.stopped(str(error), self._value))
            if self._stem is not None and self._result.partial:
                _write_partial(self._result, self._stem, self._options.observer)
        return self._result

    def _value(self, task: Task) -> Any:
        values = self._values
        if task.key not in values and (text := self._options.cached(task)) is not None:
            values[task.key] = text
        return task.decode(values[task.key]) if task.key in values else None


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
