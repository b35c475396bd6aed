"""The tasks of one case: hierarchy → specialize → ideal → solve → centralizers → report."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from commutant.coefficients.operators import OperatorText
from commutant.operators.hierarchy import free_orders
from commutant.records.base import Texts
from commutant.records.centralizers import Centralizer
from commutant.records.deferred import with_deferred_basis
from commutant.records.display import Display
from commutant.records.families import (
    Component,
    IdealSize,
    MatrixSize,
    Partial,
    Problem,
    Run,
    Variety,
)
from commutant.records.variable import in_variable
from commutant.stages import centralizers
from commutant.stages import families as stages
from commutant.stages.points import variety_of
from commutant.workflow.cases import Case
from commutant.workflow.pages import page
from commutant.workflow.routes import Route
from commutant.workflow.scheduler import Plan
from commutant.workflow.single import hierarchy_task
from commutant.workflow.solving import rational_shares, solve_task
from commutant.workflow.tasks import STAGES, Task

MOST_REPORTED = 1000
"""With more components the report is no task, since its value would hold every basis at once."""


@dataclass(frozen=True)
class Pipeline:
    """It holds only text, and does no algebra. `planning` makes one."""

    case: Case
    route: Route
    problem: Problem
    curve: bool = False
    spectrum: bool = False
    boundaries: Mapping[Texts, "Pipeline"] = field(default_factory=dict)
    """The smaller families where the generators of this one are infinite."""
    unsolved: Sequence[Texts] = ()
    """The boundaries whose family could not be found."""
    symmetric: "Pipeline | None" = None
    """The same family in symmetric functions of its poles, if it has many."""
    spent: float = 0.0
    """The seconds that reading and planning took."""
    emptied_by: Task | None = None
    """A task that has already shown the variety to be empty, in other coordinates."""

    @property
    def unfinished(self) -> Run:
        return Run(**self.problem.fields(), complete=False, components=None)

    def presented(self, result: Run) -> Run:
        """The result in the user's spelling, which is no part of what the cache keeps."""
        # msgspec leaves out the default x by its identity, which text from a worker has lost.
        shown = in_variable(result, sys.intern(self.case.variable), self.case.notes)
        return shown.replace(typed=self.case.typed)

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
        has_constants = bool(self.problem.constants or self.problem.invariants)
        solve = solve_task(self.case, self.route, has_constants, matrix, ideal)
        if self.problem.has_generators:
            solve = Task("solve", solve.label, stages.in_typed_constants, (text,), [solve])
        solve = self.emptied_by or solve
        return {"hierarchy": hierarchy, "specialize": [matrix], "ideal": [ideal], "solve": [solve]}

    def later_tasks(self, variety: Variety) -> Plan[dict[str, list[Task]]]:
        """Where n and M are not coprime, a first search can leave the rank open."""
        each = [self.centralizer(component) for component in variety.components]
        if math.gcd(self.case.n, self.case.level) > 1:
            for k, found in enumerate((yield list(each))):
                each[k] = each[k] if found is None or found.complete else self._decided(each[k])
        if len(each) > MOST_REPORTED:
            return {"centralizer": each, "report": []}
        inputs = [*self.tasks["solve"], *each]
        report = Task("report", str(self.case), stages.report, (self.problem,), inputs)
        return {"centralizer": each, "report": [report]}

    def centralizer(self, component: Component) -> Task:
        """Its key is the operator, so every solver that finds the point shares the task."""
        case, point = self.case, component.point
        is_closed = case.family == "rational" and math.gcd(case.n, case.level) == 1
        if is_closed and self.route.method != "paper" and not (self.curve or self.spectrum):
            closed = (list(point.values()), case.level)
            return Task("centralizer", str(case), centralizers.of_integer_point, closed)
        operator = self.operator_on(component)
        if self.spectrum:
            stage = centralizers.of_component_with_spectrum
            return Task("centralizer", str(case), stage, (operator, case.level, case.variable))
        general = (operator, case.level, self.curve)
        return Task("centralizer", str(case), centralizers.of_component, general)

    def operator_on(self, component: Component) -> OperatorText:
        return OperatorText(self.case.ansatz.coefficients, self.problem.definitions_on(component))

    def _decided(self, search: Task) -> Task:
        asked = (search.arguments[0], self.curve, self.case.variable if self.spectrum else None)
        return Task("centralizer", search.label, centralizers.decided_component, asked, [search])

    def stopped(
        self, error: str, value: Callable[[Task], Any], late: Callable[[Callable[[], Any]], Any]
    ) -> Run:
        """The result so far, given the value of each task that has one, and else None.

        `late` gives the value of a function, or None if that would take long.
        """
        result, (solve,) = self.unfinished.replace(error=error), self.tasks["solve"]

        def centralizer(component: Component) -> Centralizer | None:
            load = partial(value, self.centralizer(component))
            return with_deferred_basis(load) if load() else None

        if variety := value(solve):
            found = (c.replace(centralizer=centralizer(c)) for c in variety.components)
            gaps = {"not_covered": variety.not_covered, "covered_by": variety.covered_by}
            result = result.replace(partial=Partial(variety.complete, tuple(found)), **gaps)
            return stages.with_boundaries([], [*self.boundaries, *self.unsolved], result)
        shares, is_typed = list(filter(None, map(value, _shares(solve)))), not self.case.family
        if shares and rational_shares(self.case, self.route):
            return result.replace(partial=Partial(False, variety_of(result.n, shares).components))
        if not (
            union := shares and late(partial(stages.so_far, self.case.ansatz, shares, is_typed))
        ):
            return result
        return result.replace(partial=Partial(False, union.components))

    def chosen(self, until: str) -> Plan["Pipeline"]:
        """The pipeline that gives the answer. It keeps the user's names wherever it can."""
        if STAGES.index(until) < STAGES.index("solve") or (other := self.symmetric) is None:
            return self
        (variety,) = yield other.tasks["solve"]
        if variety == Variety(True, ()):
            return replace(self, emptied_by=other.tasks["solve"][0])
        asked, stage = (other.case.symmetric, other.problem), stages.needs_symmetric_functions
        (is_needed,) = yield [Task("solve", str(self.case), stage, asked, other.tasks["solve"])]
        return other if is_needed else self

    def result(self, until: str) -> Plan[Run]:
        """The result, or as much of it as the stages up to `until` give."""
        result = yield from self._interior(until)
        if result.components is None:
            return result
        found = []
        for pipeline in self.boundaries.values():
            found.append((yield from pipeline._interior(until)))
        return stages.with_boundaries(list(self.boundaries), list(self.unsolved), result, *found)

    def page_task(self, display: Display) -> Plan[Task | None]:
        """None if the result is too large to be worth sending to a worker."""
        label, reports = str(self.case), []
        for pipeline in (self, *self.boundaries.values()):
            (variety,) = yield pipeline.tasks["solve"]
            if not (report := (yield from pipeline.later_tasks(variety))["report"]):
                return None
            reports += report
        if any(places := (list(self.boundaries), list(self.unsolved))):
            reports = [Task("report", label, stages.with_boundaries, places, reports)]
        return Task("report", label, page, (self.case.variable, self.case.notes, display), reports)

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
        tasks = yield from self.later_tasks(variety)
        if until == "report" and tasks["report"]:
            result: Run = (yield tasks["report"])[0]
            return result
        values = yield tasks["centralizer"]
        found = (with_deferred_basis(partial(values.__getitem__, k)) for k in range(len(values)))
        result = stages.report(self.problem, variety, *found)
        return result if until == "report" else result.replace(until=until)


def _shares(task: Task) -> list[Task]:
    """The first tasks of the stage solve that give components."""
    inner = [s for s in task.inputs if s.stage == "solve" and s.function is not stages.descended]
    return [share for source in inner for share in _shares(source)] or [task]
