"""The cache: one checksummed JSON file for each task. It needs no lock."""

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from msgspec import Struct

from commutant import formats
from commutant.workflow.storage import PARTIAL, user_folder, write_atomically
from commutant.workflow.tasks import STAGES, Task

FAILURES = "failures"
_OURS = re.compile(rf"\.?[0-9a-f]{{64}}\.(json|txt)(\.[0-9a-f]{{12}}{re.escape(PARTIAL)})?")

Complain = Callable[[str], object]
"""Hears of each file that cannot be read or removed. Such a file stops no other."""


class Entry(Struct, frozen=True):
    stage: str
    label: str
    size: int
    path: Path

    @property
    def case(self) -> str:
        """The label without its method and solver."""
        return re.sub(r"(?<=\d\))(, \w+)+$", "", self.label)


def default_folder() -> Path:
    if chosen := os.environ.get("COMMUTANT_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("commutant")


class Cache:
    """An entry is three lines: the checksum of the rest, what the task was, and its value."""

    def __init__(self, folder: Path) -> None:
        self.folder = user_folder(folder)
        self._root = self.folder / f"format-{formats.CACHE}"

    def path(self, task: Task) -> Path:
        return self._root / task.stage / f"{task.key}.json"

    def load(self, task: Task) -> str | None:
        """The value as JSON text; None if the entry is absent, damaged or another task's."""
        try:
            first, _, rest = self.path(task).read_bytes().partition(b"\n")
        except OSError:
            return None
        header, _, value = rest.partition(b'\n"value": ')
        if first != _checksum(rest).encode() or f'"key": "{task.key}"'.encode() not in header:
            return None
        return value.removesuffix(b"}\n").decode()

    def store(self, task: Task, value: str) -> None:
        header = {
            "format": formats.CACHE,
            "stage": task.stage,
            "key": task.key,
            "label": task.label,
        }
        rest = f'{json.dumps(header)[1:-1]},\n"value": {value}}}\n'
        write_atomically(self.path(task), f"{_checksum(rest.encode())}\n{rest}")

    def keep_failure(self, script: str) -> Path:
        """Save the input on which a solver failed."""
        path = self._root / FAILURES / f"{hashlib.sha256(script.encode()).hexdigest()}.txt"
        write_atomically(path, script)
        return path

    def entries(self, complain: Complain) -> Iterator[Entry]:
        for stage in STAGES:
            for path in self._files(stage, complain):
                if path.suffix == ".json" and (entry := _entry(stage, path, complain)):
                    yield entry

    def files(self, complain: Complain) -> list[Path]:
        """All that the cache wrote: entries, failures, and what a kill left half written."""
        return [path for name in (*STAGES, FAILURES) for path in self._files(name, complain)]

    def remove(self, paths: Iterable[Path], complain: Complain) -> int:
        """The number of these files that could be removed."""
        removed = 0
        for path in paths:
            try:
                path.unlink(missing_ok=True)
                removed += 1
            except OSError as error:
                complain(f"cannot remove {path}: {error.strerror}")
        for folder in (*(self._root / name for name in (*STAGES, FAILURES)), self._root):
            with contextlib.suppress(OSError):  # It is not empty.
                folder.rmdir()
        return removed

    def _files(self, name: str, complain: Complain) -> list[Path]:
        folder = self._root / name
        try:
            return sorted(path for path in folder.iterdir() if _OURS.fullmatch(path.name))
        except FileNotFoundError:
            return []
        except OSError as error:
            complain(f"cannot read {folder}: {error.strerror}")
            return []


def _checksum(rest: bytes) -> str:
    return f'{{"sha256": "{hashlib.sha256(rest).hexdigest()}",'


def _entry(stage: str, path: Path, complain: Complain) -> Entry | None:
    try:
        with path.open("rb") as file:
            file.readline()
            return Entry(stage, _label(file.readline()), os.fstat(file.fileno()).st_size, path)
    except FileNotFoundError:  # Another process is cleaning.
        return None
    except OSError as error:
        complain(f"cannot read {path}: {error.strerror}")
        return None


def _label(header: bytes) -> str:
    try:
        return str(json.loads(b"{" + header.rstrip(b",\n") + b"}")["label"])
    except (ValueError, KeyError, RecursionError):
        return "(damaged)"
