"""The orders in a centralizer as a row of dots, in which the gaps are hollow."""

from collections.abc import Sequence

from msgspec import Struct

from commutant.records.centralizers import Centralizer
from commutant.results.families import Family


class Semigroup(Struct, frozen=True):
    """The numbers from 0 to the end of the row, in three sorts."""

    basis: list[int]
    others: list[int]
    gaps: list[int]


def semigroup(
    n: int, orders: Sequence[int], end: int, found: Sequence[Centralizer] = ()
) -> Semigroup:
    """Each order is that of 1 or of a basis element, times a power of L.

    Past the end of a search nothing is known to be a gap, so the row stops there.

    >>> semigroup(3, [4, 8], 9)
    Semigroup(basis=[4, 8], others=[0, 3, 6, 7, 9], gaps=[1, 2, 5])
    """
    last = min([end, *(c.searched_to for c in found if not c.complete)])
    members = {k for order in (0, *orders) for k in range(order, last + 1, n)}
    gaps = [k for k in range(last + 1) if k not in members]
    return Semigroup(list(orders), sorted(members - set(orders)), gaps)


def row_end(n: int, found: Sequence[Family]) -> int:
    """The first multiple of n past every basis, so that the rows of a page line up."""
    highest = max((f.orders[-1] for f in found), default=0)
    return (highest // n + 1) * n
