"""One file for the points of a sweep, a workflow or a range."""

import contextlib
import csv
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path

from commutant.coefficients.operators import OperatorText
from commutant.errors import TimeLimitError
from commutant.local.semigroups import genus
from commutant.processes.workers import can_fork, in_child
from commutant.progress import Observer
from commutant.records.base import Texts
from commutant.records.families import Component, Problem, Run
from commutant.records.sweeps import Point
from commutant.records.variable import exchanged
from commutant.reports.points import (
    FACTS,
    NOT_FINISHED,
    PointSet,
    as_csv,
    point_set,
    rows_of_points,
)
from commutant.results import claims
from commutant.stages.points import Facts, facts
from commutant.workflow.replacement import differs, ending, numbered, stored_blocks
from commutant.workflow.storage import write_atomically
from commutant.workflow.tasks import Task

LATE = 3.0
"""Seconds for putting together what a stopped case has."""

_HEADER = "family,n,level,"


def point_of(component: Component, orders: tuple[int, ...], n: int, facts: Facts | None) -> Point:
    known = (component.point, component.field, component.degree, component.conditions, orders)
    point = Point(*known, genus=genus(n, orders) if orders else None)
    return point.replace(**facts.fields()) if facts else point


def orders_of(component: Component) -> tuple[int, ...]:
    return component.centralizer.orders if component.centralizer else ()


def facts_task(result: Run, points: Sequence[Component]) -> Task:
    """It reads what no spelling and no route changes."""
    problem = Problem(**{key: getattr(result, key) for key in Problem.__struct_fields__})
    problem = exchanged(problem, result.variable)
    problem = problem.replace(variable="x", notes=(), typed=None, method="", solver="")
    bare = [exchanged(each.replace(centralizer=None), result.variable) for each in points]
    text = OperatorText(problem.ansatz, problem.definitions, problem.undefined)
    return Task("report", result.title, facts, (text, problem, bare))


def late_facts(result: Run, points: Sequence[Component], seconds: float) -> Sequence[Facts | None]:
    """For a case that has ended. They are left out if there is no time."""
    task = facts_task(result, points)
    with contextlib.suppress(TimeLimitError):
        if points and seconds > 0:
            work = partial(facts, *task.arguments)
            return in_child(work, seconds) if seconds < math.inf and can_fork() else work()
    return [None] * len(points)


def of_result(result: Run, seconds: float = math.inf) -> PointSet:
    """Its isolated points, for all constants."""
    components = result.found
    isolated = [component for component in components if not component.dimension]
    found = zip(
        isolated, late_facts(result, isolated, LATE if result.error else seconds), strict=True
    )
    points = [point_of(each, orders_of(each), result.n, known) for each, known in found]
    caveats = {
        NOT_FINISHED: not result.is_finished,
        claims.MISSING: result.is_finished and not result.complete,
        "the case also has components of higher dimension": len(points) < len(components),
        "some conditions may have no solution": any(c.may_be_empty for c in components),
        "the JSON also has boundaries": result.boundaries,
    }
    said = [caveat for caveat, holds in caveats.items() if holds]
    names = result.parameters + result.constants
    return point_set(result, names, points, said, not result.is_finished)


def save_point_sets(sets: Sequence[PointSet], out: Path, observer: Observer) -> Path | None:
    """Write the first of points.csv, points-2.csv, … that has no point which these lack.

    A run that was stopped, and adds nothing to points.csv, writes none.
    """
    first = path = out / "points.csv"
    if differs(first, as_csv(rows_of_points(sets))):
        ours = _Table(lambda: (piece.encode() for piece in as_csv(rows_of_points(sets))))
        is_stopped = any(each.is_stopped for each in sets)
        if is_stopped and _covers(_stored(first), ours) and not _covers(ours, _stored(first)):
            observer.warn(f"{first} holds more than this result, and is kept")
            return None
        paths = (ending(stem, ".csv") for stem in numbered(out / "points"))
        path = next(path for path in paths if _covers(ours, _stored(path)))
    if path != first:
        observer.warn(f"{first} is kept, as it has points that these lack; see {path}")
    write_atomically(path, as_csv(rows_of_points(sets)))
    return path


class _Table:
    """A points.csv, which is never whole in memory. Its rows are compared by their hashes."""

    def __init__(self, blocks: Callable[[], Iterable[bytes]]) -> None:
        self._blocks = blocks

    def _lines(self) -> Iterator[str]:
        rest = b""
        for block in self._blocks():
            *lines, rest = (rest + block).split(b"\n")
            yield from (line.decode(errors="replace") + "\n" for line in lines)
        yield from [rest.decode(errors="replace")] * bool(rest)

    @cached_property
    def cases(self) -> set[Texts] | None:
        """None if another program wrote it."""
        if not next(lines := self._lines(), _HEADER).startswith(_HEADER):
            return None
        try:
            return {tuple(row[:3]) for row in csv.reader(lines) if row}
        except csv.Error:
            return None

    def hashes(self, *left_out: str) -> Iterator[int]:
        said = {"caveat", *FACTS, *left_out}
        for row in csv.DictReader(self._lines()):
            yield hash(
                frozenset((k, str(cell)) for k, cell in row.items() if cell and k not in said)
            )


def _covers(new: _Table, old: _Table) -> bool:
    """A row of a stopped case, which lacks its orders, gives way to the whole row."""
    if new.cases is None or old.cases is None or not old.cases <= new.cases:
        return False
    if not old.cases:
        return True
    ours, theirs = Counter(new.hashes()), Counter(old.hashes())
    lacking = (theirs - ours).keys() - new.hashes("orders")
    return not lacking and theirs.total() <= ours.total()


def _stored(path: Path) -> _Table:
    return _Table(partial(stored_blocks, path))
