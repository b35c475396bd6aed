"""The rows of the paper's tables, by curve and orders; and the cells of a sweep."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct

from commutant.formulas.names import natural_key
from commutant.records.base import Texts
from commutant.records.centralizers import Centralizer
from commutant.records.families import Component, Run, centralizer_of, place_in_table
from commutant.records.sweeps import Verdict

LONGEST_RELATION = 48


class Relation(NamedTuple):
    """A relation in the table, or just how it starts."""

    text: str
    is_cut: bool = False

    def __str__(self) -> str:
        return self.text + " + …" * self.is_cut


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
    def relations(self) -> list[Relation]:
        """The relations if they are short and the same for all; else how they start."""
        lists = [centralizer.relations for centralizer in self.centralizers]
        if all(r == lists[0] for r in lists) and all(len(r) <= LONGEST_RELATION for r in lists[0]):
            return list(map(Relation, lists[0]))
        starts = (re.match(r"G\d+( - G[G\d*]+(?= |$))?", r) for rs in lists for r in rs)
        cut = {Relation(start[0], is_cut=True) for start in starts if start}
        return sorted(cut, key=lambda relation: natural_key(str(relation)))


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
