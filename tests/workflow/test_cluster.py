"""A real Dask scheduler and workers, on loopback."""

import asyncio
import contextlib
import json
import os
import socket
import subprocess
import sys

import pytest

from commutant.workflow.cluster import DaskCluster
from commutant.workflow.single import hierarchy_task
from commutant.workflow.tasks import Batch
from support import COMMAND, has_ended, start, wait_until

distributed = pytest.importorskip("distributed")

CASE = ["run", "elliptic", "5", "6", "--json"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

pytestmark = pytest.mark.slow


@pytest.fixture
def dask(tmp_path):
    processes = []

    def start(*words):
        folder = tmp_path / f"machine-{len(processes)}"
        folder.mkdir()
        environment = {**os.environ, "COMMUTANT_CACHE": str(folder), "TMPDIR": str(folder)}
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        processes.append(
            subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def address(dask, tmp_path):
    card = tmp_path / "scheduler.json"
    dask("scheduler", "--port", "0", "--scheduler-file", str(card))
    wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    return json.loads(card.read_text())["address"]


@pytest.mark.slow
def test_a_task_that_times_out_frees_its_thread(cli, dask, address, tmp_path):
    """Left to itself, the first case would take the only thread for minutes."""
    dask("worker", address, "--nthreads", "1", "--no-nanny")
    with distributed.Client(address) as client:
        client.wait_for_workers(1, timeout=60)
    slow = ("run", "--ansatz", "D^9 + (a*x + b)^9*D^7 + c*wp(x)", "--level", 200, "--json")
    assert "time ran out" in cli(*slow, "--scheduler", address, "--timeout", 2).err
    assert cli("run", "rational", 2, 3, "--scheduler", address, "--timeout", 30).status == 0


@pytest.mark.slow
def test_a_worker_dies_midway_and_the_bytes_are_the_same(cli, dask, address, tmp_path, cache):
    victim, _ = (dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2))
    with distributed.Client(address) as client:
        client.wait_for_workers(2, timeout=60)
    run = subprocess.Popen(
        [*COMMAND, *CASE, "--scheduler", address], stdout=subprocess.PIPE, text=True
    )
    wait_until(lambda: len(list(cache.glob("*/centralizer/*.json"))) >= 2)
    victim.kill()
    assert not list(cache.glob("*/report/*.json")), "the run ended before the worker was killed"
    assert run.communicate(timeout=120)[0] == cli(*CASE, "--no-cache").out
    assert not list(tmp_path.glob("machine-*/format-1"))


def test_waiting_leaves_nothing_behind_in_the_client(address):
    async def pending():
        return len(asyncio.all_tasks())

    with contextlib.closing(DaskCluster(address)) as cluster:
        cluster.submit(0, Batch.of([hierarchy_task(2, 3)], {}, None))
        assert not any(cluster.collect(0.001) for _ in range(200))
        assert cluster._client.sync(pending) < 20


@pytest.mark.slow
def test_a_batch_runs_in_a_child_that_ends_with_the_run(dask, address, fake_solver, tmp_path):
    """Even with no --timeout."""
    pids = tmp_path / "pids"
    fake_solver("msolve", f"echo $PPID $$ > {pids}.new; mv {pids}.new {pids}; exec sleep 600")
    worker = dask("worker", address, "--nthreads", "1", "--no-nanny")
    run = start("run", "rational", "3", "7", "--solver", "msolve", "--scheduler", address)
    wait_until(pids.exists)
    batch, solver = map(int, pids.read_text().split())
    run.terminate()
    run.communicate()
    assert batch != worker.pid
    wait_until(lambda: has_ended(batch) and has_ended(solver))


def test_a_lost_scheduler_loses_no_finished_case(cli, address, monkeypatch):
    has_room = DaskCluster.has_room
    monkeypatch.setattr(DaskCluster, "has_room", lambda self: self.close() or has_room(self))
    cli("run", "rational", 2, "3,7", "--json")
    done = cli("run", "rational", 2, "3..7", "--json", "--scheduler", address)
    results = done.json()["results"]
    assert (done.status, [result["complete"] for result in results]) == (1, [True, False, True])
    assert "was lost" in results[1]["error"]


def test_no_scheduler_at_the_address(cli, monkeypatch):
    monkeypatch.setattr("commutant.workflow.cluster.CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        done = cli(*CASE, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert (done.status, "no Dask scheduler answers" in done.json()["error"]) == (1, True)
