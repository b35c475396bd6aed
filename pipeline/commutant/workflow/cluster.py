"""Batches on a Dask cluster. Inputs and values travel with them, so no disk is shared."""

import contextlib
import math
import threading
import time
from typing import Any

from commutant.errors import CommutantError, InputError, SolverError, TimeLimitError
from commutant.workflow.executors import LocalWorkers
from commutant.workflow.tasks import GRACE, Batch, ClusterLostError, Outcome

CONNECT_SECONDS = 10

_this_thread = threading.local()


def version() -> str:
    from importlib import metadata

    try:
        return metadata.version("distributed")
    except metadata.PackageNotFoundError:
        raise CommutantError(
            '--scheduler needs Dask: run `pip install ".[cluster]"` in the checkout'
        ) from None


class DaskCluster:
    """Dask itself runs a batch again when its worker dies."""

    shares_julia = False

    def __init__(self, address: str) -> None:
        version()
        import distributed

        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except ValueError as error:
            raise InputError(f"{address} is not the address of a scheduler: {error}") from None
        except (OSError, RuntimeError):
            raise CommutantError(f"no Dask scheduler answers at {address}") from None
        self._some_ended = threading.Event()
        self._futures: dict[int, Any] = {}
        self._threads, self._counted_at = 0, 0.0
        self.statuses: dict[int, str] = {}

    def has_room(self) -> bool:
        """One batch for each thread of the workers that have joined so far."""
        if self._client.status != "running" and not self._futures:
            raise ClusterLostError("the connection to the Dask scheduler was lost")
        if time.monotonic() > self._counted_at + 1:
            with contextlib.suppress(OSError):  # The status above reports a lasting loss.
                self._threads = sum(self._client.nthreads().values())
            self._counted_at = time.monotonic()
        return len(self._futures) < self._threads

    def submit(self, ticket: int, batch: Batch) -> None:
        future = self._futures[ticket] = self._client.submit(perform_in_child, batch, pure=False)
        # Each `distributed.wait` that times out would leave an asyncio task for each future.
        future.add_done_callback(lambda _: self._some_ended.set())

    def collect(self, seconds: float) -> dict[int, Outcome]:
        self._some_ended.wait(seconds)
        self._some_ended.clear()
        outcomes = {}
        for ticket in [ticket for ticket, future in self._futures.items() if future.done()]:
            try:
                outcomes[ticket] = self._futures[ticket].result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                continue  # The worker that held the value has died, and the batch runs again.
            except Exception as error:
                reason = f"{type(error).__name__}: {error}".partition("\n")[0][:200]
                outcomes[ticket] = Outcome([], error=SolverError(f"the cluster failed: {reason}"))
            del self._futures[ticket]
        return outcomes

    def cancel(self, ticket: int) -> None:
        self._futures.pop(ticket).cancel()

    def close(self) -> None:
        self._client.close()


def perform_in_child(batch: Batch) -> Outcome:
    """On a Dask worker. Arithmetic in its own process would hold the lock that its heartbeat needs.

    The child can also be stopped, which a thread cannot. Each thread keeps its own for the next
    batch, and Julia with it.
    """
    import distributed

    host = distributed.get_worker()
    task = host.state.tasks[host.get_current_task()]
    children: LocalWorkers = vars(_this_thread).setdefault("children", LocalWorkers(1))
    end = time.monotonic() + (math.inf if batch.seconds is None else batch.seconds + GRACE)
    children.submit(0, batch)
    while not (ended := children.collect(GRACE / 3)):
        # Nobody reads the outcome of a task that was cancelled.
        if time.monotonic() > end or task.state == "cancelled":
            children.cancel(0)
            return Outcome([], error=TimeLimitError("time ran out"))
    return ended[0]
