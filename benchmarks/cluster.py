"""The memory of the Dask client while 16 batches sleep on a cluster of its own, on loopback.

uv run --extra cluster python benchmarks/cluster.py [SECONDS]
"""

import asyncio
import contextlib
import gc
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import distributed
import psutil

from commutant.stages.versions import stored_as
from commutant.workflow.cluster import DaskCluster
from commutant.workflow.scheduler import TICK
from commutant.workflow.tasks import Batch, Task

HERE = Path(__file__).parent
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
BATCHES = 16
SAMPLES = 4
MOST_GROWTH = 1.0
"""Megabytes. A leak of one asyncio task for each batch and look passes this in three seconds."""


@stored_as("sleep", version=1)
def sleep() -> None:
    time.sleep(3600)


def _sample(cluster: DaskCluster) -> tuple[int, float]:
    async def pending() -> int:
        return len(asyncio.all_tasks())

    gc.collect()
    return cluster._client.sync(pending), psutil.Process().memory_info().rss / 1e6


def _watch(address: str, seconds: float) -> int:
    print("| Seconds | asyncio tasks | MB |\n| ---: | ---: | ---: |")
    sizes = []
    with contextlib.closing(DaskCluster(address)) as cluster:
        for ticket in range(BATCHES):
            cluster.submit(ticket, Batch.of([Task("solve", "", sleep, ())], {}, None))
        start = time.monotonic()
        for sample in range(SAMPLES):
            while (elapsed := time.monotonic() - start) < 1 + seconds * sample / (SAMPLES - 1):
                cluster.has_room()
                if ended := cluster.collect(TICK):
                    raise SystemExit(f"a batch did not sleep: {ended}")
            tasks, megabytes = _sample(cluster)
            sizes.append(megabytes)
            print(f"| {elapsed:.0f} | {tasks} | {megabytes:.1f} |", flush=True)
    growth = sizes[-1] - sizes[0]
    is_missed = growth > MOST_GROWTH
    print(f"\nGrowth: {growth:.1f} MB. Target: {MOST_GROWTH}{' **missed**' * is_missed}")
    return int(is_missed)


def main(seconds: float) -> int:
    """The scheduler and its worker are processes apart, so that only the client is weighed."""
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        card = Path(folder, "scheduler.json")
        for words in (
            ["scheduler", "--port", "0"],
            ["worker", "--no-nanny", f"--nthreads={BATCHES}"],
        ):
            command = [sys.executable, "-m", "dask", *words, f"--scheduler-file={card}", *LOOPBACK]
            process = subprocess.Popen(command, cwd=HERE, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
        with distributed.Client(scheduler_file=str(card)) as client:
            client.wait_for_workers(1, timeout=60)
            address = client.scheduler.address
        return _watch(address, seconds)


if __name__ == "__main__":
    import cluster  # The workers find `sleep` under this name, and not in `__main__`.

    sys.exit(cluster.main(float(sys.argv[1]) if sys.argv[1:] else 30))
