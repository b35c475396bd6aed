"""One case of a sweep. It computes only what its verdict shows, by tasks that `run` shares."""

import itertools
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from commutant.errors import CommutantError
from commutant.records.base import Texts
from commutant.records.families import Component, Run, Variety, place_in_table
from commutant.records.sweeps import Verdict, Witness
from commutant.records.variable import exchanged
from commutant.stages import centralizers, points
from commutant.workflow import rational
from commutant.workflow.conjecture import counted, judge, witness
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.point_sets import facts_task, point_of
from commutant.workflow.runs import late, value_of
from commutant.workflow.scheduler import Clock, Job, Plan
from commutant.workflow.solving import descents, is_small, rational_shares
from commutant.workflow.spool import Values
from commutant.workflow.tasks import Task

Orders = tuple[int, ...]


class Survey:
    def __init__(self, pipeline: Pipeline, options: Options) -> None:
        self.pipeline, self._options, self._values = pipeline, options, Values()
        self.clock = Clock(options.timeout, pipeline.spent)
        self._is_coprime = math.gcd(pipeline.case.n, pipeline.case.level) == 1
        self._verdict: Verdict | None = None

    def job(self) -> Job[None]:
        return Job(str(self.pipeline.case), self._plan(), self._values, self.clock)

    def _plan(self) -> Plan[None]:
        pipeline = self.pipeline = yield from self.pipeline.chosen("solve")
        (solve,), shares = pipeline.tasks["solve"], rational_shares(pipeline.case, pipeline.route)
        if shares and (self._is_cached(shares[0]) or not self._is_cached(solve)):
            yield [] if shares[1:] else [solve]  # With one share, it costs nothing to join it.
            self._verdict = rational.verdict(pipeline.problem, (yield shares))
            return
        if not self._is_cached(solve) and (task := self._outlines()):
            variety: Variety = (yield [task])[0]
            if any(component.dimension for component in variety.components):
                self._verdict = yield from self._judged(
                    pipeline.unfinished.replace(**variety.fields())
                )
                return
        result = yield from pipeline.result("solve")
        self._verdict = yield from self._judged(result)

    def _is_cached(self, task: Task) -> bool:
        return self._options.cache is not None and self._options.cache.path(task).exists()

    def _outlines(self) -> Task | None:
        """The dimensions of the components come far sooner than their equations."""
        case, route, label = self.pipeline.case, self.pipeline.route, str(self.pipeline.case)
        if route.way == "exponents" and not (self._is_coprime or is_small(case)):
            return Task("solve", label, points.rational_outlines, (case.n, case.level))
        if shares := descents(case, route, *self.pipeline.tasks["specialize"]):
            return Task("solve", label, points.outlines, (case.family, case.n, case.level), shares)
        return None

    def _judged(self, result: Run) -> Plan[Verdict]:
        """The result is still in x. A value is None if the case was stopped before its task."""
        shown, components = self.pipeline.presented(result), counted(result.components or ())
        verdict = judge(shown)
        largest = [c for c in components if c.dimension == verdict.dimension]
        if verdict.points is not None:
            table = yield from self._with_orders(components)
            ordered = [exchanged(component, shown.variable) for component, _ in table]
            (facts,) = (yield [facts_task(shown, ordered)]) if table else [()]
            rows = zip(ordered, table, facts or [None] * len(table), strict=True)
            found = tuple(point_of(c, orders, result.n, known) for c, (_, orders), known in rows)
            verdict = verdict.replace(point_set=found)
        if verdict.verdict == "fails":
            simplest = yield from self._witness(largest, result)
            verdict = verdict.replace(witness=exchanged(simplest, shown.variable))
        return verdict

    def _with_orders(self, components: Sequence[Component]) -> Plan[list[tuple[Component, Orders]]]:
        """In the order of the table. A whole centralizer serves if `run` has left one."""
        if self._is_coprime:
            tasks = list(map(self._orders_task, components))
        else:
            later = yield from self.pipeline.later_tasks(Variety(True, tuple(components)))
            tasks = later["centralizer"]
        places = []
        for component, value in zip(components, (yield tasks), strict=True):
            orders = getattr(value, "orders", value) or ()
            is_open = not getattr(value, "complete", True)
            places.append((place_in_table(component, (orders, is_open)), component, orders))
        return [(c, orders) for _, c, orders in sorted(places, key=lambda place: place[0])]

    def _orders_task(self, component: Component) -> Task:
        if self._is_cached(whole := self.pipeline.centralizer(component)):
            return whole
        asked = (self.pipeline.operator_on(component), self.pipeline.case.level)
        return Task("centralizer", whole.label, centralizers.orders_of_component, asked)

    def _witness(self, components: Sequence[Component], result: Run) -> Plan[Witness]:
        """The simplest of these operators, on a general curve if there is one."""
        fewest = min(len(component.conditions) for component in components)
        components = [c for c in components if len(c.conditions) == fewest]
        stage, texts = (
            centralizers.operator_of_component,
            map(self.pipeline.operator_on, components),
        )
        tasks = [Task("report", result.title, stage, (text,)) for text in texts]
        pairs = zip(tasks, (yield tasks), strict=True)
        operators: list[Texts] = [value or stage(*task.arguments) for task, value in pairs]
        shortest = min(len(str(operator)) for operator in operators)
        best = [c for c, o in zip(components, operators, strict=True) if len(str(o)) == shortest]
        (component, orders), *_ = yield from self._with_orders(best)
        return witness(component, operators[components.index(component)], orders, result)

    def ended(self, error: CommutantError | None) -> tuple[Verdict, CommutantError | None]:
        """A stopped case has a verdict after its variety, or once that is seen to be infinite."""
        if self._verdict is not None:
            return self._verdict, error
        pipeline, value = self.pipeline, partial(value_of, self._values, self._options)
        result = pipeline.unfinished.replace(error=str(error))
        if value(*pipeline.tasks["solve"]):
            result = pipeline.stopped(str(error), value, late)
            if result.partial and result.partial.solved:
                result = result.replace(complete=True, components=result.partial.components)
        elif not self._is_coprime and (task := self._outlines()):
            shares = list(filter(None, map(value, task.inputs)))
            result = result.replace(components=late(partial(_one_infinite, task, shares)))
        plan, values = self._judged(result.replace(partial=None)), None
        try:
            while True:
                values = [value(task) for task in plan.send(values)]  # type: ignore[arg-type]
        except StopIteration as end:
            return end.value, error


def _one_infinite(outlines: Task, shares: Sequence[Any]) -> tuple[Component, ...]:
    """Only one is named, since the pieces that are missing could join several."""
    found = (
        c for share in shares for c in outlines.function(*outlines.arguments, share).components
    )
    return tuple(itertools.islice((c for c in found if c.dimension and not c.conditions), 1))
