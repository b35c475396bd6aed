"""The centralizer of one operator."""

from typing import Literal

from commutant.records.base import (
    BaseField,
    Formula,
    Formulas,
    Record,
)


class BasisElement(Record, frozen=True):
    order: int
    flag: dict[str, Formula]
    coefficients: Formulas


class SingularPoint(Record, frozen=True):
    """The `count` singular points over one value of L, or over conjugate ones."""

    L: Formula | None
    equations: Formulas
    count: int
    delta: int


class SpectralCurve(Record, frozen=True):
    ideal: Formulas
    plane: Formula
    arithmetic_genus: int
    geometric_genus: int | None = None
    singular_points: tuple[SingularPoint, ...] | None = None
    factored: Formula | None = None
    parameter: Formula | None = None
    parametrization: dict[Formula, Formula] | None = None
    eigenfunction: Formula | None = None
    logarithmic_derivative: Formula | None = None
    band_edges: Formulas | None = None
    edge_eigenfunctions: Formulas | None = None
    edges_are_real: bool | None = None


class Adjoined(Record, frozen=True):
    """The root of the leading coefficient, where the field that was typed lacks it."""

    root: Formula
    degree: int
    in_typed_field: Formulas


class Obstruction(Record, frozen=True):
    """The place where `function` has `value`, or is infinite, leaves only these `ranks`.

    Or the `function` is L, and the eigenring of L − value has at most this `dimension`.
    """

    function: Formula
    value: Formula | None
    reason: str
    ranks: tuple[int, ...]
    dimension: int | None = None


class Pole(Record, frozen=True):
    """The exponents at a place: those in the field, and the roots of some `equations`."""

    function: Formula
    value: Formula | None
    is_regular: bool
    exponents: Formulas
    unknown: Formula
    equations: Formulas


class Centralizer(Record, frozen=True):
    operator: Formulas
    level: int | None
    orders: tuple[int, ...]
    rank: int
    complete: bool
    searched_to: int
    basis: tuple[BasisElement, ...]
    relations: Formulas
    undecided: Formulas | None = None
    proof: tuple[Obstruction, ...] = ()
    possible_ranks: tuple[int, ...] = ()
    eigenring: Obstruction | None = None
    obstacle: Literal["field", "size"] | None = None
    adjoined: Adjoined | None = None
    spectral_curve: SpectralCurve | None = None
    right_factor: Formulas | None = None


class Answer(Record, frozen=True):
    """What `centralizer` gives. Its JSON has the keys of both parts side by side."""

    base_field: BaseField
    centralizer: Centralizer
