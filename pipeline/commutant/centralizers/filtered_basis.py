"""The filtered basis of a centralizer, as a module over the polynomials in L."""

import itertools
import math
from collections.abc import Callable
from functools import cached_property

from msgspec import Struct

from commutant import limits, progress
from commutant.centralizers.flags import Search, search
from commutant.centralizers.screen import Screen
from commutant.fields.field import Element
from commutant.local.ranks import LocalAnalysis, is_least
from commutant.operators.matrices import Matrix
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator

USUAL_SEARCH = 30
"""How far to look for the level, where the singular points suggest nothing else."""


class BasisElement(Struct, frozen=True, dict=True):
    """G = B_order + Σ cⱼBⱼ, where `flag` holds the non-zero cⱼ. `expand` multiplies it out."""

    order: int
    expand: Callable[[], Operator]
    flag: dict[int, Element]
    matrix: Matrix | None = None
    """If the search formed it."""

    @cached_property
    def operator(self) -> Operator:
        return self.expand()


class FilteredBasis(Struct, frozen=True):
    """G₁, G₂, … by rising order. No other is needed up to order `searched_to`."""

    operator: Operator
    elements: tuple[BasisElement, ...]
    searched_to: int
    is_graded: bool = False
    """Whether L is in the rational family. Then every product is a single Lᵏ·G."""

    @property
    def orders(self) -> list[int]:
        return [element.order for element in self.elements]


def search_bound(n: int, orders: list[int], max_order: int) -> int:
    """How far to search, given the orders found so far.

    At most n − 1 factors, each one of the finds that lowered the rank, reach every residue that
    the rank allows. With rank 1 nothing can lie beyond; otherwise `max_order` counts too.

    >>> search_bound(3, [7], 30), search_bound(4, [6], 6), search_bound(4, [6, 7, 9], 6)
    (14, 18, 21)
    """
    rank, bound = n, 0
    for order in orders:
        if order % rank:
            rank, bound = math.gcd(rank, order), (n - 1) * order
    return bound if rank == 1 else max(bound, max_order)


def filtered_basis(
    form: NormalForm,
    max_order: int | None,
    analysis: LocalAnalysis | None = None,
    *,
    level: int = 0,
    closed_form: Search | None = None,
) -> FilteredBasis:
    """The paper's Filtered_basis, which here also finds the level, if it is at most `max_order`.

    By Goodearl's theorem, one commuting operator of least order in each class modulo n makes a
    basis. So each order in a class that has none yet is tried, with the gaps below it as the other
    columns. The `analysis` says which orders to try, when to stop, and when to go on to the size
    limit: see "Singular points" in docs/mathematics.md.

    The rest only saves time: a `level` that is known beforehand, and in the rational family the
    `closed_form` of the element of each order.
    """
    operator, n, analysis = form.operator, form.order, analysis or LocalAnalysis(form)
    finder, screen = closed_form or search(form), Screen(form)
    is_hopeful = analysis.expects_rank_one  # Then an order that the poles allow usually occurs.
    allowed = (m for m in range(1, limits.LEVEL) if m % n and analysis.allows(m))
    usual = max_order or max(USUAL_SEARCH, next(allowed, limits.LEVEL))
    elements: list[BasisElement] = []
    orders: list[int] = []
    gaps: list[int] = []  # The paper's J*: the orders that no commuting operator has.
    for m in itertools.count(1):
        rank, bound = math.gcd(n, *orders), search_bound(n, orders, usual)
        if rank * (len(orders) + 1) == n and is_least(rank, analysis.ranks):
            bound = bound if rank == 1 else m - 1
            break
        if rank > 1 and analysis.expects_rank_one and (orders or max_order is None):
            bound = max(bound, limits.LEVEL)
        if m > bound:
            break
        if any((m - order) % n == 0 for order in (0, *orders)):
            continue
        progress.report(f"order {m} of at most {bound}, {len(orders)} found")
        # Before an element that is sure to come, every column is needed exactly anyway.
        is_needed = is_hopeful or rank == 1 or m <= level or closed_form
        is_open = analysis.allows(m) and (is_needed or not screen.excludes([*gaps, m]))
        if is_open and (found := finder.element(m, gaps)):
            elements.append(BasisElement(m, *found))
            orders.append(m)
        else:
            gaps.append(m)
            is_hopeful &= not is_open
    return FilteredBasis(operator, tuple(elements), bound, is_graded=bool(closed_form))
