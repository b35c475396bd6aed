"""The rows of the paper's tables, by curve and orders; and the cells of a sweep."""

import itertools
import re
from collections.abc import Sequence

from msgspec import Struct

from commutant.errors import CommutantError
from commutant.formulas.names import natural_key
from commutant.results.records import Centralizer, Component, Run, Texts, Verdict

LONGEST_RELATION = 48
MORE = " + …"


def centralizer_of(component: Component) -> Centralizer:
    if component.centralizer is None:
        raise CommutantError("the run was stopped before the centralizers")
    return component.centralizer


class Family(Struct, frozen=True):
    number: int
    components: tuple[Component, ...]

    @property
    def centralizers(self) -> list[Centralizer]:
        return [centralizer_of(component) for component in self.components]

    @property
    def orders(self) -> tuple[int, ...]:
        return centralizer_of(self.components[0]).orders

    @property
    def orders_text(self) -> str:
        return f"({', '.join(map(str, self.orders))})"

    @property
    def conditions(self) -> Texts:
        return self.components[0].conditions

    @property
    def degenerate(self) -> bool:
        return self.components[0].degenerate

    @property
    def relations(self) -> list[str]:
        """The relations if they are short and the same for all; else how they start, and MORE."""
        lists = [centralizer.relations for centralizer in self.centralizers]
        if all(r == lists[0] for r in lists) and all(len(r) <= LONGEST_RELATION for r in lists[0]):
            return list(lists[0])
        starts = (re.match(r"G\d+( - G[G\d*]+(?= |$))?", r) for rs in lists for r in rs)
        return sorted({start[0] + MORE for start in starts if start}, key=natural_key)


def place_in_table(component: Component) -> tuple[bool, int, Texts, int, tuple[int, ...], bool]:
    """Components on any curve come first, then by falling dimension and rising orders."""
    conditions, centralizer = component.conditions, centralizer_of(component)
    return (
        component.degenerate,
        len(conditions),
        conditions,
        -component.dimension,
        centralizer.orders,
        not centralizer.complete,
    )


def families(result: Run) -> list[Family]:
    groups = itertools.groupby(result.components or (), place_in_table)
    return [Family(number, tuple(group)) for number, (_, group) in enumerate(groups, start=1)]


class Grid(Struct, frozen=True):
    """One family of a sweep. A cell lists positions in it, as unnamed cases can share one."""

    family: str
    orders: list[int]
    levels: list[int]
    cells: dict[tuple[int, int], list[int]]


def grids(cases: Sequence[Verdict]) -> list[Grid]:
    tables: dict[str, dict[tuple[int, int], list[int]]] = {}
    for index, case in enumerate(cases):
        cells = tables.setdefault(case.family, {})
        cells.setdefault((case.n, case.level), []).append(index)
    return [
        Grid(family, sorted({n for n, _ in cells}), sorted({m for _, m in cells}), cells)
        for family, cells in tables.items()
    ]
