"""Running cases to their results, and writing their files."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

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
from commutant.workflow.point_sets import LATE
from commutant.workflow.replacement import ending, free_stem, save
from commutant.workflow.scheduler import Clock, Job, Plan, execute
from commutant.workflow.spool import Values
from commutant.workflow.storage import write_atomically
from commutant.workflow.tasks import Task

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

Keep = Callable[[Run, Display | None, float], T]
"""Takes what is needed of a result, which may have deferred bases, in the seconds that are left."""


class Running(Protocol[T_co]):
    """One case on its way."""

    pipeline: Pipeline
    clock: Clock

    def job(self) -> Job[None]: ...

    def ended(self, error: CommutantError | None) -> tuple[T_co, CommutantError | None]: ...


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
    running = (_Running(each, until, out, options, keep, is_shown) for each in pipelines)
    return as_they_end(running, options)


def as_they_end(
    cases: Iterable[Running[T]], options: Options
) -> Iterator[tuple[int, T, CommutantError | None]]:
    running = dict(enumerate(cases))
    total = len(running)
    if options.scheduler is None:
        for name in {each.pipeline.route.solver for each in running.values()} & set(TRACKERS):
            finite_solver(name).require()

    def ended(index: int, error: CommutantError | None) -> tuple[int, T, CommutantError | None]:
        kept, error = running[index].ended(error)
        del running[index]  # Not before: an interruption up to here must still end this case.
        return index, kept, error

    jobs = (running[index].job() for index in range(total))
    try:
        with contextlib.closing(execute(jobs, options)) as outcomes:
            options.observer.reached(1, total)
            for count, (index, error) in enumerate(outcomes, start=1):
                options.observer.reached(min(count + 1, total), total)
                yield ended(index, error)
    except KeyboardInterrupt:
        if not options.observer.is_live:
            raise
        for index, case in list(running.items()):
            case.clock.limit = 0
            yield ended(index, CommutantError(f"{case.pipeline.case}: interrupted"))


class _Running(Generic[T]):
    """One case, with the values of its tasks so far."""

    def __init__(
        self,
        pipeline: Pipeline,
        until: str,
        out: Path | None,
        options: Options,
        keep: Keep[T],
        is_shown: bool,
    ) -> None:
        self.pipeline, self._until, self._options = pipeline, until, options
        self._stem = None if out is None else out / pipeline.case.stem
        self._keep, self._is_shown, self._values = keep, is_shown, Values()
        self.clock = Clock(options.timeout, pipeline.spent)
        self._found: tuple[Run, Display | None] | None = None

    def job(self) -> Job[None]:
        return Job(str(self.pipeline.case), self._plan(), self._values, self.clock)

    def _plan(self) -> Plan[None]:
        pipeline = self.pipeline = yield from self.pipeline.chosen(self._until)
        result = pipeline.presented((yield from pipeline.result(self._until)))
        self._found = result, (yield from self._display(result)) if self._is_shown else None
        if self._stem is not None and self._until != "hierarchy":
            yield from self._write_files(result, self._stem)

    def _display(self, result: Run) -> Plan[Display]:
        label, outline = str(self.pipeline.case), displays.outline(result)
        display: Display = (yield [Task(self._until, label, displays.of_run, (outline,))])[0]
        return display

    def ended(self, error: CommutantError | None) -> tuple[T, CommutantError | None]:
        """Of the whole result, or else of what had been found when the error came."""
        if self._found is not None:
            try:
                return self._keep(*self._found, self.clock.left), error
            except TimeLimitError as slow:
                error = error or TimeLimitError(f"{self.pipeline.case}, stage report: {slow}")
                self._found = self._stem = None  # Its files have been written.
        value = partial(value_of, self._values, self._options)
        result = self.pipeline.presented(self.pipeline.stopped(str(error), value, late))
        display = displays.plain(result)
        if self.pipeline.case.family is None and self._values and (self._is_shown or self._stem):
            display = late(partial(displays.of_run, displays.outline(result))) or display
        if self._stem is not None and result.partial:
            try:
                page = partial(_page, ShownRun.of(result, display))
                save(result, page, self._stem, self._options.observer)
            except StorageError as unwritten:
                self._options.observer.warn(str(unwritten))
        return self._keep(result, display, math.inf), error

    def _write_files(self, result: Run, stem: Path) -> Plan[None]:
        """The JSON comes first, and no time limit cuts it short."""

        def write(last: str, text: str | Iterator[str]) -> None:
            write_atomically(ending(stem, last), text)

        (matrix,) = yield self.pipeline.tasks["specialize"]
        matrix = exchanged(matrix, result.variable)
        if result.until is None:
            (ideal,) = yield self.pipeline.tasks["ideal"]
            stem = free_stem(stem, result, self._options.observer)
            write(".json", json_pieces(result))
        write("_matrix.md", markdown.matrix_file(matrix))
        write("_rows.md", markdown.rows_file(matrix))
        if result.until is not None:
            if result.components is not None:
                save(result, None, stem, self._options.observer)
            return
        display = yield from self._display(result)
        shown = ShownRun.of(result, display)
        page = yield from self.pipeline.page_task(display)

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
            raise TimeLimitError(f"{self.pipeline.case}, stage report: {error}") from None


def value_of(values: Values, options: Options, task: Task) -> Any:
    """None if the task has not run."""
    if task.key not in values and (text := options.cached(task)) is not None:
        values[task.key] = text
    return task.decode(values[task.key]) if task.key in values else None


def late(function: Callable[[], T]) -> T | None:
    with contextlib.suppress(TimeLimitError):
        return in_child(function, LATE if can_fork() else math.inf)
    return None


def _page(result: ShownRun) -> str:
    from commutant.reports.html import case_page  # Slow to import, and --json needs none of it.

    return case_page(result)
