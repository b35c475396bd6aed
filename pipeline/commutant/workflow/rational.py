"""The verdict on the rational family for coprime n and M, with few of its points in memory.

Each share is sorted, so they are merged as in an external sort. A point and its adjoint have the
same orders, and so lie in one run of the result.
"""

import heapq
import itertools
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeVar, cast

import msgspec

from commutant.local.semigroups import genus
from commutant.records.deferred import Chunked
from commutant.records.families import Problem, Run
from commutant.records.sweeps import Point, Verdict
from commutant.stages.points import Points, Row, require_all
from commutant.varieties.pieces import outline
from commutant.workflow.conjecture import judge
from commutant.workflow.spool import Kept, Spool

T = TypeVar("T")
CHUNK = 100


def verdict(problem: Problem, shares: Sequence[Points]) -> Verdict:
    spool, runs, patterns, count = Spool(), [], 0, 0
    for share in shares:
        runs.append(
            [spool.keep(msgspec.json.encode(rows).decode()) for rows in _chunks(share.rows)]
        )
        patterns, count = patterns + share.patterns, count + len(share.rows)
    require_all(problem.n, problem.level, patterns)
    points = _points(heapq.merge(*map(_rows, runs)), problem)
    pieces = [spool.keep(_json(chunk)) for chunk in _chunks(points, 10 * CHUNK)]
    as_one = (outline(0).replace(degree=count),) * bool(count)
    found = judge(Run(**problem.fields(), complete=True, components=as_one))
    return found.replace(point_set=cast(Any, Chunked(pieces, count)))


def _chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    items = iter(items)
    while chunk := list(itertools.islice(items, size)):
        yield chunk


def _rows(run: Sequence[Kept]) -> Iterator[Row]:
    for chunk in run:
        yield from msgspec.json.decode(chunk())


def _points(rows: Iterable[Row], problem: Problem) -> Iterator[Point]:
    n, names, first = problem.n, problem.parameters, 1
    for listed, group in itertools.groupby(rows, key=itemgetter(0)):
        own, orders, gaps = list(group), tuple(listed), genus(n, listed)
        # The adjoint has the exponents n − 1 − e.
        adjoints = {tuple([n - 1 - e for e in row[2][::-1]]): k for k, row in enumerate(own, first)}
        for _, place, exponents in own:
            point = dict(zip(names, [str(-value) for value in place[1::2]], strict=True))
            roots, adjoint = (tuple(map(str, exponents)),), adjoints[tuple(exponents)]
            yield Point(point, None, 1, (), orders, roots, gaps, adjoint)
        first += len(own)


def _json(points: list[Point]) -> str:
    """With the spaces of every other line of a result."""
    return msgspec.json.format(msgspec.json.encode(points), indent=0).decode()
