"""Differential resultants and subresultants."""

from typing import Any

from commutant import limits
from commutant.api.operator import Operator, Source
from commutant.errors import InputError
from commutant.operators import division, ring

_EIGENVALUES = ("lamda", "mu")


def resultant(first: Source, second: Source) -> Any:
    """The differential resultant of first − λ and second − μ, in the symbols lamda and mu.

    >>> from sympy.abc import lamda, mu
    >>> resultant("D^2 - 2/x^2", "D^3 - 3/x^2*D + 3/x^3") == mu**2 - lamda**3
    True
    """
    return _subresultants(first, second, only_first=True)[0].coefficients[0]


def subresultants(first: Source, second: Source) -> list[Operator]:
    """Those of first − λ and second − μ, for each order below both of theirs, from 0 up."""
    return _subresultants(first, second, only_first=False)


def _subresultants(first: Source, second: Source, *, only_first: bool) -> list[Operator]:
    def compute(a: ring.Operator, b: ring.Operator) -> list[ring.Operator]:
        if not 1 <= (least := min(a.order, b.order)) <= limits.RESULTANT_ORDER:
            raise InputError(
                f"the lower of the two orders must be from 1 to {limits.RESULTANT_ORDER}"
            )
        if taken := sorted((a.symbol.names() | b.symbol.names()).intersection(_EIGENVALUES)):
            raise InputError(f"{taken[0]} names an eigenvalue here; rename it with subs")
        lamda, mu = (ring.Operator(a.field.generator(name)) for name in _EIGENVALUES)
        return [
            division.subresultant(a - lamda, b - mu, k) for k in range(1 if only_first else least)
        ]

    return Operator(first)._with(second, compute, _EIGENVALUES)
