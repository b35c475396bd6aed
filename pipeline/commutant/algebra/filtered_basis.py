"""The filtered basis of a centralizer, as a module over the polynomials in L."""

import math
from dataclasses import dataclass

from commutant.algebra.fields import Element
from commutant.algebra.hierarchy import Hierarchy
from commutant.algebra.normal_form import normal_form
from commutant.algebra.operators import Operator, combination
from commutant.algebra.screen import Screen
from commutant.algebra.systems import build_system, constant_solution
from commutant.errors import CheckError


@dataclass(frozen=True)
class BasisElement:
    """G = B_order + Σ cⱼBⱼ, where `flag` holds the non-zero cⱼ."""

    operator: Operator
    flag: dict[int, Element]


@dataclass(frozen=True)
class FilteredBasis:
    """G₁, G₂, … by rising order. No other is needed up to order `searched_to`."""

    operator: Operator
    elements: tuple[BasisElement, ...]
    searched_to: int

    @property
    def orders(self) -> list[int]:
        return [element.operator.order for element in self.elements]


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


def filtered_basis(operator: Operator, max_order: int) -> FilteredBasis:
    """The paper's Filtered_basis, which here also finds the level if it is at most `max_order`."""
    field, n, form = operator.field, operator.order, normal_form(operator)
    hierarchy, screen = Hierarchy(form), Screen(form)
    elements: list[BasisElement] = []
    orders: list[int] = []
    gaps: list[int] = []  # The paper's J*: the orders that no commuting operator has.
    m = 0
    while len(orders) < n - 1 and (m := m + 1) <= search_bound(n, orders, max_order):
        if any((m - order) % n == 0 for order in (0, *orders)):
            continue
        columns, constants = [*gaps, m], None
        if not screen.excludes(columns):
            rows = build_system([hierarchy.commutator(j) for j in columns], field)
            constants = constant_solution(rows, len(columns), field)
        if constants is None:
            gaps.append(m)
            continue
        flag = {j: c for j, c in zip(columns, constants, strict=True) if c}
        found = combination(((c, hierarchy.almost_commuting(j)) for j, c in flag.items()), field)
        if found.order != m or found.commutator(operator):
            raise CheckError(f"the operator found at order {m} does not commute with L")
        elements.append(BasisElement(found, {j: c for j, c in flag.items() if j != m}))
        orders.append(m)
    return FilteredBasis(operator, tuple(elements), search_bound(n, orders, max_order))
