"""What printing needs beyond a result. A stage finds it, and it is cached, but no file holds it.

So a released file lacks nothing, and an edited one cannot print what `verify` has not checked.
"""

from collections.abc import Iterator
from typing import Self

import msgspec

from commutant.records.base import Formula, Formulas, Record, Texts
from commutant.records.centralizers import Answer, Pole
from commutant.records.families import Boundary, Component, Run
from commutant.records.variable import exchanged


class Edge(Record, frozen=True):
    """A band edge. One without radicals is a root of a `polynomial`."""

    decimal: float
    is_rational: bool
    polynomial: Formula | None


class Conditions(Record, frozen=True):
    """Special constants: some are `half_periods`, and the rest obey the `equations`.

    There the components have a `total` of distinct points, or None if that is not known or finite.
    """

    equations: Formulas
    half_periods: Formulas = ()
    total: int | None = None


class Derivatives(Record, frozen=True):
    """The rules for ℘ or the user's generator η: η′, η″ and η′², in terms of η and η′."""

    name: str
    first: Formula
    second: Formula
    square: Formula


class Display(Record, frozen=True):
    """A stage gives it in x. Each kind of result has some of the parts."""

    operators: tuple[Formulas, ...] = ()
    """The shortest coefficients of L, G1, G2, …; or of an ansatz, or a witness."""
    poles: tuple[Pole, ...] = ()
    sides: dict[Formula, tuple[Formula, Formula]] = msgspec.field(default_factory=dict)
    """For a polynomial that vanishes, two equal sides in factors."""
    edges: dict[Formula, Edge] = msgspec.field(default_factory=dict)
    turns: Formula | None = None
    """The polynomial whose roots are the values of L where the plane curve turns."""
    derivatives: Derivatives | None = None
    points: dict[Formula, int] = msgspec.field(default_factory=dict)
    """By the `key` of a component's equations: how many it has for one choice of constants."""
    conditions: dict[Formula, Conditions] = msgspec.field(default_factory=dict)
    exceptions: dict[Formula, Formulas] = msgspec.field(default_factory=dict)
    """For a part of `excluded` or `not_covered`, the equations that do not follow from others."""
    inner: tuple["Display", ...] = ()
    """One for each boundary of a family, or each case of a sweep."""


def key(*equations: Texts) -> str:
    return "; ".join(map(", ".join, equations))


class ShownAnswer(Answer, frozen=True):
    display: Display

    @classmethod
    def of(cls, answer: Answer, display: Display) -> Self:
        field = answer.base_field
        return cls(field, answer.centralizer, exchanged(display, field.variable))


class ShownRun(Run, frozen=True, kw_only=True):
    display: Display

    @classmethod
    def of(cls, result: Run, display: Display) -> Self:
        return cls(**result.fields(), display=exchanged(display, result.variable))

    def points_of(self, component: Component) -> int:
        if component.field is None:
            return component.degree
        return self.display.points.get(key(component.equations), component.degree)

    def conditions_of(self, component: Component) -> Conditions:
        plain = Conditions(component.conditions)
        return self.display.conditions.get(key(component.conditions), plain)

    def exception(self, part: Texts, within: Texts = ()) -> Texts:
        own = tuple(equation for equation in part if equation not in within)
        return self.display.exceptions.get(key(part, within), own)

    def at_boundaries(self) -> Iterator[tuple[Boundary, Self]]:
        for boundary, display in zip(self.boundaries, self.display.inner, strict=True):
            yield boundary, boundary.within(self).replace(display=display)
