"""The time and peak memory of one command, as a whole process with its workers and solvers."""

import compileall
import contextlib
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

COMMUTANT = [sys.executable, "-m", "commutant"]
ROOT = Path(__file__).resolve().parent.parent

compileall.compile_dir(ROOT / "pipeline", quiet=1)  # As installing does.


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    status: int
    output: bytes
    stages: str
    cpu: float


def measure(command: Sequence[str], cache: Path | None = None) -> Measurement:
    """Memory is the largest sum of resident sizes seen, so shared pages count several times."""
    with tempfile.TemporaryDirectory() as name:
        folder, samples, done = Path(name), [0], threading.Event()
        environment = {**os.environ, "COMMUTANT_CACHE": str(cache or folder / "cache")}
        with (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
            start, used = time.perf_counter(), _cpu_of_children()
            process = subprocess.Popen(command, stdout=out, stderr=err, cwd=folder, env=environment)
            watcher = threading.Thread(target=_watch, args=(process.pid, samples, done))
            watcher.start()
            status = process.wait()
            seconds, cpu = time.perf_counter() - start, _cpu_of_children() - used
        done.set()
        watcher.join()
        last = (folder / "err").read_text().strip().rpartition("\n")[2]
        stages = last.removeprefix("seconds: ") if last.startswith("seconds: ") else ""
        return Measurement(
            seconds, max(samples) / 1e6, status, (folder / "out").read_bytes(), stages, cpu
        )


def _cpu_of_children() -> float:
    """os.times counts in hundredths of a second, which is a tenth of a short command."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _watch(pid: int, samples: list[int], done: threading.Event) -> None:
    while not done.wait(0.01 if len(samples) < 4 else 0.05):
        with contextlib.suppress(psutil.Error):
            root = psutil.Process(pid)
            samples.append(sum(p.memory_info().rss for p in (root, *root.children(recursive=True))))


def in_turns(
    commands: Sequence[Sequence[str]], rounds: int, cache: Path | None = None
) -> list[tuple[Measurement, ...]]:
    """The measurements of each command. They take turns, so noise falls on all alike."""
    runs = [[measure(command, cache) for command in commands] for _ in range(rounds)]
    columns = list(zip(*runs, strict=True))
    for command, measurements in zip(commands, columns, strict=True):
        if any(measurement.status for measurement in measurements):
            raise SystemExit(f"failed: {' '.join(command)}")
    return columns


def fastest(
    commands: Sequence[Sequence[str]], rounds: int, cache: Path | None = None
) -> list[Measurement]:
    """The best of some rounds for each command."""
    return [min(column, key=lambda m: m.seconds) for column in in_turns(commands, rounds, cache)]
