"""Symmetric polynomials in terms of the elementary ones."""

import itertools
import math
from collections.abc import Mapping, Sequence

from flint import fmpq_mpoly_ctx

from commutant.polynomials.rings import Polynomial, Ring


def elementary(roots: Sequence[Polynomial]) -> list[Polynomial]:
    """The elementary symmetric functions of degree 1, 2, …."""
    choices = (itertools.combinations(roots, k + 1) for k in range(len(roots)))
    return [sum((math.prod(rest, start=a) for a, *rest in each), roots[0] * 0) for each in choices]


def in_elementary(polynomial: Polynomial, names: Mapping[str, str], ring: Ring) -> Polynomial:
    """The k-th of the `names` gives way to the k-th elementary function of them all, in `ring`.

    This is the remainder by Cauchy's modules: f(t) = ∏(t − root) at the last root, then its
    quotient by t − root at the one before, and so on. It has a root left only if the polynomial is
    not symmetric.

    >>> from commutant.polynomials.rings import polynomial_ring
    >>> a, b = polynomial_ring("ab").gens()
    >>> in_elementary(a**2 + b**2, {"a": "s", "b": "t"}, polynomial_ring("st"))
    s^2 - 2*t
    """
    both = fmpq_mpoly_ctx.get((*names, *ring.names()), "lex")
    roots = both.gens()[: len(names)]
    functions = (both.gen(both.variable_to_index(name)) for name in names.values())
    coefficients = [both.constant(1), *(e * (-1) ** k for k, e in enumerate(functions, start=1))]
    modules = []
    for root in reversed(roots):
        for k in range(1, len(coefficients)):
            coefficients[k] += coefficients[k - 1] * root
        modules.append(coefficients.pop())
    remainder = polynomial.project_to_context(both)
    for module in reversed(modules):
        remainder %= module
    if any(degree > 0 for degree in remainder.degrees()[: len(names)]):
        raise ValueError("the polynomial is not symmetric")
    return remainder.project_to_context(ring)
