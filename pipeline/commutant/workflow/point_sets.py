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


def save_point_sets(sets: Sequence[PointSet], out: Path, observer: Observer) -> Path:
    """Write the first of points.csv, points-2.csv, … that has no point which these lack."""
    text = all_points_csv(sets)
    ours = _points(text)
    paths = (out / f"points{f'-{k}' if k > 1 else ''}.csv" for k in itertools.count(1))
    path = next(p for p in paths if _may_replace(stored_bytes(p).decode(errors="replace"), ours))
    if path.name != "points.csv":
        observer.warn(f"{out / 'points.csv'} is kept, as it has points that these lack; see {path}")
    write_atomically(path, text)
    return path


def _may_replace(stored: str, ours: Counter[frozenset[tuple[str, str]]]) -> bool:
    if stored and not stored.startswith("family,n,level,"):
        return False
    try:
        theirs = _points(stored)
    except csv.Error:  # Another program wrote it.
        return False
    # A row of a stopped case, which lacks its orders, gives way to the whole row.
    bare = {frozenset(cell for cell in row if cell[0] != "orders") for row in ours}
    return bare.issuperset(theirs - ours) and theirs.total() <= ours.total()


def _points(text: str) -> Counter[frozenset[tuple[str, str]]]:
    rows = csv.DictReader(io.StringIO(text))
    return Counter(
        frozenset((key, str(cell)) for key, cell in row.items() if cell and key != "caveat")
        for row in rows
    )
