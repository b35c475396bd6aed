"""The families of the paper's tables: components gathered by their orders."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from commutant.formulas.names import natural_key

Record = Mapping[str, Any]

LONGEST_RELATION = 48
MORE = " + …"
_SHAPES = {0: "point", 1: "curve", 2: "surface"}


@dataclass(frozen=True)
class Family:
    number: int
    components: tuple[Record, ...]

    @property
    def orders(self) -> str:
        return f"({', '.join(map(str, self.components[0]['centralizer']['orders']))})"

    @property
    def conditions(self) -> list[str]:
        return list(self.components[0]["conditions"])

    @property
    def degenerate(self) -> bool:
        return bool(self.components[0]["degenerate"])

    @property
    def cases(self) -> str:
        """How many points, or else how many curves or surfaces."""
        return census(self.components).removesuffix(" points").removesuffix(" point")

    @property
    def relations(self) -> list[str]:
        """The relations if they are short and the same for all; else how they start, and MORE."""
        lists = [component["centralizer"]["relations"] for component in self.components]
        if all(r == lists[0] for r in lists) and all(len(r) <= LONGEST_RELATION for r in lists[0]):
            return list(lists[0])
        starts = (re.match(r"G\d+( - G[G\d*]+(?= |$))?", r) for rs in lists for r in rs)
        return sorted({start[0] + MORE for start in starts if start}, key=natural_key)


def families(result: Record) -> list[Family]:
    def structure(component: Record) -> object:
        keys = ("degenerate", "conditions", "dimension")
        return [component[key] for key in keys], component["centralizer"]["orders"]

    groups = itertools.groupby(result["components"], structure)
    return [Family(number, tuple(group)) for number, (_, group) in enumerate(groups, start=1)]


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def census(components: tuple[Record, ...] | list[Record]) -> str:
    """
    >>> census([{"dimension": 1, "degree": 2}, {"dimension": 0, "degree": 3}])
    '1 curve and 3 points'
    """
    counts: dict[int, int] = {}
    for component in components:
        dimension = component["dimension"]
        counts[dimension] = counts.get(dimension, 0) + (1 if dimension else component["degree"])
    parts = [counted(counts[d], _SHAPES.get(d, f"{d}-fold")) for d in sorted(counts, reverse=True)]
    return " and ".join(parts)


def summary(result: Record) -> str:
    """One sentence on what has this level, and a warning if something may be missing."""
    regular = [c for c in result["components"] if not c["degenerate"]]
    singular = [c for c in result["components"] if c["degenerate"]]
    found = "no operator" if result["complete"] else "no operator found"
    if regular:
        groups = sum(not family.degenerate for family in families(result))
        found = f"{census(regular)} in {counted(groups, 'family')}"
    if singular:
        found += f"; on a singular curve, {census(singular)}"
    sentence = f"Level {result['level']}: {found}."
    if not result["complete"]:
        sentence += " INCOMPLETE: the numerical solver may have missed points."
    return sentence


def extent(centralizer: Record) -> str:
    """What is known about the rest of the centralizer."""
    if centralizer["complete"]:
        return "rank 1, the whole centralizer"
    return f"rank {centralizer['rank']}, searched up to order {centralizer['searched_to']}"


def undecided(centralizer: Record) -> list[str]:
    """A sentence, if the search for some relations was stopped."""
    names = ", ".join(centralizer.get("undecided", ()))
    return [
        f"The search for a relation that gives {names} grew too large, and was stopped."
    ] * bool(names)
