"""What `run` prints. Cases end in any order, and each waits for its turn as text in a spool."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from commutant.api.results import program_of
from commutant.cli.progress import Progress
from commutant.errors import TimeLimitError
from commutant.processes.workers import can_fork, in_child, tell_parent
from commutant.records import documents
from commutant.records.display import Display, ShownRun
from commutant.records.families import Run
from commutant.reports.points import PointSet
from commutant.reports.terminal import run_text, summary_row, summary_text
from commutant.reports.width import fitted
from commutant.workflow import point_sets
from commutant.workflow.spool import Kept, Spool


class Prepared(NamedTuple):
    """All that is still needed of a case that has ended."""

    pieces: list[Kept]
    row: list[str] | None
    points: PointSet | None
    has_nothing: bool
    is_incomplete: bool

    def text(self) -> Iterator[str]:
        return (piece() for piece in self.pieces)


class RunOutput:
    """The output for `count` cases, in "json", "text" or a language of programs."""

    def __init__(self, language: str, count: int, is_workflow: bool, *, has_points: bool) -> None:
        self._language, self._is_workflow = language, is_workflow
        self._has_summary = count > 1 and language == "text"
        self._has_points = has_points
        self._spool, self._shown = Spool(), 0
        self.cases: dict[int, Prepared] = {}

    def prepared(self, result: Run, display: Display | None, seconds: float) -> Prepared:
        return Prepared(
            pieces=self._pieces(result, display, seconds),
            row=summary_row(result) if self._has_summary else None,
            points=point_sets.of_result(result, seconds) if self._has_points else None,
            has_nothing=bool(result.error) and not result.partial,
            is_incomplete=not result.complete and result.components is not None,
        )

    def _pieces(self, result: Run, display: Display | None, seconds: float) -> list[Kept]:
        """JSON and the summary are what a stopped run gives, so they have no time limit."""
        keep = self._spool.keep
        if self._language == "json" or display is None:
            layout = documents.nested_pieces if self._is_workflow else documents.json_pieces
            return list(map(keep, layout(result)))
        shown = ShownRun.of(result, display)
        if self._language == "text":
            return [keep(fitted(run_text(shown, brief=True)))]
        program, pieces = program_of(shown, self._language), list[Kept]()
        if not (result.is_finished and can_fork()):
            return list(map(keep, program))
        if seconds <= 0:
            raise TimeLimitError("time ran out")
        in_child(
            lambda: list(map(tell_parent, program)), seconds, hear=lambda p: pieces.append(keep(p))
        )
        return pieces

    def show_ready(self, progress: Progress) -> None:
        """Print each case whose turn has come. JSON is one document, which waits for the end."""
        while self._language != "json" and self._shown in self.cases:
            progress.clear()
            print("\n" * bool(self._shown), end="")
            sys.stdout.writelines(self.cases[self._shown].text())
            print(flush=True)
            self._shown += 1

    def point_sets(self) -> list[PointSet]:
        return [case.points for case in self._in_order() if case.points]

    def finish(self) -> None:
        cases = self._in_order()
        if self._language == "json":
            texts = [case.text() for case in cases]
            sys.stdout.writelines(documents.runs_pieces(texts) if self._is_workflow else texts[0])
        elif self._has_summary:
            print(f"\n{summary_text([case.row for case in cases if case.row])}", flush=True)

    def _in_order(self) -> list[Prepared]:
        return [self.cases[index] for index in sorted(self.cases)]
