"""Batches on a Dask cluster. Inputs and values travel with them, so no disk is shared."""

import contextlib
import time
from concurrent.futures import CancelledError
from typing import Any

from commutant.errors import CommutantError, InputError, SolverError
from commutant.workflow.executors import perform_in_time
from commutant.workflow.tasks import Batch, Outcome

CONNECT_SECONDS = 10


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
        self._wait = distributed.wait
        self._futures: dict[int, Any] = {}
        self._threads, self._counted_at = 0, 0.0
        self.statuses: dict[int, str] = {}

    def has_room(self) -> bool:
        """One batch for each thread of the workers that have joined so far."""
        if self._client.status != "running" and not self._futures:
            raise CommutantError("the connection to the Dask scheduler was lost")
        if time.monotonic() > self._counted_at + 1:
            with contextlib.suppress(OSError):  # The status above reports a lasting loss.
                self._threads = sum(self._client.nthreads().values())
            self._counted_at = time.monotonic()
        return len(self._futures) < self._threads

    def submit(self, ticket: int, batch: Batch) -> None:
        self._futures[ticket] = self._client.submit(perform_in_time, batch, pure=False)

    def collect(self, seconds: float) -> dict[int, Outcome]:
        if not self._futures:
            time.sleep(seconds)
        else:
            # A future that was cancelled says so below.
            with self._client.as_current(), contextlib.suppress(TimeoutError, CancelledError):
                self._wait(list(self._futures.values()), seconds, return_when="FIRST_COMPLETED")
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
