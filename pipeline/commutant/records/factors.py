"""An operator as a product."""

from commutant.records.base import BaseField, Formulas


class Factorization(BaseField, frozen=True, kw_only=True):
    L: Formulas
    factors: tuple[Formulas, ...]
    complete: bool
    undecided: tuple[int, ...] = ()
    """The factors that are not proved irreducible, counted from 1."""
