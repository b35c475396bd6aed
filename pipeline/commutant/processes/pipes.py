"""Objects between a process and its fork. Those of multiprocessing take 10 ms to import."""

import os
import pickle
import selectors
from collections.abc import Iterable
from typing import Any, Self

_LENGTH = 8


class Pipe:
    """One end. Each message is a pickle, after its length."""

    def __init__(self, reading: int, writing: int) -> None:
        self.reader, self._writer = open(reading, "rb", 0), open(writing, "wb", 0)  # noqa: SIM115

    @classmethod
    def ends(cls) -> tuple[Self, Self]:
        (up, to_up), (down, to_down) = os.pipe(), os.pipe()
        return cls(up, to_down), cls(down, to_up)

    def send(self, message: object) -> None:
        data = pickle.dumps(message)
        rest = memoryview(len(data).to_bytes(_LENGTH) + data)
        while rest:
            rest = rest[self._writer.write(rest) :]

    def recv(self) -> Any:
        return pickle.loads(self._read(int.from_bytes(self._read(_LENGTH))))

    def _read(self, size: int) -> bytearray:
        rest = memoryview(data := bytearray(size))
        while rest:
            if not (count := self.reader.readinto(rest)):
                raise EOFError
            rest = rest[count:]
        return data

    def poll(self, seconds: float = 0) -> bool:
        return wait([self], seconds)

    def close(self) -> None:
        self.reader.close()
        self._writer.close()


def wait(pipes: Iterable[Pipe], seconds: float) -> bool:
    """Whether one of them has a message, or is closed, within so many seconds."""
    with selectors.PollSelector() as selector:
        for pipe in pipes:
            selector.register(pipe.reader, selectors.EVENT_READ)
        return bool(selector.select(seconds))
