"""What the names in a formula mean."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter

from commutant.errors import InputError
from commutant.formulas.generators import Generator, read_generator
from commutant.formulas.names import replaced
from commutant.formulas.parser import names_in, parse_once

INVARIANTS_BY_ROOTS = ("4*e1**2 + 4*e1*e2 + 4*e2**2", "-4*e1**2*e2 - 4*e1*e2**2")
BESIDE_HALF_PERIODS = {
    "e3": "-e1 - e2",
    **{f"e_{i}": f"e{i}" for i in (1, 2, 3)},
    **dict(zip(("g2", "g3"), INVARIANTS_BY_ROOTS, strict=True)),
}
"""With a half period in the text, e1 and e2 are the general constants of the curve."""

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
    arguments: tuple[str, ...] = field(default=(), repr=False)
    """Names that are constants only because they stand in one of the `meanings`."""

    @property
    def tower(self) -> tuple[Algebraic, ...]:
        """All the algebraic constants, but for those that `values` settles."""
        own = [self.algebraic] if self.algebraic else []
        return (*(pair for pair in self.where if not self._is_settled(*pair)), *own)

    def _is_settled(self, name: str, polynomial: str) -> bool:
        """One that stands for itself is free if its equation was solved for another name."""
        values = dict(self.values)
        if values.get(name) != name:
            return name in values
        others = (values.get(other, other) for other in names_in(polynomial) - {name})
        return not names_in(*others).isdisjoint([name, *(self.algebraic or ())[:1]])

    @property
    def abbreviated(self) -> dict[str, Generator]:
        """The generator that each of w1, w2, … stands for."""
        found = {name: read_generator(text) for name, text in self.meanings}
        return {name: generator for name, generator in found.items() if generator}

    def spelled_out(self, values: Mapping[str, str] | None = None) -> "Definitions":
        """With no abbreviations, of which some have `values`. A field knows their relations."""
        meanings = {**dict(self.meanings), **(values or {})}
        g2, g3 = (written_out(text, meanings) for text in self.invariants or ("0", "0"))
        where = [(n, written_out(text, meanings)) for n, text in self.where if n not in meanings]
        invariants = self.invariants and (g2, g3)
        return replace(self, invariants=invariants, where=tuple(where), meanings=(), arguments=())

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


def written_out(formula: str, meanings: Mapping[str, str]) -> str:
    """The formula with no abbreviation in it.

    >>> written_out("w2**2 + w1", {"w1": "exp(c)", "w2": "w1**(1/3)"})
    '(exp(c)**(1/3))**2 + exp(c)'
    """
    if not meanings:
        return formula
    values = {}
    for name in names_in(formula) & meanings.keys():
        others = {other: text for other, text in meanings.items() if other != name}
        full = written_out(meanings[name], others)
        values[name] = full if parse_once(full).kind == "call" else f"({full})"
    return replaced(formula, values)
