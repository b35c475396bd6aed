import sympy

import commutant
from support import read, x


def test_the_right_factor_at_a_point_of_the_curve():
    """(L, G1) = (k², k³) on the cusp, where the eigenfunction is (k − 1/x)·exp(kx)."""
    k = sympy.Symbol("k")
    factor = commutant.centralizer("D^2 - 2/x^2", factor=True).right_factor
    psi = (k - 1 / x) * sympy.exp(k * x)
    at_k = factor[0].subs({read("L"): k**2, read("G1"): k**3})
    assert factor[1:] == [1]
    assert sympy.simplify(psi.diff(x) + at_k * psi) == 0


def test_the_right_factor_has_the_order_of_the_rank():
    assert len(commutant.centralizer("(D^2 + x^3 + h)^2 + 2*x", factor=True).right_factor) == 3
