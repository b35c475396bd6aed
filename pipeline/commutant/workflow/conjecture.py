"""The paper's conjecture: X_M \\ X_{M−1} is finite just when n and M are coprime."""

import math
from functools import partial
from pathlib import Path

from commutant.progress import Observer
from commutant.records.base import Texts, curve_fields
from commutant.records.display import Display
from commutant.records.documents import to_json
from commutant.records.families import Component, Run
from commutant.records.sweeps import Sweep, Verdict, Witness
from commutant.reports.points import points_csv
from commutant.results.census import in_json
from commutant.stages.answers import operator_on
from commutant.workflow.cases import Case
from commutant.workflow.point_sets import point_of
from commutant.workflow.replacement import save
from commutant.workflow.storage import write_atomically

_DOUBT = "it is not decided whether any constants satisfy the conditions of some components"


def judge(result: Run) -> Verdict:
    """The verdict on one case. Singular curves and boundaries are other families."""
    if result.partial and result.partial.solved:  # The verdict needs no centralizer.
        result = result.replace(complete=True, components=result.partial.components)
    components = [c for c in result.components or () if not (c.degenerate and c.conditions)]
    dimension = max((component.dimension for component in components), default=None)
    is_coprime = math.gcd(result.n, result.level) == 1
    if is_coprime and dimension:
        verdict = "fails"
    elif not result.complete:
        verdict, dimension = "unfinished", None
    elif dimension is None:
        verdict = "empty"
    else:
        verdict = "holds" if is_coprime or dimension else "fails"
    is_finite = verdict != "unfinished" and not dimension
    largest = [component for component in components if component.dimension == dimension]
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
        point_set=tuple(map(point_of, components)) if is_finite else None,
        witness=_witness(largest, result) if verdict == "fails" else None,
        error=result.error,
        not_covered=(*result.not_covered, *(boundary.where for boundary in result.boundaries)),
        variable=result.variable,
        notes=(*result.notes, *[_DOUBT] * any(c.may_be_empty for c in components)),
    )


def _witness(components: list[Component], result: Run) -> Witness:
    """The simplest of these operators, on a general curve if there is one."""

    def operator(component: Component) -> Texts:
        found = component.centralizer
        return found.operator if found else operator_on(component, result)

    component = min(components, key=lambda c: (len(c.conditions), len(str(operator(c)))))
    return Witness(
        operator=operator(component),
        free=tuple(component.free(result.parameters)),
        **curve_fields(result.definitions),
        **point_of(component).fields(),
    )


def save_points(case: Case, verdict: Verdict, out: Path) -> None:
    if verdict.points:
        write_atomically(out / f"{case.stem}_points.json", to_json(verdict))
        write_atomically(out / f"{case.stem}_points.csv", points_csv(verdict))


def save_sweep(
    cases: list[Case], sweep: Sweep, display: Display, out: Path, observer: Observer
) -> None:
    """The files are named after the grid, so that one sweep does not replace another."""
    from commutant.reports.html import sweep_page  # Slow to import, and --json needs none of it.

    names = dict.fromkeys(case.stem.rsplit("_", 2)[0] for case in cases)
    spans = [{case.n for case in cases}, {case.level for case in cases}]
    stem = "_".join(["-".join(names)[:120], *(f"{min(s)}-{max(s)}" for s in spans), "conjecture"])
    save(sweep, partial(sweep_page, sweep, display), out / stem, observer)
