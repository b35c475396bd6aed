"""Runs the graphs of many cases on one executor. A case that fails stops only itself."""

from __future__ import annotations

import contextlib
import itertools
import math
import tempfile
import time
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from commutant.errors import CommutantError, InputError, SolverError, StorageError, TimeLimitError
from commutant.processes.workers import can_fork
from commutant.workflow.cache import Cache
from commutant.workflow.graph import TaskGraph
from commutant.workflow.options import Options
from commutant.workflow.spool import Values
from commutant.workflow.tasks import GRACE, Batch, ClusterLostError, Outcome, Task

if TYPE_CHECKING:
    from commutant.workflow.executors import Executor

R = TypeVar("R")

Plan = Generator[list[Task], Sequence[Any], R]
"""Yields the tasks whose values it needs next, is sent those values, and returns its result."""


@dataclass
class Clock:
    """The seconds of one case."""

    limit: float | None
    spent: float = 0.0

    @property
    def left(self) -> float:
        return (math.inf if self.limit is None else self.limit) - self.spent

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        start = time.monotonic()
        yield
        self.spent += time.monotonic() - start


class Job(NamedTuple, Generic[R]):
    """`values` keeps those of the plan's tasks, by their keys."""

    name: str
    plan: Plan[R]
    values: Values
    clock: Clock


TICK = 0.1
"""Seconds between looks at the clock, and the length that a batch of small tasks aims at."""


class _Records(Sequence[Any]):
    """The values of some tasks. Each is decoded when it is read, so a plan need not hold all."""

    def __init__(self, tasks: list[Task], values: Values) -> None:
        self._tasks, self._values = tasks, values

    def __getitem__(self, index: Any) -> Any:
        task = self._tasks[index]
        return task.decode(self._values[task.key])

    def __len__(self) -> int:
        return len(self._tasks)


class _Run(Generic[R]):
    """One plan on its way. Its clock runs only while some task of its own does."""

    def __init__(self, index: int, job: Job[R], options: Options) -> None:
        self.index, self._options = index, options
        self.name, self._plan, self.values, self.clock = job
        self.graph: TaskGraph | None = None
        self.batch_sizes: dict[str, int] = {}
        self.result: list[R | CommutantError] = []
        self._targets: list[Task] | None = None

    def advance(self) -> None:
        """Follow the plan until it needs a task to run, or ends."""
        while not self.result and not self.graph:
            try:
                if self._targets is None:
                    self._targets = next(self._plan)
                else:
                    self._targets = self._plan.send(_Records(self._targets, self.values))
            except StopIteration as end:
                self.result = [end.value]
            except CommutantError as error:
                self.result = [error]
            else:
                self.graph = TaskGraph(self._targets, self.values, self._options)


class _Scheduler(Generic[R]):
    def __init__(self, jobs: Iterable[Job[R]], options: Options) -> None:
        self._options = options
        self._waiting = deque(_Run(index, job, options) for index, job in enumerate(jobs))
        self._active: list[_Run[R]] = []
        self._running: dict[int, tuple[_Run[R], list[Task]]] = {}
        self._tickets, self._starts = itertools.count(), dict[int, float]()
        self._executor: Executor | None = None
        self._warned = False

    def results(self) -> Generator[tuple[int, R | CommutantError], None, None]:
        try:
            while self._waiting or self._active:
                try:
                    self._step()
                except ClusterLostError as error:
                    self._abandon(error)
                for run in [run for run in self._active if run.result]:
                    self._active.remove(run)
                    self._cancel(run)
                    yield run.index, run.result[0]
        finally:
            if self._executor is not None:
                self._executor.close()

    def _abandon(self, error: CommutantError) -> None:
        """With no executor left, a run ends well only if the cache has all that it needs."""
        self._active += self._waiting
        self._waiting.clear()
        for run in self._active:
            run.advance()
            run.result = run.result or [CommutantError(f"{run.name}: {error}")]

    def _step(self) -> None:
        if self._active:
            executor = self._executor = self._executor or _open_executor(self._options)
            while executor.has_room() and any(self._launch(run, executor) for run in self._active):
                pass
            if any(run.result for run in self._active):
                return
            if not (self._waiting and executor.has_room()):
                self._await(executor)
                return
        self._active.append(run := self._waiting.popleft())
        run.advance()

    def _launch(self, run: _Run[R], executor: Executor) -> bool:
        """Start a batch of the run's ready tasks, or load them; False if none is ready."""
        if run.result or run.graph is None:
            return False
        elsewhere = {t.key for r, tasks in self._running.values() if r is not run for t in tasks}
        free = (task for task in run.graph.ready.values() if task.key not in elsewhere)
        if executor.shares_julia and any(t[0].needs_julia for _, t in self._running.values()):
            free = (task for task in free if not task.needs_julia)
        if (first := next(free, None)) is None:
            return False
        size = min(run.batch_sizes.get(first.stage, 1), 1 + len(run.graph.ready) // 4)
        tasks = [first, *(t for t in itertools.islice(free, size - 1) if t.stage == first.stage)]
        needed = []
        for task in tasks:
            del run.graph.ready[task.key]
            # Another case, or another process, may have computed it by now.
            if (value := self._options.cached(task)) is not None:
                run.graph.complete(task, value)
            else:
                needed.append(task)
        if needed:
            seconds = None if run.clock.limit is None else run.clock.left
            self._running[ticket := next(self._tickets)] = (run, needed)
            self._starts[ticket] = time.monotonic()
            self._options.observer.started(run.name, first.stage)
            executor.submit(ticket, Batch.of(needed, run.values, seconds))
        run.advance()
        return True

    def _await(self, executor: Executor) -> None:
        busy = {run: tasks[0].stage for run, tasks in self._running.values()}
        self._options.observer.working("; ".join(self._status(*item) for item in busy.items()))
        busy = busy or {self._active[0]: "waiting for a worker"}
        start = time.monotonic()
        outcomes = executor.collect(TICK)
        for run in busy:
            run.clock.spent += time.monotonic() - start
        for ticket, outcome in outcomes.items():
            del self._starts[ticket]
            self._record(*self._running.pop(ticket), outcome)
        for run, stage in busy.items():
            grace = GRACE if self._tickets_of(run) else 0
            if not run.result and run.clock.left + grace < 0:
                self._fail(run, stage, TimeLimitError("time ran out"))

    def _status(self, run: _Run[R], stage: str) -> str:
        assert self._executor is not None, "something is running"
        parts = [f"{run.name}: {stage}"]
        parts += [f"{len(run.graph)} tasks left"] if run.graph and len(run.graph) > 1 else []
        status = self._executor.statuses.get(self._tickets_of(run)[0])
        return ", ".join([*parts, status] if status else parts)

    def _tickets_of(self, run: _Run[R]) -> list[int]:
        return [ticket for ticket, (other, _) in self._running.items() if other is run]

    def _record(self, run: _Run[R], tasks: list[Task], outcome: Outcome) -> None:
        assert run.graph is not None, "only tasks of a graph are started"
        self._options.observer.finished(tasks[0].stage, outcome.seconds)
        for task, value in zip(tasks, outcome.values, strict=False):
            self._store(task, value)
            run.graph.complete(task, value)
        if isinstance(outcome.error, InputError) and tasks[0].checks_input:
            run.result = [outcome.error]
        elif outcome.error is not None:
            self._fail(run, tasks[0].stage, outcome.error)
        else:
            growth = min(TICK / (outcome.seconds + 1e-6), 2)
            run.batch_sizes[tasks[0].stage] = 1 + int(growth * len(tasks))
            run.advance()

    def _store(self, task: Task, value: str) -> None:
        try:
            if self._options.cache is not None:
                self._options.cache.store(task, value)
        except StorageError as error:
            if not self._warned:
                self._options.observer.warn(f"{error}; going on, but this work is not cached")
            self._warned = True

    def _fail(self, run: _Run[R], stage: str, error: CommutantError) -> None:
        message = f"{run.name}, stage {stage}: {error}"
        if isinstance(error, SolverError) and error.script is not None:
            with contextlib.suppress(StorageError, OSError):
                cache = self._options.cache or Cache(Path(tempfile.mkdtemp(prefix="commutant-")))
                message += f"; its input is kept in {cache.keep_failure(error.script)}"
        error.args = (message,)
        run.result = [error]

    def _cancel(self, run: _Run[R]) -> None:
        for ticket in self._tickets_of(run):
            _, tasks = self._running.pop(ticket)
            seconds = time.monotonic() - self._starts.pop(ticket)
            self._options.observer.finished(tasks[0].stage, seconds)
            if self._executor is not None:
                self._executor.cancel(ticket)


def _open_executor(options: Options) -> Executor:
    from commutant.workflow.executors import InProcess, LocalWorkers

    if options.scheduler is not None:
        from commutant.workflow.cluster import DaskCluster

        return DaskCluster(options.scheduler)
    if (options.jobs or options.timeout or options.observer.is_live) and can_fork(options.timeout):
        return LocalWorkers(options.jobs or 1)
    return InProcess()


def execute(
    jobs: Iterable[Job[R]], options: Options
) -> Generator[tuple[int, R | CommutantError], None, None]:
    """The position of each job with its result or its error, as each of them ends."""
    return _Scheduler(jobs, options).results()


def execute_one(task: Task, options: Options) -> Any:
    def plan() -> Plan[Any]:
        return (yield [task])[0]

    ((_, result),) = execute([Job(task.label, plan(), Values(), Clock(options.timeout))], options)
    if isinstance(result, CommutantError):
        raise result
    return result
