"""What `run` prints. Cases end in any order, and each waits for its turn as text in a spool."""

import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from commutant.api.results import Result
from commutant.cli.progress import Progress
from commutant.reports.points import PointSet
from commutant.reports.terminal import run_text, summary_row, summary_text
from commutant.reports.width import fitted
from commutant.results import documents
from commutant.results.records import Run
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

    def __init__(self, language: str, count: int, is_workflow: bool, *, has_files: bool) -> None:
        self._language, self._is_workflow = language, is_workflow
        self._has_summary = count > 1 and language == "text"
        self._has_points = is_workflow and has_files
        self._spool, self._shown = Spool(), 0
        self.cases: dict[int, Prepared] = {}

    def prepared(self, result: Run) -> Prepared:
        return Prepared(
            pieces=list(map(self._spool.keep, self._pieces(result))),
            row=summary_row(result) if self._has_summary else None,
            points=point_sets.of_result(result) if self._has_points else None,
            has_nothing=bool(result.error) and not result.partial,
            is_incomplete=not result.complete and result.components is not None,
        )

    def _pieces(self, result: Run) -> Iterable[str]:
        if self._language == "json":
            layout = documents.nested_pieces if self._is_workflow else documents.json_pieces
            return layout(result)
        if self._language == "text":
            return [fitted(run_text(result, brief=True))]
        return Result(result)._program(self._language)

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
