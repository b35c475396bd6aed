"""The verdicts on the conjecture."""

import re

from commutant.formulas.definitions import Definitions
from commutant.records.base import (
    Formula,
    Formulas,
    Invariants,
    NumberField,
    Record,
    Texts,
    definitions_in,
)


class Point(Record, frozen=True):
    point: dict[Formula, Formula]
    field: NumberField | None
    degree: int
    conditions: Formulas
    orders: tuple[int, ...]
    exponents: tuple[Formulas, ...] = ()
    genus: int | None = None
    adjoint: int | None = None


class Witness(Record, frozen=True, kw_only=True):
    operator: Formulas
    free: Formulas
    invariants: Invariants | None = None
    extension: Formula | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Formulas = ()
    point: dict[Formula, Formula]
    field: NumberField | None
    degree: int
    conditions: Formulas
    orders: tuple[int, ...]

    @property
    def definitions(self) -> Definitions:
        return definitions_in(self, self.field)


class Census(Record, frozen=True):
    """For general constants: the `counts` of points, curves, …, by their dimensions."""

    counts: dict[int, int]
    has_constants: bool
    has_special: bool
    """Whether special constants give more."""
    complete: bool


SHAPES = ("point", "curve", "surface")
_COUNT = rf"(\d[\d,]{{0,30}}) (?:({'|'.join(SHAPES)})|(\d{{1,9}})-fold)"


class Verdict(Record, frozen=True):
    family: str
    n: int
    level: int
    dimension: int | None
    points: int | None
    verdict: str
    complete: bool
    found: str
    names: Formulas
    point_set: tuple[Point, ...] | None
    witness: Witness | None
    error: str | None = None
    not_covered: tuple[Formulas, ...] = ()
    variable: str = "x"
    notes: Texts = ()

    @property
    def title(self) -> str:
        return f"{self.family} ({self.n}, {self.level})"

    @property
    def census(self) -> Census | None:
        """Format 1 keeps it only in the words of `found`."""
        if not self.found:
            return None
        counts = {
            SHAPES.index(shape) if shape else int(fold): int(count.replace(",", ""))
            for count, shape, fold in re.findall(_COUNT, self.found)
        }
        words = self.found.split()
        return Census(counts, "general" in words, "special" in words, words[0] != "at")


class Sweep(Record, frozen=True):
    schema: int
    cases: tuple[Verdict, ...]
