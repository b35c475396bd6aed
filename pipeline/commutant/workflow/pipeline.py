"""The tasks of one case: hierarchy → specialize → ideal → solve → centralizers → report."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from commutant import formats
from commutant.local.exponents import choice_count
from commutant.operators.hierarchy import free_orders
from commutant.reading.ansatz import read_ansatz
from commutant.reading.boundaries import boundaries
from commutant.reading.operators import OperatorText
from commutant.results.deferred import with_deferred_basis
from commutant.results.records import (
    Centralizer,
    Component,
    IdealSize,
    MatrixSize,
    Partial,
    Problem,
    Run,
    Texts,
    Variety,
    curve_fields,
)
from commutant.results.variable import in_variable
from commutant.varieties.routes import union
from commutant.workflow import centralizers, stages
from commutant.workflow.cases import Case
from commutant.workflow.hierarchy import hierarchy_task
from commutant.workflow.routes import Route, choose_route
from commutant.workflow.scheduler import Plan
from commutant.workflow.tasks import STAGES, Task

SHARE = 24
"""The points at the pole for one task. It is fixed, so that `--jobs` changes no key."""
MOST_SHARES = 64
MOST_REPORTED = 1000
"""With more components the report is no task, since its value would hold every basis at once."""


@dataclass(frozen=True)
class Pipeline:
    case: Case
    route: Route
    curve: bool = False
    spectrum: bool = False
    emptied_by: Task | None = None
    """A task that has already shown the variety to be empty, in other coordinates."""

    @cached_property
    def problem(self) -> Problem:
        case, ansatz = self.case, read_ansatz(self.case.ansatz)
        return Problem(
            schema=formats.RESULT,
            family=case.name,
            n=case.n,
            level=case.level,
            ansatz=case.ansatz.coefficients,
            parameters=tuple(ansatz.parameters),
            constants=tuple(ansatz.constants),
            **curve_fields(case.ansatz.definitions),
            abbreviations=dict(case.ansatz.definitions.meanings) or None,
            undefined=case.ansatz.undefined,
            symmetric=case.symmetric.functions if case.symmetric else None,
            method=self.route.method,
            solver=self.route.solver,
        )

    @property
    def unfinished(self) -> Run:
        return Run(**self.problem.fields(), complete=False, components=None)

    def presented(self, result: Run) -> Run:
        """The result in the user's spelling, which is no part of what the cache keeps."""
        return in_variable(result, self.case.variable, self.case.notes)

    @cached_property
    def tasks(self) -> dict[str, list[Task]]:
        """The tasks of the stages up to solve. Those after it depend on what it finds."""
        text, level, label = self.case.ansatz, self.case.level, f"{self.case}, {self.route.method}"
        specialize: Callable[..., Any]
        if self.route.method == "paper":
            hierarchy = [hierarchy_task(text.order, m) for m in free_orders(text.order, level)]
            specialize, ideal_of = stages.specialize_generic, stages.ideal_of_minors
        else:
            hierarchy = [Task("hierarchy", label, stages.hierarchy_of_ansatz, (text, level))]
            specialize, ideal_of = stages.specialize_substituted, stages.ideal_at_pole
        matrix = Task("specialize", label, specialize, (text, level), hierarchy)
        ideal = Task("ideal", label, ideal_of, (text,), [matrix])
        solve = self.emptied_by or self._solve(f"{label}, {self.route.solver}", matrix, ideal)
        return {"hierarchy": hierarchy, "specialize": [matrix], "ideal": [ideal], "solve": [solve]}

    def _solve(self, label: str, matrix: Task, ideal: Task) -> Task:
        """Each operator at the pole starts a descent of its own, so tasks can share them out."""
        case, route = self.case, self.route
        if not route.closed_pole:
            arguments = (case.ansatz, route.method, route.solver)
            has_constants = self.problem.constants or self.problem.invariants
            suffix = (1,) if has_constants and case.family is None else ()
            count = min(-(-route.starts // SHARE), MOST_SHARES)
            parts = [(case.ansatz, k, count) for k in range(count)]
            shares = [Task("solve", label, stages.solve_share_of_poles, p, [matrix]) for p in parts]
            inputs = [matrix, ideal, *shares]
            return Task("solve", label, stages.solve, arguments, inputs, suffix, [matrix, ideal])
        choices, is_coprime = choice_count(case.n, case.level), math.gcd(case.n, case.level) == 1
        count = min(1 + choices // SHARE if is_coprime else choices, MOST_SHARES)
        if not case.family:
            parts = [(case.ansatz, k, count) for k in range(count)]
            shares = [
                Task("solve", label, stages.solve_typed_share, p, [matrix], (1,)) for p in parts
            ]
            inputs = [matrix, ideal, *shares]
            return Task("solve", label, stages.join_typed_shares, (case.ansatz,), inputs)

        def shared(count: int, *suffix: int) -> list[Task]:
            parts = ((case.family, case.n, k, count) for k in range(count))
            return [Task("solve", label, stages.solve_share, p, [matrix], suffix) for p in parts]

        # The union does not depend on the sharing, so it keeps the key that released caches have.
        inputs, stored = [ideal, *shared(count, 1)], [ideal, *shared(count if is_coprime else 1)]
        return Task("solve", label, stages.join_shares, (case.ansatz,), inputs, keyed_by=stored)

    def later_tasks(self, variety: Variety) -> dict[str, list[Task]]:
        each = [self._centralizer(component) for component in variety.components]
        if len(each) > MOST_REPORTED:
            return {"centralizer": each, "report": []}
        inputs = [*self.tasks["solve"], *each]
        report = Task("report", str(self.case), stages.report, (self.problem,), inputs)
        return {"centralizer": each, "report": [report]}

    def _centralizer(self, component: Component) -> Task:
        """Its key is the operator, so every solver that finds the point shares the task."""
        case, point = self.case, component.point
        is_closed = case.family == "rational" and math.gcd(case.n, case.level) == 1
        if is_closed and self.route.method != "paper" and not (self.curve or self.spectrum):
            closed = (list(point.values()), case.level)
            return Task("centralizer", str(case), centralizers.of_integer_point, closed)
        operator = OperatorText(case.ansatz.coefficients, self.problem.definitions_on(component))
        if self.spectrum:
            stage = centralizers.of_component_with_spectrum
            return Task("centralizer", str(case), stage, (operator, case.level, case.variable))
        general = (operator, case.level, self.curve)
        return Task("centralizer", str(case), centralizers.of_component, general)

    def stopped(self, error: str, value: Callable[[Task], Any]) -> Run:
        """The result so far, given the value of each task that has one, and else None."""
        result, (solve,) = self.unfinished.replace(error=error), self.tasks["solve"]

        def centralizer(component: Component) -> Centralizer | None:
            load = partial(value, self._centralizer(component))
            return with_deferred_basis(load) if load() else None

        if variety := value(solve):
            found = (c.replace(centralizer=centralizer(c)) for c in variety.components)
            gaps = {"not_covered": variety.not_covered, "covered_by": variety.covered_by}
            result = result.replace(partial=Partial(variety.complete, tuple(found)), **gaps)
            return stages.with_boundaries([], [w for w, _ in boundaries(self.case.ansatz)], result)
        values = (value(task) for task in solve.inputs if task.stage == "solve")
        shares = list(filter(None, values))
        if not shares:
            return result
        # Special constants of a typed family may yet turn out not to be covered.
        components = union(read_ansatz(self.case.ansatz), shares).components
        kept = tuple(c for c in components if self.case.family or not c.conditions)
        return result.replace(partial=Partial(False, kept))

    @cached_property
    def boundaries(self) -> dict[Texts, "Pipeline"]:
        """The smaller families where the generators of this one are infinite."""
        # The closed form needs a pole that the smaller family may lack.
        route = replace(self.route, closed_pole=False, starts=0)
        return {
            where: replace(self, case=replace(self.case, ansatz=ansatz), route=route)
            for where, ansatz in boundaries(self.case.ansatz)
            if ansatz is not None
        }

    @cached_property
    def symmetric(self) -> "Pipeline | None":
        """The same family in symmetric functions of its poles, if it has many."""
        case = self.case.in_symmetric_functions() if self.route.is_auto else None
        return replace(self, case=case, route=choose_route(case, "auto", "auto")) if case else None

    def chosen(self, until: str) -> Plan["Pipeline"]:
        """The pipeline that gives the answer. It keeps the user's names wherever it can."""
        if STAGES.index(until) < STAGES.index("solve") or (other := self.symmetric) is None:
            return self
        (variety,) = yield other.tasks["solve"]
        if variety == Variety(True, ()):
            return replace(self, emptied_by=other.tasks["solve"][0])
        points, symmetric = (
            map(other.problem.definitions_on, variety.components),
            other.case.symmetric,
        )
        return other if symmetric and any(map(symmetric.is_needed_at, points)) else self

    def result(self, until: str) -> Plan[Run]:
        """The result, or as much of it as the stages up to `until` give."""
        result = yield from self._interior(until)
        if result.components is None:
            return result
        found = []
        for pipeline in self.boundaries.values():
            found.append((yield from pipeline._interior(until)))
        return stages.with_boundaries(*self._places, result, *found)

    @property
    def _places(self) -> tuple[list[Texts], list[Texts]]:
        """The boundaries that are solved, and those that are not."""
        left = [where for where, ansatz in boundaries(self.case.ansatz) if ansatz is None]
        return list(self.boundaries), left

    def page_task(self) -> Plan[Task | None]:
        """None if the result is too large to be worth sending to a worker."""
        label, reports = str(self.case), []
        for pipeline in (self, *self.boundaries.values()):
            (variety,) = yield pipeline.tasks["solve"]
            if not (report := pipeline.later_tasks(variety)["report"]):
                return None
            reports += report
        if any(places := self._places):
            reports = [Task("report", label, stages.with_boundaries, places, reports)]
        return Task("report", label, stages.page, (self.case.variable, self.case.notes), reports)

    def _interior(self, until: str) -> Plan[Run]:
        stopped = self.unfinished.replace(until=until)
        if until == "hierarchy":
            yield self.tasks[until]
            return stopped
        if until in ("specialize", "ideal"):
            (matrix,) = yield self.tasks["specialize"]
            stopped = stopped.replace(matrix=MatrixSize(len(matrix.rows), len(matrix.orders)))
            if until == "specialize":
                return stopped
            (ideal,) = yield self.tasks["ideal"]
            size = IdealSize(ideal.kind, len(ideal.generators), ideal.groebner)
            return stopped.replace(ideal=size)
        (variety,) = yield self.tasks["solve"]
        if until == "solve":
            return stopped.replace(**variety.fields())
        tasks = self.later_tasks(variety)
        if until == "report" and tasks["report"]:
            result: Run = (yield tasks["report"])[0]
            return result
        values = yield tasks["centralizer"]
        found = (with_deferred_basis(partial(values.__getitem__, k)) for k in range(len(values)))
        result = stages.report(self.problem, variety, *found)
        return result if until == "report" else result.replace(until=until)
