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
    eigenvalues: Formulas
    operator: Formulas
    W: Formulas
