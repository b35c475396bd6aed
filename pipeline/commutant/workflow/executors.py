"""Where batches run: in this process, or in local workers that can be stopped at any moment."""

import contextlib
from functools import partial
from multiprocessing.connection import wait
from typing import Protocol

from commutant.errors import SolverError
from commutant.processes import Status, Worker, stop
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


class LocalWorkers:
    """Forked workers, started as they are needed.

    The pools of the standard library cannot stop one task, and break whole when one worker dies.
    The worker that keeps Julia gets no other work, whose time-out would end Julia too.
    """

    shares_julia = True

    def __init__(self, count: int) -> None:
        self._count = count
        self._idle: list[Worker] = []
        self._busy: dict[int, Worker] = {}
        self._with_julia: Worker | None = None
        self.statuses: dict[int, str] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self._count

    def submit(self, ticket: int, batch: Batch) -> None:
        self._busy[ticket] = self._worker_for(batch)
        with contextlib.suppress(ConnectionError):  # `collect` reports a worker that has died.
            self._busy[ticket].pipe.send(batch)

    def _worker_for(self, batch: Batch) -> Worker:
        self._idle = [worker for worker in self._idle if worker.is_alive()]
        for worker in reversed(self._idle):
            if (worker is self._with_julia) == batch.needs_julia:
                self._idle.remove(worker)
                return worker
        residents = Residents()
        worker = Worker(partial(perform, residents=residents), at_exit=residents.close)
        if batch.needs_julia:
            self._with_julia = worker
        return worker

    def collect(self, seconds: float) -> dict[int, Outcome]:
        wait([worker.pipe for worker in self._busy.values()], seconds)
        outcomes = {}
        for ticket, worker in list(self._busy.items()):
            try:
                message = worker.receive()
            except SolverError as error:
                self.cancel(ticket)
                outcomes[ticket] = Outcome([], error=error)
                continue
            if isinstance(message, Status):
                self.statuses[ticket] = message.text
            elif message is not None:
                self._idle.append(self._busy.pop(ticket))
                self.statuses.pop(ticket, None)
                outcomes[ticket] = message
        return outcomes

    def cancel(self, ticket: int) -> None:
        stop([self._busy.pop(ticket)])

    def close(self) -> None:
        stop([*self._idle, *self._busy.values()])
        self._idle, self._busy = [], {}
