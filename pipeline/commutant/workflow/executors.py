"""Where batches run: in this process, or in local workers that can be stopped at any moment."""

import contextlib
import multiprocessing
import os
import signal
import sys
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import NamedTuple, Protocol

from commutant.errors import SolverError
from commutant.solvers.programs import die_with
from commutant.workflow.tasks import Batch, Outcome, perform


class Executor(Protocol):
    def has_room(self) -> bool: ...

    def submit(self, ticket: int, batch: Batch) -> None: ...

    def collect(self, seconds: float) -> dict[int, Outcome]:
        """The batches that have ended, waiting at most so long for the first."""

    def cancel(self, ticket: int) -> None: ...

    def close(self) -> None: ...


class InProcess:
    def __init__(self) -> None:
        self._batches: dict[int, Batch] = {}

    def has_room(self) -> bool:
        return not self._batches

    def submit(self, ticket: int, batch: Batch) -> None:
        self._batches[ticket] = batch

    def collect(self, seconds: float) -> dict[int, Outcome]:
        return {ticket: perform(self._batches.pop(ticket)) for ticket in list(self._batches)}

    def cancel(self, ticket: int) -> None:
        del self._batches[ticket]

    def close(self) -> None:
        self._batches.clear()


class _Worker(NamedTuple):
    process: BaseProcess
    pipe: Connection


class LocalWorkers:
    """Forked workers, started as they are needed.

    The pools of the standard library cannot stop one task, and break whole when one worker dies.
    """

    def __init__(self, count: int) -> None:
        self._count = count
        self._idle: list[_Worker] = []
        self._busy: dict[int, _Worker] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self._count

    def submit(self, ticket: int, batch: Batch) -> None:
        self._idle = [worker for worker in self._idle if worker.process.is_alive()]
        self._busy[ticket] = self._idle.pop() if self._idle else _start()
        with contextlib.suppress(OSError):  # `collect` reports a worker that has died.
            self._busy[ticket].pipe.send(batch)

    def collect(self, seconds: float) -> dict[int, Outcome]:
        ready, outcomes = wait([worker.pipe for worker in self._busy.values()], seconds), {}
        for ticket, worker in [item for item in self._busy.items() if item[1].pipe in ready]:
            try:
                outcomes[ticket] = worker.pipe.recv()
                self._idle.append(self._busy.pop(ticket))
            except (EOFError, OSError):
                self.cancel(ticket)
                error = SolverError("a worker process died, perhaps for want of memory")
                outcomes[ticket] = Outcome([], error=error)
        return outcomes

    def cancel(self, ticket: int) -> None:
        _stop([self._busy.pop(ticket)])

    def close(self) -> None:
        _stop([*self._idle, *self._busy.values()])
        self._idle, self._busy = [], {}


def _start() -> _Worker:
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, ours, os.getpid()), daemon=True)
    process.start()
    theirs.close()
    return _Worker(process, ours)


def _serve(pipe: Connection, other_end: Connection, parent: int) -> None:
    """SIGTERM unwinds the stack, which stops a solver and removes its scratch folder."""
    other_end.close()
    die_with(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with contextlib.suppress(EOFError, OSError):
        while True:
            pipe.send(perform(pipe.recv()))


def _stop(workers: list[_Worker]) -> None:
    for worker in workers:
        worker.process.terminate()
    for worker in workers:
        worker.process.join(0.5)
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()
