"""Where batches run: in this process, or in local workers that can be stopped at any moment."""

from functools import partial
from typing import Protocol

from commutant.errors import SolverError
from commutant.processes.pool import Pool
from commutant.processes.workers import Worker
from commutant.solvers.resident import Residents
from commutant.workflow.tasks import Batch, Outcome, perform


class Executor(Protocol):
    statuses: dict[int, str]
    """How far each running batch says that it is."""

    shares_julia: bool
    """Whether there is one Julia for all batches. Then those that need it must take turns."""

    def has_room(self) -> bool: ...

    def submit(self, ticket: int, batch: Batch) -> None: ...

    def collect(self, seconds: float) -> dict[int, Outcome]:
        """The batches that have ended, waiting at most so long for the first."""

    def cancel(self, ticket: int) -> None: ...

    def close(self) -> None: ...


class InProcess:
    shares_julia = True

    def __init__(self) -> None:
        self._residents = Residents()
        self._batches: dict[int, Batch] = {}
        self.statuses: dict[int, str] = {}

    def has_room(self) -> bool:
        return not self._batches

    def submit(self, ticket: int, batch: Batch) -> None:
        self._batches[ticket] = batch

    def collect(self, seconds: float) -> dict[int, Outcome]:
        batches, self._batches = self._batches, {}
        return {ticket: perform(batch, self._residents) for ticket, batch in batches.items()}

    def cancel(self, ticket: int) -> None:
        del self._batches[ticket]

    def close(self) -> None:
        self._residents.close()


class LocalWorkers(Pool):
    """The worker that keeps Julia gets no other work, whose time-out would end Julia too."""

    shares_julia = True

    def __init__(self, count: int) -> None:
        super().__init__(count, _worker)

    def submit(self, ticket: int, batch: Batch) -> None:
        self.send(ticket, batch, sort=batch.needs_julia)

    def collect(self, seconds: float) -> dict[int, Outcome]:
        return {
            ticket: Outcome([], error=ended) if isinstance(ended, SolverError) else ended
            for ticket, ended in self.receive(seconds).items()
        }


def _worker() -> Worker:
    residents = Residents()
    return Worker(partial(perform, residents=residents), at_exit=residents.close)
