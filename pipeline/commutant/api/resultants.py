"""Differential resultants and subresultants."""

from typing import Any

from commutant import limits
from commutant.api.operator import Operator, Source
from commutant.errors import InputError
from commutant.operators import division, ring
from commutant.spectral.pairs import EIGENVALUES


def resultant(first: Source, second: Source) -> Any:
    """The differential resultant of `first` − λ and `second` − μ, two operators.

    Returns:
        A SymPy expression in the symbols lamda and mu. If the operators commute, it is a power of
        their Burchnall-Chaundy polynomial.

    >>> from sympy.abc import lamda, mu
    >>> resultant("D^2 - 2/x^2", "D^3 - 3/x^2*D + 3/x^3") == mu**2 - lamda**3
    True
    """
    return Operator._of(division.subresultant(*_shifted(first, second), 0)).coefficients[0]


def subresultants(first: Source, second: Source) -> list[Operator]:
    """The subresultants of `first` − λ and `second` − μ, two operators.

    Returns:
        One operator for each order below both of theirs, from 0 up.

    >>> subresultants("D^2", "D^3")
    [Operator('-lamda^3 + mu^2'), Operator('lamda*D - mu')]
    """
    a, b = _shifted(first, second)
    return [Operator._of(division.subresultant(a, b, k)) for k in range(min(a.order, b.order))]


def _shifted(first: Source, second: Source) -> tuple[ring.Operator, ring.Operator]:
    ours = Operator(first)
    if isinstance(second, list | tuple) or getattr(second, "is_Equality", False):
        second = Operator(second, variable=ours.variable)  # Arithmetic takes neither.
    a, b = ours._beside(second, 2, EIGENVALUES)
    if not 1 <= min(a.order, b.order) <= limits.RESULTANT_ORDER:
        raise InputError(f"the lower of the two orders must be from 1 to {limits.RESULTANT_ORDER}")
    if taken := sorted((a.symbol.names() | b.symbol.names()).intersection(EIGENVALUES)):
        raise InputError(f"{taken[0]} names an eigenvalue here; rename it with subs")
    lamda, mu = (ring.Operator(a.field.generator(name)) for name in EIGENVALUES)
    return a - lamda, b - mu
