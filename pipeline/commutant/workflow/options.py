"""How to run. Nothing here can change a result."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path

from commutant import limits
from commutant.errors import InputError
from commutant.progress import Observer
from commutant.workflow.cache import Cache, default_folder
from commutant.workflow.tasks import STAGES, Task
from commutant.workflow.validation import one_of, whole_number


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
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError("the timeout must be a positive number of seconds")
        if self.force is not None:
            one_of("stage", self.force, STAGES)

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
