"""The level variety of a family, and what the stages before it give."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Self, TypeVar

from commutant.errors import CommutantError
from commutant.formulas.definitions import Definitions, written_out
from commutant.records.base import (
    Formula,
    Formulas,
    Invariants,
    NumberField,
    Record,
    Texts,
    definitions_in,
)
from commutant.records.centralizers import Centralizer

R = TypeVar("R", bound="Run")


class Component(Record, frozen=True):
    dimension: int
    degree: int
    equations: Formulas
    conditions: Formulas
    degenerate: bool
    excluded: tuple[Formulas, ...]
    point: dict[Formula, Formula]
    field: NumberField | None
    may_be_empty: bool = False
    numerical: tuple[dict[Formula, Formula], ...] | None = None
    centralizer: Centralizer | None = None

    def free(self, names: Iterable[str]) -> list[str]:
        """Those of the names that stand for themselves at the general point."""
        return [name for name in names if self.point.get(name) == name]


class Variety(Record, frozen=True):
    complete: bool
    components: tuple[Component, ...]
    not_covered: tuple[Formulas, ...] = ()
    covered_by: tuple[Texts, ...] = ()


class Problem(Record, frozen=True, kw_only=True):
    """What was asked, and by which route it is answered."""

    schema: int
    family: str
    n: int
    level: int
    ansatz: Formulas
    parameters: Formulas
    constants: Formulas
    invariants: Invariants | None = None
    extension: Formula | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Formulas = ()
    abbreviations: dict[Formula, Formula] | None = None
    undefined: tuple[Formulas, ...] = ()
    variable: str = "x"
    notes: Texts = ()
    symmetric: dict[Formula, Formula] | None = None
    typed: str | None = None
    method: str
    solver: str

    @property
    def title(self) -> str:
        return f"{self.family} ({self.n}, {self.level})"

    @property
    def definitions(self) -> Definitions:
        """The record says which names are constants, as releases have differed on that."""
        meanings = tuple((self.abbreviations or {}).items())
        arguments = self.constants if meanings else ()
        return replace(definitions_in(self), meanings=meanings, arguments=arguments)

    def spelled(self, formula: str) -> str:
        """The formula with each abbreviation written out."""
        return written_out(formula, self.abbreviations or {})

    @property
    def has_generators(self) -> bool:
        """Whether some constants are functions of others, or are π."""
        has_algebraic = any(each.generator in self.constants for each in self.where)
        return bool(self.abbreviations or has_algebraic or "pi" in self.constants)

    def definitions_on(self, component: Component) -> Definitions:
        """The definitions in which the ansatz reads as the operator at the general point."""
        return definitions_in(self, component.field).at(component.point)


class MatrixSize(Record, frozen=True):
    rows: int
    columns: int


class IdealSize(Record, frozen=True):
    kind: str
    generators: int
    groebner: Formulas | None = None


class Partial(Record, frozen=True):
    """What a stopped run has. Unless it is `solved`, components may be missing or lie in others."""

    solved: bool
    components: tuple[Component, ...]


class Boundary(Record, frozen=True, kw_only=True):
    """The smaller family `where` the ansatz's generators are infinite. See `Run` for the rest."""

    where: Formulas
    ansatz: Formulas
    parameters: Formulas
    constants: Formulas
    invariants: Invariants | None = None
    algebraic: tuple[NumberField, ...] = ()
    abbreviations: dict[Formula, Formula] | None = None
    undefined: tuple[Formulas, ...] = ()
    not_covered: tuple[Formulas, ...] = ()
    components: tuple[Component, ...]

    @classmethod
    def of(cls, where: Texts, result: "Run") -> "Boundary":
        shared = {
            key: value for key, value in result.fields().items() if key in cls.__struct_fields__
        }
        shared.update(where=where, algebraic=result.where)
        return cls(**shared)

    def within(self, result: R) -> R:
        """This family as a result of its own, to the same question."""
        own = self.fields()
        own["where"] = own.pop("algebraic")
        return result.replace(**own, boundaries=(), covered_by=(), notes=(), typed=None)


class Run(Problem, frozen=True, kw_only=True):
    until: str | None = None
    complete: bool
    not_covered: tuple[Formulas, ...] = ()
    covered_by: tuple[Texts, ...] = ()
    components: tuple[Component, ...] | None
    boundaries: tuple[Boundary, ...] = ()
    matrix: MatrixSize | None = None
    ideal: IdealSize | None = None
    error: str | None = None
    partial: Partial | None = None

    def without_components(self) -> Self:
        return self.replace(components=None, partial=None, boundaries=())

    @property
    def found(self) -> tuple[Component, ...]:
        """The components, or those that a stopped run has."""
        return (self.partial.components if self.partial else self.components) or ()

    @property
    def is_finished(self) -> bool:
        return self.components is not None and self.until is None and self.error is None


class Runs(Record, frozen=True):
    schema: int
    results: tuple[Run, ...]


class Matrix(Record, frozen=True):
    """S_Θ(n, M). The entries are in v0, v1, …, which stand for the `variables`."""

    variables: Formulas
    orders: tuple[int, ...]
    rows: tuple[tuple[int, Formula], ...]
    entries: tuple[Texts, ...]


class Ideal(Record, frozen=True):
    """The `generators` are in v0, v1, …, and the Gröbner basis is in the user's names."""

    kind: str
    generators: Texts
    groebner: Formulas | None = None


class Step(Record, frozen=True):
    case: str
    stage: str
    to_run: int | None
    reason: str


class DryRun(Record, frozen=True):
    schema: int
    plan: tuple[Step, ...]


def centralizer_of(component: Component) -> Centralizer:
    if component.centralizer is None:
        raise CommutantError("the run was stopped before the centralizers")
    return component.centralizer


def place_in_table(
    component: Component, found: tuple[tuple[int, ...], bool] | None = None
) -> tuple[object, ...]:
    """Components on any curve come first, then by falling dimension and rising orders.

    `found` has the orders and whether they may be incomplete, in place of a centralizer.
    """
    found = found or (centralizer_of(component).orders, not centralizer_of(component).complete)
    conditions = component.conditions
    return component.degenerate, len(conditions), conditions, -component.dimension, *found
