"""The one pool of workers, for the scheduler and for `verify`."""

import contextlib
from collections.abc import Callable, Generator, Hashable, Sequence
from functools import partial
from typing import Any, TypeVar

from commutant.errors import SolverError
from commutant.processes.pipes import wait
from commutant.processes.workers import BETWEEN_REPORTS, Status, Worker, ended_of, stop

T = TypeVar("T")
R = TypeVar("R")


class Pool:
    """Up to `count` busy workers, started as they are needed. A worker keeps to one sort of work.

    The pools of the standard library cannot stop one task, and break whole when one worker dies.
    """

    def __init__(self, count: int, start: Callable[[], Worker]) -> None:
        self._count, self._start = count, start
        self._sorts: dict[Worker, Hashable] = {}
        self._busy: dict[int, Worker] = {}
        self.statuses: dict[int, str] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self._count

    def send(self, ticket: int, message: object, sort: Hashable = None) -> None:
        idle = (w for w in reversed(self._sorts) if w not in self._busy.values() and w.is_alive())
        worker = next((w for w in idle if self._sorts[w] == sort), None) or self._start()
        self._sorts[worker], self._busy[ticket] = sort, worker
        with contextlib.suppress(ConnectionError):  # `receive` reports a worker that has died.
            worker.pipe.send(message)

    def receive(self, seconds: float) -> dict[int, Any]:
        """What has ended, waiting at most so long. A worker that has died gives a SolverError."""
        wait([worker.pipe for worker in self._busy.values()], seconds)
        ended = {}
        for ticket, worker in list(self._busy.items()):
            try:
                message = worker.receive()
            except SolverError as error:
                self.cancel(ticket)
                ended[ticket] = error
                continue
            if isinstance(message, Status):
                self.statuses[ticket] = message.text
            elif message is not None:
                del self._busy[ticket]
                self.statuses.pop(ticket, None)
                ended[ticket] = message
        return ended

    def cancel(self, ticket: int) -> None:
        stop([self._busy[ticket]])
        del self._sorts[self._busy.pop(ticket)]

    def close(self) -> None:
        stop(list(self._sorts))
        self._sorts, self._busy = {}, {}


def in_parallel(
    function: Callable[[T], R], items: Sequence[T], jobs: int
) -> Generator[R, None, None]:
    """The values in their order, up to the first error."""
    pool = Pool(jobs, lambda: Worker(lambda k: ended_of(partial(function, items[k]))))
    ended, sent = dict[int, Any](), 0
    with contextlib.closing(pool):
        for index in range(len(items)):
            while index not in ended:
                while pool.has_room() and sent < len(items):
                    pool.send(sent, sent)
                    sent += 1
                ended |= pool.receive(BETWEEN_REPORTS)
            if isinstance(outcome := ended.pop(index), SolverError):
                raise outcome
            yield outcome.result()
