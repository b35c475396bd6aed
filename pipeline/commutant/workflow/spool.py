"""Long texts wait in a temporary file, so that memory does not grow with their number."""

import contextlib
import io
import tempfile
import weakref
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

from commutant.errors import StorageError

IN_MEMORY = 4_000_000
"""Characters that a spool keeps before it opens its file. Most cases never need one."""

Kept = Callable[[], str]
"""It gives the text back."""


class Spool:
    """Its file has no name, and goes when the last `Kept` does, or the process."""

    def __init__(self) -> None:
        self._size = 0

    def keep(self, text: str) -> Kept:
        """A text for which the disk has no room stays in memory."""
        self._size += len(text)
        if self._size > IN_MEMORY:
            data = text.encode(errors="surrogatepass")
            with contextlib.suppress(OSError):
                start = self._file.seek(0, io.SEEK_END)
                if self._file.write(data) == len(data):
                    return partial(self._read, start, len(data))
        return lambda: text

    def _read(self, start: int, size: int) -> str:
        self._file.seek(start)
        data = self._file.read(size)
        if len(data) != size:
            raise StorageError("a temporary file could not be read back")
        return data.decode(errors="surrogatepass")

    @cached_property
    def _file(self) -> io.FileIO:
        """It has no buffer, which a forked worker might write a second time."""
        file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file


class Values(Mapping[str, str]):
    """The values of the tasks of one case, as JSON, by the keys of the tasks."""

    def __init__(self) -> None:
        self._spool, self._kept = Spool(), dict[str, Kept]()

    def __setitem__(self, key: str, value: str) -> None:
        self._kept[key] = self._spool.keep(value)

    def __getitem__(self, key: str) -> str:
        return self._kept[key]()

    def __contains__(self, key: object) -> bool:
        return key in self._kept

    def __iter__(self) -> Iterator[str]:
        return iter(self._kept)

    def __len__(self) -> int:
        return len(self._kept)
