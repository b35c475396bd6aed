"""How to run. Nothing here can change a result."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from commutant import limits
from commutant.processes.limited import limited, require_timeout
from commutant.progress import Observer
from commutant.workflow.cache import Cache, default_folder
from commutant.workflow.tasks import STAGES, Task
from commutant.workflow.validation import one_of, whole_number

T = TypeVar("T")


@dataclass(frozen=True)
class Options:
    """With no `jobs`, `timeout` or `scheduler`, tasks run in the calling process."""

    cache: Cache | None = None
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float | None = None
    force: str | None = None
    observer: Observer = field(default_factory=Observer)

    def __post_init__(self) -> None:
        if self.jobs is not None:
            whole_number("the number of jobs", self.jobs, 1, limits.JOBS)
        require_timeout(self.timeout)
        if self.force is not None:
            one_of("stage", self.force, STAGES)

    def limited(self, work: Callable[["Options"], T]) -> T:
        """All of the work, with the tasks that it runs, within the time limit."""
        return limited(
            lambda observer: work(replace(self, timeout=None, observer=observer)),
            self.timeout,
            self.observer,
        )

    def forces(self, task: Task) -> bool:
        order = list(STAGES)
        return self.force is not None and order.index(task.stage) >= order.index(self.force)

    def cached(self, task: Task) -> str | None:
        return None if self.cache is None or self.forces(task) else self.cache.load(task)


def open_cache(choice: bool | str | os.PathLike[str]) -> Cache | None:
    """True is the default folder, and False no cache at all."""
    if isinstance(choice, bool):
        return Cache(default_folder()) if choice else None
    return Cache(Path(choice))
