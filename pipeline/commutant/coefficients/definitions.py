"""What the names in a formula mean."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter

from commutant.errors import InputError
from commutant.formulas.parser import parse_once

Algebraic = tuple[str, str]
"""The name of an algebraic constant, and its minimal polynomial."""


@dataclass(frozen=True)
class Definitions:
    """All as text, so that it can be part of a cache key.

    Keys and file names leave out an empty field that has `repr=False`. A field that is added gets
    that mark, so that those of earlier releases stay valid.
    """

    extension: str | None = None
    """The relation of the user's own generator."""
    invariants: tuple[str, str] | None = None
    """g2 and g3 of a plain wp(x)."""
    algebraic: Algebraic | None = None
    """The generator of a component's field."""
    values: tuple[tuple[str, str], ...] = ()
    """Names that stand for formulas in the other names."""
    where: tuple[Algebraic, ...] = field(default=(), repr=False)
    """The user's algebraic constants, each over those before it."""
    meanings: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """In a family, the names that stand for constants such as wp(a)."""
    numbers: tuple[str, ...] = field(default=(), repr=False)
    """The name pi, if it is π although it stands in no argument of a function."""

    @property
    def tower(self) -> tuple[Algebraic, ...]:
        """All the algebraic constants, but for those that `values` settles."""
        own = [self.algebraic] if self.algebraic else []
        settled = dict(self.values)
        return (*(pair for pair in self.where if pair[0] not in settled), *own)

    def at(self, point: Mapping[str, str]) -> "Definitions":
        return replace(self, values=tuple(point.items()))


def in_order(constants: Iterable[Algebraic]) -> tuple[Algebraic, ...]:
    """Each algebraic constant after those that its polynomial uses."""
    defined = dict(constants)
    needs = {
        name: sorted(other for other in defined if other != name and parse_once(text).has(other))
        for name, text in defined.items()
    }
    try:
        return tuple((name, defined[name]) for name in TopologicalSorter(needs).static_order())
    except CycleError:
        raise InputError("the equations of --where define their names by each other") from None
