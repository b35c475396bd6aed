"""Arguments k·x + c as vectors over ℚ, and the lattice that some of them generate."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum

from flint import fmpq, fmpq_mat, fmpz_mat
from msgspec import Struct

from commutant.fields.field import Element
from commutant.fields.tower import Tower
from commutant.polynomials.rings import Polynomial, lcm


class Part(IntEnum):
    """What a coordinate measures, in the order of the coordinates."""

    RATE = 0
    GENERAL = 1
    NUMBER = 2
    PERIOD = 3


def is_affine(argument: Element) -> bool:
    """Whether it is k·x + c, with constant k and c."""
    field = argument.field
    if argument.names() - {"x", *field.constants}:
        return False
    return field(argument.denominator).is_constant() and rate_of(argument).is_constant()


def rate_of(argument: Element) -> Element:
    field = argument.field
    return field.fraction(argument.numerator.derivative("x"), argument.denominator)


class Vectors(Struct, frozen=True):
    """Each argument is Σ row[j]·units[j], and the units are independent over ℚ."""

    rows: list[list[fmpq]]
    units: list[Element]
    parts: list[Part]

    @classmethod
    def of(cls, arguments: Sequence[Element], tower: Tower, period: Element | None) -> Vectors:
        """The arguments are in one field. A `period` becomes the last unit."""
        arguments = [*arguments, *([period] if period else ())]
        field = arguments[0].field
        ring, one = field.ring, field.one.numerator
        common, x = lcm((z.denominator for z in arguments), ring), field.generator("x").numerator
        is_pi_below = "pi" in field(common).names() - tower.general
        general = [i for i, name in enumerate(ring.names()) if name in tower.general]
        units: dict[tuple[Part, bool, tuple[int, ...]], Polynomial] = {}
        entries = []
        for z in arguments:
            rate, phase = divmod(z.over(common), x)
            whole, rest = divmod(phase, common)
            row = {}
            for piece, below in ((rate * x + rest, common), (whole, one)):
                for monomial, number in piece.terms():
                    is_general = below is common or any(monomial[i] for i in general)
                    part = Part.GENERAL if is_general and not is_pi_below else Part.NUMBER
                    part = Part.RATE if monomial[field.index("x")] else part
                    key = (part, below is one, tuple(-int(e) for e in monomial))
                    row[key], units[key] = number, below
            entries.append(row)
        keys = sorted(units)
        rows = [[row.get(key, fmpq(0)) for key in keys] for row in entries]
        values = [field.fraction(ring.term(1, [-e for e in key[2]]), units[key]) for key in keys]
        parts = [key[0] for key in keys]
        if period:
            last = rows.pop()
            j = next(j for j, entry in enumerate(last) if entry)
            rows = [
                [
                    *(a - row[j] / last[j] * b for a, b in zip(row, last, strict=True)),
                    row[j] / last[j],
                ]
                for row in rows
            ]
            values, parts = [*values, period], [*parts, Part.PERIOD]
        return cls(rows, values, parts)


class Lattice:
    """A basis, in Hermite's form, of the group that some arguments generate.

    So the rates of those with an x are independent, and the rest span all the constant ones.
    """

    def __init__(
        self, arguments: Sequence[Element], tower: Tower, period: Element | None = None
    ) -> None:
        self._tower, vectors = tower, Vectors.of(arguments, tower, period)
        scale = math.lcm(*(int(entry.q) for row in vectors.rows for entry in row))
        whole = fmpz_mat([[(entry * scale).p for entry in row] for row in vectors.rows])
        rows = [row for row in whole.hnf().tolist() if any(row)] if vectors.units else []
        zero = arguments[0].field.zero
        self.basis = [
            sum((unit * int(k) for k, unit in zip(row, vectors.units, strict=True)), zero) / scale
            for row in rows
        ]
        self.parts = [vectors.parts[next(j for j, k in enumerate(row) if k)] for row in rows]

    def coordinates(self, argument: Element) -> list[int] | None:
        """None if the argument is not in the lattice."""
        field, size = self._tower.field, len(self.basis)
        if not argument:
            return [0] * size
        members = [field.convert(z) for z in (*self.basis, argument)]
        reduced, rank = fmpq_mat(Vectors.of(members, self._tower, None).rows).transpose().rref()
        if rank > size or any(reduced[i, size].q != 1 for i in range(size)):
            return None
        return [int(reduced[i, size].p) for i in range(size)]


def apart(vectors: Sequence[Sequence[fmpq]]) -> list[bool]:
    """For each vector, whether it lies outside the span of the others."""
    if not vectors or not vectors[0]:
        return [False] * len(vectors)
    reduced, rank = fmpq_mat([list(vector) for vector in vectors]).transpose().rref()
    supports = ([j for j, entry in enumerate(row) if entry] for row in reduced.tolist()[:rank])
    alone = {support[0] for support in supports if len(support) == 1}
    return [j in alone for j in range(len(vectors))]
