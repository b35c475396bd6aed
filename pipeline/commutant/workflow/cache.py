"""The cache: one checksummed JSON file for each task. It needs no lock."""

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct

from commutant import formats
from commutant.errors import StorageError
from commutant.workflow.storage import PARTIAL, write_atomically
from commutant.workflow.tasks import STAGES, Task

FAILURES = "failures"
_OURS = re.compile(rf"\.?[0-9a-f]{{64}}\.(json|txt)(\.[0-9a-f]{{12}}{re.escape(PARTIAL)})?")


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
        self.folder = folder.expanduser()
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

    def entries(self) -> Iterator[Entry]:
        for stage in STAGES:
            for path in self._files(stage):
                with contextlib.suppress(FileNotFoundError):  # Another process is cleaning.
                    if path.suffix == ".json":
                        yield Entry(stage, _label(path), path.stat().st_size, path)

    def clean(self, case: str | None = None) -> int:
        """Remove what the cache wrote, or wrote for one case, and give the number of files."""
        if case is None:
            paths = [path for name in (*STAGES, FAILURES) for path in self._files(name)]
        else:
            paths = [entry.path for entry in self.entries() if entry.case == case]
        for path in paths:
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise StorageError(f"cannot remove {path}: {error.strerror}") from None
        for folder in (*(self._root / name for name in (*STAGES, FAILURES)), self._root):
            with contextlib.suppress(OSError):  # It is not empty.
                folder.rmdir()
        return len(paths)

    def _files(self, name: str) -> list[Path]:
        return sorted(path for path in (self._root / name).glob("*") if _OURS.fullmatch(path.name))


def _checksum(rest: bytes) -> str:
    return f'{{"sha256": "{hashlib.sha256(rest).hexdigest()}",'


def _label(path: Path) -> str:
    with path.open("rb") as file:
        file.readline()
        try:
            return str(json.loads(b"{" + file.readline().rstrip(b",\n") + b"}")["label"])
        except (ValueError, KeyError):
            return "(damaged)"
