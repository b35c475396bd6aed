"""Bases and points that are read only when they are needed. They are nearly all of a large result.

A `Deferred` stands where a `Centralizer` has its tuple `basis`. It is a sequence too, so a report
that reads it gets every element. No result of the API holds one.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import msgspec

from commutant.records.centralizers import BasisElement, Centralizer
from commutant.records.families import Component, Run
from commutant.records.sweeps import Point


class Deferred(Sequence[BasisElement]):
    def __init__(self, load: Callable[[], Sequence[BasisElement]]) -> None:
        self._load = load

    def __iter__(self) -> Iterator[BasisElement]:
        return iter(self._load())

    def __getitem__(self, index: Any) -> Any:
        return self._load()[index]

    def __len__(self) -> int:
        return len(self._load())


class Chunked(Sequence[Point]):
    """It stands for a `point_set` that waits in pieces. Each is the JSON of a list of points."""

    def __init__(self, pieces: Sequence[Callable[[], str]], count: int) -> None:
        self._pieces, self._count = pieces, count

    def json(self) -> Iterator[str]:
        yield "["
        yield from (", " * bool(k) + piece()[1:-1] for k, piece in enumerate(self._pieces))
        yield "]"

    def __iter__(self) -> Iterator[Point]:
        for piece in self._pieces:
            yield from msgspec.json.decode(piece(), type=list[Point])

    def __getitem__(self, index: Any) -> Any:
        is_start = isinstance(index, slice) and (index.stop or -1) > 0 and not index.start
        return tuple(itertools.islice(self, index.stop if is_start else None))[index]

    def __len__(self) -> int:
        return self._count

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


def with_deferred_basis(load: Callable[[], Centralizer]) -> Centralizer:
    """The centralizer that `load` gives. It is called again whenever the basis is read."""
    return load().replace(basis=Deferred(lambda: load().basis))


def loaded(result: Run) -> Run:
    """The same result, with every basis in memory."""
    if result.partial:
        found = _loaded(result.partial.components)
        result = result.replace(partial=result.partial.replace(components=found))
    boundaries = tuple(b.replace(components=_loaded(b.components)) for b in result.boundaries)
    components = result.components and _loaded(result.components)
    return result.replace(components=components, boundaries=boundaries)


def _loaded(components: Sequence[Component]) -> tuple[Component, ...]:
    def whole(found: Centralizer | None) -> Centralizer | None:
        return found and found.replace(basis=tuple(iter(found.basis)))

    return tuple(c.replace(centralizer=whole(c.centralizer)) for c in components)
