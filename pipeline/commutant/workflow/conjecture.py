"""The paper's conjecture: X_M \\ X_{M−1} is finite just when n and M are coprime."""

import math
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from commutant.progress import Observer
from commutant.records.base import Texts, curve_fields
from commutant.records.display import Display
from commutant.records.documents import json_pieces
from commutant.records.families import Component, Run
from commutant.records.sweeps import Sweep, Verdict, Witness
from commutant.reports.points import NOT_FINISHED, as_csv, of_verdict, rows_of_case, rows_of_cases
from commutant.results.census import in_json
from commutant.workflow.cases import Case
from commutant.workflow.point_sets import save_point_sets
from commutant.workflow.replacement import ending, numbered, save, stored_blocks
from commutant.workflow.storage import write_atomically

_DOUBT = "it is not decided whether any constants satisfy the conditions of some components"


def counted(components: Iterable[Component]) -> list[Component]:
    """Singular curves are other families, as boundaries are."""
    return [c for c in components if not (c.degenerate and c.conditions)]


def judge(result: Run) -> Verdict:
    """The verdict on one case, still without its points and its witness."""
    components = counted(result.components or ())
    dimension = max((component.dimension for component in components), default=None)
    is_coprime = math.gcd(result.n, result.level) == 1
    if is_coprime and dimension:
        verdict = "fails"
    elif dimension and result.error:
        verdict = "holds"
    elif not result.complete:
        verdict, dimension = "unfinished", None
    elif dimension is None:
        verdict = "empty"
    else:
        verdict = "holds" if is_coprime or dimension else "fails"
    is_finite = verdict != "unfinished" and not dimension
    return Verdict(
        family=result.family,
        n=result.n,
        level=result.level,
        dimension=dimension,
        points=sum(component.degree for component in components) if is_finite else None,
        verdict=verdict,
        complete=result.complete,
        found="" if verdict == "unfinished" else in_json(components, result),
        names=result.parameters + result.constants,
        point_set=None,
        witness=None,
        error=result.error,
        not_covered=(*result.not_covered, *(boundary.where for boundary in result.boundaries)),
        variable=result.variable,
        notes=(*result.notes, *[_DOUBT] * any(c.may_be_empty for c in components)),
    )


def witness(component: Component, operator: Texts, orders: tuple[int, ...], result: Run) -> Witness:
    return Witness(
        operator=operator,
        free=tuple(component.free(result.parameters)),
        **curve_fields(result.definitions),
        point=component.point,
        field=component.field,
        degree=component.degree,
        conditions=component.conditions,
        orders=orders,
    )


def save_points(case: Case, verdict: Verdict, out: Path) -> None:
    if verdict.points:
        write_atomically(out / f"{case.stem}_points.json", json_pieces(verdict))
        write_atomically(out / f"{case.stem}_points.csv", as_csv(rows_of_case(verdict)))


def save_tables(sweep: Sweep, out: Path, observer: Observer) -> None:
    """As points.csv, cases.csv is replaced only by a file that has all of it."""
    save_point_sets(list(map(of_verdict, sweep.cases)), out, observer)
    text = "".join(as_csv(rows_of_cases(sweep.cases)))
    ours = _reached(text)
    for stem in numbered(out / "cases"):
        theirs = _reached(b"".join(stored_blocks(ending(stem, ".csv"))).decode(errors="replace"))
        if ours < theirs and any(case.error for case in sweep.cases):
            return
        if theirs <= ours:
            break
    if stem.name != "cases":
        observer.warn(f"{out / 'cases.csv'} is kept, as it has what these lack; see {stem}.csv")
    write_atomically(ending(stem, ".csv"), text)


def _reached(table: str) -> set[tuple[str, ...]]:
    """Each case, once more if it has a verdict, and once more if it was not stopped."""
    found = set[tuple[str, ...]]()
    for line in table.splitlines():
        case = re.split(",(?:holds|fails|empty|unfinished),", line)[0]
        steps = ("asked", *["judged"] * (",unfinished," not in line))
        found |= {(case, step) for step in (*steps, *["ended"] * (NOT_FINISHED not in line))}
    return found


def save_sweep(
    cases: list[Case], sweep: Sweep, display: Display, out: Path, observer: Observer
) -> None:
    """The files are named after the grid, so that one sweep does not replace another."""
    from commutant.reports.html import sweep_page  # Slow to import, and --json needs none of it.

    names = dict.fromkeys(case.stem.rsplit("_", 2)[0] for case in cases)
    spans = [{case.n for case in cases}, {case.level for case in cases}]
    stem = "_".join(["-".join(names)[:120], *(f"{min(s)}-{max(s)}" for s in spans), "conjecture"])
    save(sweep, partial(sweep_page, sweep, display), out / stem, observer)
