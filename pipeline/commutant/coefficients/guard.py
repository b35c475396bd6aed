"""The check that a field element has the value of the tree that it came from.

A field is built from theorems on independence and choices of branches, and a slip there would be
printed as a proof. So both sides are evaluated at a random point, by `formulas.taylor`, which knows
no field. Balls that exclude each other prove a fault. Balls that meet make one very unlikely.
"""

import threading
from collections.abc import Iterator
from functools import cached_property

from flint import acb, ctx

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import field_of
from commutant.errors import CheckError
from commutant.fields.field import Element
from commutant.formulas.numerical import ball_at
from commutant.formulas.parser import parse_once
from commutant.formulas.taylor import Point
from commutant.formulas.tree import Node
from commutant.polynomials.rings import Polynomial, variables

SEED = 1985
PRECISIONS = (192, 1024)
"""The second is tried, at another point, if the balls are too wide to tell."""
WIDEST = 1e-9
_FLINT = threading.Lock()
"""The precision and the length of series are settings of the whole process."""


def require_value(tree: Node, element: Element) -> None:
    """Stop unless the element has the tree's value, and each generator obeys its rules."""
    for attempt, bits in enumerate(PRECISIONS):
        with _FLINT, ctx.workprec(bits):
            longest, ctx.cap = ctx.cap, limits.PRINTED_NAMES * limits.NESTING
            try:
                claims = list(_Values(field_of(element), SEED + attempt).claims(tree, element))
            finally:
                ctx.cap = longest
        for what, ours, theirs in claims:
            if not ours.overlaps(theirs):
                raise CheckError(
                    f"{what[:100]} is {ours.str(8, radius=False)} at a random point, but should be "
                    f"{theirs.str(8, radius=False)}. This is a fault of commutant"
                )
        if all(a.rad() + b.rad() < WIDEST * (1 + abs(b)) for _, a, b in claims):
            return


class _Values:
    """The generators of a field at a point, each by the formula that is its name."""

    def __init__(self, field: DifferentialField, seed: int) -> None:
        self._field, self._seed, self._known = field, seed, dict[str, acb]()

    @cached_property
    def _point(self) -> Point:
        field, definitions = self._field, self._field.definitions
        return Point(
            self._seed,
            {name: parse_once(text) for name, text in field.tower.abbreviations.items()},
            {name: parse_once(text) for name, text in definitions.tower},
            (field.curve.name, parse_once(definitions.extension))
            if field.curve and definitions.extension
            else None,
            [parse_once(text) for text in definitions.invariants or ()],
            has_roots="e3" in field.names and "e3" not in field.constants,
        )

    def claims(self, tree: Node, element: Element) -> Iterator[tuple[str, acb, acb]]:
        """What is compared, its value in the field, and its value by definition."""
        field = self._field
        value = self._at(element.numerator) / self._at(element.denominator)
        yield "the text as it was read", value, self._point.symbol(tree)
        for index, relation in field.relations.items():
            yield f"the relation of {field.ring.name(index)}", self._at(relation), acb(0)
        for index, slope in field.derivatives.items():
            if (name := field.ring.name(index)) not in field.tower.jets:
                value = self._at(slope) / self._at(field.derivation_denominator)
                yield f"the derivative of {name}", value, self._slope(name)

    def _scale(self, name: str) -> acb:
        scale = self._field.print.scales.get(name)
        return acb(1) if scale is None else self._at(scale)

    def _slope(self, name: str) -> acb:
        """A scale can be a function too, so Leibniz's rule applies."""
        series = self._point.series(parse_once(name), 2)
        slope = series[1] * self._scale(name)
        if (scale := self._field.print.scales.get(name)) is not None:
            for other in self._field(scale).names().intersection(self._field.functions):
                slope += series[0] * self._at(scale.derivative(other)) * self._slope(other)
        return slope

    def _generator(self, name: str) -> acb:
        if name not in self._known:
            point = self._point
            value = point.constant(name) if name == "D" else point.series(parse_once(name), 1)[0]
            self._known[name] = value * self._scale(name)
        return self._known[name]

    def _at(self, polynomial: Polynomial) -> acb:
        used = map(polynomial.context().name, variables(polynomial))
        return ball_at(polynomial, {name: self._generator(name) for name in used})
