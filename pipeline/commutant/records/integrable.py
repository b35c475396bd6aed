"""Hierarchies, Lax equations, pairs and Darboux transformations."""

from commutant.records.base import (
    BaseField,
    Formula,
    Formulas,
    Record,
    Texts,
)


class Hierarchy(Record, frozen=True):
    schema: int
    n: int
    m: int
    P: Formulas
    H: Formulas


class Lax(BaseField, frozen=True, kw_only=True):
    L: Formulas
    P: Formulas
    order: int | None = None
    projection: int | None = None
    spectral: Formula | None = None
    equations: Formulas = ()
    constraints: Formulas = ()
    holds: bool | None = None


class Pair(BaseField, frozen=True, kw_only=True):
    A: Formulas
    B: Formulas
    commutes: bool
    commutator: Formulas
    conditions: Formulas = ()
    general: Formulas = ()
    rank: int | None = None
    curve: Formula | None = None


class Darboux(BaseField, frozen=True, kw_only=True):
    L: Formulas
    seeds: Texts
    logarithmic_derivatives: Formulas
    eigenvalues: tuple[Formula | None, ...]
    operator: Formulas
    W: Formulas
    tau: Formula | None = None


class FromCurve(BaseField, frozen=True, kw_only=True):
    """Its `constants` are the free ones. Lamé's operator has only an `equation`, and no `W`."""

    curve_constants: Formulas = ()
    equation: Formula | None = None
    polynomials: Formulas = ()
    genus: int
    orders: tuple[int, ...]
    start: Formulas = ()
    """The coefficients of the first polynomial."""
    operator: Formulas
    tau: Formula | None = None
    W: Formulas = ()
