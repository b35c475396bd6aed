"""What would run, and why."""

from collections import Counter
from types import SimpleNamespace
from typing import cast

from commutant.records.families import Step, Variety
from commutant.workflow.graph import TaskGraph
from commutant.workflow.options import Options
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.spool import Values
from commutant.workflow.tasks import STAGES, Task


def explain(pipeline: Pipeline, until: str, options: Options) -> list[Step]:
    """For each stage: how many tasks would run, and the reason. None is not yet known."""
    pipeline = _chosen(pipeline, until, options)
    tasks, values = dict(pipeline.tasks), Values()
    running = TaskGraph(tasks.get(until, tasks["solve"]), values, options).in_order()
    if until not in tasks:
        (solve,) = tasks["solve"]
        if (variety := values.get(solve.key)) is not None:
            tasks |= _later_tasks(pipeline, solve.decode(variety), options)
            running += TaskGraph(tasks[until] or tasks["centralizer"], values, options).in_order()
    for boundary in pipeline.boundaries.values():
        running += TaskGraph(
            boundary.tasks.get(until, boundary.tasks["solve"]), Values(), options
        ).in_order()
    steps = []
    for stage in STAGES[: STAGES.index(until) + 1]:
        reasons = Counter(_reason(task, options) for task in running if task.stage == stage)
        to_run = None
        reason = "follows solve"
        if stage in tasks:
            to_run = reasons.total()
            reason = ", ".join(reasons) or _idle_reason(stage, tasks[stage], options)
        steps.append(Step(str(pipeline.case), stage, to_run, reason))
    return steps


def _chosen(pipeline: Pipeline, until: str, options: Options) -> Pipeline:
    """The pipeline that gives the answer, or the one that must run to decide that."""
    plan = pipeline.chosen(until)
    try:
        (solve,) = next(plan)
        if (variety := options.cached(solve)) is not None:
            (choice,) = plan.send([found := solve.decode(variety)])
            plan.send([choice.function(*choice.arguments, found)])
    except StopIteration as end:
        return cast(Pipeline, end.value)
    return pipeline.symmetric or pipeline


def _later_tasks(pipeline: Pipeline, variety: Variety, options: Options) -> dict[str, list[Task]]:
    """A search that has not run yet is taken to settle the rank."""
    plan = pipeline.later_tasks(variety)
    try:
        searches = [(task, options.cached(task)) for task in next(plan)]
        settled = SimpleNamespace(complete=True)
        plan.send([settled if value is None else task.decode(value) for task, value in searches])
    except StopIteration as end:
        return cast(dict[str, list[Task]], end.value)
    raise AssertionError("the plan has one round of searches")


def _reason(task: Task, options: Options) -> str:
    if options.forces(task):
        return "forced" if task.stage == options.force else f"follows {options.force}"
    if options.cache is None:
        return "the cache is off"
    return "its entry is damaged" if options.cache.path(task).exists() else "not in the cache"


def _idle_reason(stage: str, tasks: list[Task], options: Options) -> str:
    if stage == "report" and not tasks:
        return "too large to be a task"
    return "cached" if all(options.cached(task) is not None for task in tasks) else "not needed"
