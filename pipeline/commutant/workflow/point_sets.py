"""One file for the points of a sweep, a workflow or a range."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from commutant.progress import Observer
from commutant.records.base import Texts
from commutant.records.families import Component, Run
from commutant.records.sweeps import Point, Verdict
from commutant.reports.points import PointSet, all_points_csv
from commutant.results import claims
from commutant.workflow.replacement import ending, numbered, stored_blocks
from commutant.workflow.storage import write_atomically

Rows = Counter[frozenset[tuple[str, str]]]
"""Each row of a file as its filled cells, with the names of their columns."""


def point_of(component: Component) -> Point:
    orders = component.centralizer.orders if component.centralizer else ()
    return Point(component.point, component.field, component.degree, component.conditions, orders)


def of_result(result: Run) -> PointSet:
    """Its isolated points, for all constants."""
    components = result.found
    points = [point_of(component) for component in components if not component.dimension]
    caveats = {
        "the case is not finished": not result.is_finished,
        claims.MISSING: result.is_finished and not result.complete,
        "the case also has components of higher dimension": len(points) < len(components),
        "some conditions may have no solution": any(c.may_be_empty for c in components),
        "the JSON also has boundaries": result.boundaries,
    }
    said = [caveat for caveat, holds in caveats.items() if holds]
    names = result.parameters + result.constants
    return _point_set(result, names, points, said)


def of_verdict(case: Verdict) -> PointSet:
    said = ["the case is not finished"] * bool(case.error)
    return _point_set(case, case.names, case.point_set or (), said)


def _point_set(
    case: Run | Verdict, names: Texts, points: Sequence[Point], said: Sequence[str]
) -> PointSet:
    gaps = ["some constants are not covered"] * bool(case.not_covered)
    caveat = "; ".join([*said, *gaps, *(f"Note: {note}" for note in case.notes)])
    return PointSet(case.family, case.n, case.level, bool(case.error), names, points, caveat)


def save_point_sets(sets: Sequence[PointSet], out: Path, observer: Observer) -> Path | None:
    """Write the first of points.csv, points-2.csv, … that has no point which these lack.

    A run that was stopped, and adds nothing to points.csv, writes none.
    """
    text, first = all_points_csv(sets), out / "points.csv"
    ours = _points(text) or Counter()
    is_stopped = any(each.is_stopped for each in sets)
    if is_stopped and _covers(_stored(first), ours) and not _covers(ours, _stored(first)):
        observer.warn(f"{first} holds more than this result, and is kept")
        return None
    paths = (ending(stem, ".csv") for stem in numbered(out / "points"))
    path = next(path for path in paths if _covers(ours, _stored(path)))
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
    return _points(b"".join(stored_blocks(path)).decode(errors="replace"))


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
