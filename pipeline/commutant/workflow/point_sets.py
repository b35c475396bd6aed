"""One file for the points of a sweep, a workflow or a range."""

import contextlib
import csv
import io
import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from commutant.coefficients.operators import OperatorText
from commutant.errors import TimeLimitError
from commutant.local.semigroups import genus
from commutant.processes.workers import can_fork, in_child
from commutant.progress import Observer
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

Rows = Counter[frozenset[tuple[str, str]]]
"""Each row of a file as its filled cells, with the names of their columns."""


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
        ours = _points("".join(as_csv(rows_of_points(sets)))) or Counter()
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


def _covers(new: Rows | None, old: Rows | None) -> bool:
    """A row of a stopped case, which lacks its orders, gives way to the whole row."""
    if new is None or old is None:
        return False
    bare = {frozenset(cell for cell in row if cell[0] != "orders") for row in new}
    return bare.issuperset(old - new) and old.total() <= new.total()


def _stored(path: Path) -> Rows | None:
    return _points(b"".join(stored_blocks(path)).decode(errors="replace"))


def _points(text: str) -> Rows | None:
    """None if another program wrote it."""
    if text and not text.startswith("family,n,level,"):
        return None
    try:
        rows = list(csv.DictReader(io.StringIO(text)))
    except csv.Error:
        return None
    said = {"caveat", *FACTS}
    return Counter(
        frozenset((key, str(cell)) for key, cell in row.items() if cell and key not in said)
        for row in rows
    )
