"""Running cases to their results, and writing their files."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from commutant.errors import CommutantError, StorageError, TimeLimitError
from commutant.processes.workers import can_fork, in_child
from commutant.records.display import Display, ShownRun
from commutant.records.documents import json_pieces
from commutant.records.families import Run
from commutant.records.variable import exchanged
from commutant.reports import markdown, tex
from commutant.stages import display as displays
from commutant.varieties.routes import TRACKERS, finite_solver
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.replacement import ending, free_stem, save
from commutant.workflow.scheduler import Clock, Job, Plan, execute
from commutant.workflow.spool import Values
from commutant.workflow.storage import write_atomically
from commutant.workflow.tasks import Task

T = TypeVar("T")

Keep = Callable[[Run, Display | None, float], T]
"""Takes what is needed of a result, which may have deferred bases, in the seconds that are left."""
LATE = 3.0
"""Seconds for putting together what a stopped case has."""


def run_pipelines(
    pipelines: Sequence[Pipeline],
    until: str,
    out: Path | None,
    options: Options,
    keep: Keep[T],
    *,
    is_shown: bool = False,
) -> Iterator[tuple[int, T, CommutantError | None]]:
    """The position of each case, what `keep` takes from its result, and its error, as it ends.

    A result whose files could not be written is whole, and comes with that error. One that
    `is_shown` comes with its display.
    """
    if options.scheduler is None:
        for name in {pipeline.route.solver for pipeline in pipelines} & set(TRACKERS):
            finite_solver(name).require()
    running = dict(enumerate(_Running(each, until, out, options, is_shown) for each in pipelines))

    def ended(index: int, error: CommutantError | None) -> tuple[int, T, CommutantError | None]:
        kept, error = running[index].kept(keep, error)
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
            running[index].clock.limit = 0
            yield ended(index, CommutantError(f"{pipelines[index].case}: interrupted"))


class _Running:
    """One case, with the values of its tasks so far."""

    def __init__(
        self, pipeline: Pipeline, until: str, out: Path | None, options: Options, is_shown: bool
    ) -> None:
        self._pipeline, self._until, self._options = pipeline, until, options
        self._stem = None if out is None else out / pipeline.case.stem
        self._is_shown, self._values = is_shown, Values()
        self.clock = Clock(options.timeout, pipeline.spent)
        self._found: tuple[Run, Display | None] | None = None

    def job(self) -> Job[None]:
        return Job(str(self._pipeline.case), self._plan(), self._values, self.clock)

    def _plan(self) -> Plan[None]:
        pipeline = self._pipeline = yield from self._pipeline.chosen(self._until)
        result = pipeline.presented((yield from pipeline.result(self._until)))
        self._found = result, (yield from self._display(result)) if self._is_shown else None
        if self._stem is not None and self._until != "hierarchy":
            yield from self._write_files(result, self._stem)

    def _display(self, result: Run) -> Plan[Display]:
        label, outline = str(self._pipeline.case), displays.outline(result)
        display: Display = (yield [Task(self._until, label, displays.of_run, (outline,))])[0]
        return display

    def kept(self, keep: Keep[T], error: CommutantError | None) -> tuple[T, CommutantError | None]:
        """Of the whole result, or else of what had been found when the error came."""
        if self._found is not None:
            try:
                return keep(*self._found, self.clock.left), error
            except TimeLimitError as late:
                error = error or TimeLimitError(f"{self._pipeline.case}, stage report: {late}")
                self._found = self._stem = None  # Its files have been written.
        result = self._pipeline.presented(self._pipeline.stopped(str(error), self._value, _late))
        display = displays.plain(result)
        if self._pipeline.case.family is None and self._values and (self._is_shown or self._stem):
            display = _late(partial(displays.of_run, displays.outline(result))) or display
        if self._stem is not None and result.partial:
            try:
                page = partial(_page, ShownRun.of(result, display))
                save(result, page, self._stem, self._options.observer)
            except StorageError as unwritten:
                self._options.observer.warn(str(unwritten))
        return keep(result, display, math.inf), error

    def _value(self, task: Task) -> Any:
        values = self._values
        if task.key not in values and (text := self._options.cached(task)) is not None:
            values[task.key] = text
        return task.decode(values[task.key]) if task.key in values else None

    def _write_files(self, result: Run, stem: Path) -> Plan[None]:
        """The JSON comes first, and no time limit cuts it short."""

        def write(last: str, text: str | Iterator[str]) -> None:
            write_atomically(ending(stem, last), text)

        (matrix,) = yield self._pipeline.tasks["specialize"]
        matrix = exchanged(matrix, result.variable)
        if result.until is None:
            (ideal,) = yield self._pipeline.tasks["ideal"]
            stem = free_stem(stem, result, self._options.observer)
            write(".json", json_pieces(result))
        write("_matrix.md", markdown.matrix_file(matrix))
        write("_rows.md", markdown.rows_file(matrix))
        if result.until is not None:
            return
        display = yield from self._display(result)
        shown = ShownRun.of(result, display)
        page = yield from self._pipeline.page_task(display)

        def write_reports() -> None:
            write(
                "_report.md", markdown.report_file(shown, matrix, exchanged(ideal, shown.variable))
            )
            write("_table.tex", tex.table_file(shown))
            if page is None:
                write(".html", _page(shown))

        self._in_time(write_reports)
        if page is not None:
            write(".html", (yield [page])[0])

    def _in_time(self, write: Callable[[], None]) -> None:
        if self.clock.limit is None:
            return write()
        try:
            with self.clock.running():
                return in_child(write, self.clock.left)
        except TimeLimitError as error:
            raise TimeLimitError(f"{self._pipeline.case}, stage report: {error}") from None


def _late(function: Callable[[], T]) -> T | None:
    with contextlib.suppress(TimeLimitError):
        return in_child(function, LATE if can_fork() else math.inf)
    return None


def _page(result: ShownRun) -> str:
    from commutant.reports.html import case_page  # Slow to import, and --json needs none of it.

    return case_page(result)
