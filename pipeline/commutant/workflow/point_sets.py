"""One file for the points of a sweep, a workflow or a range."""

import csv
import io
import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from commutant.progress import Observer
from commutant.reports.points import PointSet, all_points_csv
from commutant.results import claims
from commutant.results.records import Component, Point, Run, Verdict
from commutant.workflow.replacement import stored_bytes
from commutant.workflow.storage import write_atomically

Rows = Counter[frozenset[tuple[str, str]]]
"""Each row of a file as its filled cells, with the names of their columns."""


def point_of(component: Component) -> Point:
    orders = component.centralizer.orders if component.centralizer else ()
    return Point(component.point, component.field, component.degree, component.conditions, orders)


def of_result(result: Run) -> PointSet:
    """Its isolated points, for all constants."""
    components = (result.partial.components if result.partial else result.components) or ()
    points = [point_of(component) for component in components if not component.dimension]
    caveats = {
        "the case is not finished": not result.is_finished,
        claims.MISSING: result.is_finished and not result.complete,
        "the case also has components of higher dimension": len(points) < len(components),
        "the JSON also has boundaries": result.boundaries,
    }
    said = [caveat for caveat, holds in caveats.items() if holds]
    names = result.parameters + result.constants
    return PointSet(result, names, points, "; ".join([*said, *_doubts(result)]))


def of_verdict(case: Verdict) -> PointSet:
    said = ["the case is not finished"] * bool(case.error)
    return PointSet(case, case.names, case.point_set or (), "; ".join([*said, *_doubts(case)]))


def _doubts(case: Run | Verdict) -> list[str]:
    gaps = ["some constants are not covered"] * bool(case.not_covered)
    return [*gaps, *(f"Note: {note}" for note in case.notes)]


def save_point_sets(sets: Sequence[PointSet], out: Path, observer: Observer) -> Path | None:
    """Write the first of points.csv, points-2.csv, … that has no point which these lack.

    A run that was stopped, and adds nothing to points.csv, writes none.
    """
    text, first = all_points_csv(sets), out / "points.csv"
    ours = _points(text) or Counter()
    is_stopped = any(each.case.error for each in sets)
    if is_stopped and _covers(_stored(first), ours) and not _covers(ours, _stored(first)):
        observer.warn(f"{first} holds more than this result, and is kept")
        return None
    others = (out / f"points-{number}.csv" for number in itertools.count(2))
    path = next(p for p in itertools.chain([first], others) if _covers(ours, _stored(p)))
    if path != first:
        observer.warn(f"{first} is kept, as it has points that these lack; see {path}")
    write_atomically(path, text)
    return path


def _covers(new: Rows | None, old: Rows | None) -> bool:
    """A row of a stopped case, which lacks its orders, gives way to the whole row."""
    if new is None or old is None:
        return False
    bare = {frozenset(cell for cell in row if cell[0] != "orders") for row in new}
    return bare.issuperset(old - new) and old.total() <= new.total()


def _stored(path: Path) -> Rows | None:
    return _points(stored_bytes(path).decode(errors="replace"))


def _points(text: str) -> Rows | None:
    """None if another program wrote it."""
    if text and not text.startswith("family,n,level,"):
        return None
    try:
        rows = list(csv.DictReader(io.StringIO(text)))
    except csv.Error:
        return None
    return Counter(
        frozenset((key, str(cell)) for key, cell in row.items() if cell and key != "caveat")
        for row in rows
    )
