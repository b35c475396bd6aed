import pytest
import sympy

import commutant
from commutant import Operator
from support import read, x

lamda, mu = sympy.symbols("lamda mu")


@pytest.mark.parametrize(
    "text",
    ["-D^2 + 6*wp(x)", "D^3 + 6/cosh(x)^2*D", "(D^2 + x^3 + h)^2 + 2*x", "(D^3 + x^2)^2 + 2*D"],
)
def test_the_resultant_of_a_commuting_pair_is_a_power_of_its_curve(text):
    found = commutant.centralizer(text)
    plane = found.spectral_curve["plane"].subs({read("L"): lamda, read("G1"): mu})
    resultant = commutant.resultant(found.operator, found.basis[0])
    assert sympy.cancel(resultant / plane**found.rank) in (1, -1)


def test_the_resultant_is_sylvesters_determinant():
    a, b, d = Operator("x*D^2 + u(x)") - "lamda", Operator("D^3 + v(x)*D") - "mu", Operator("D")
    rows = [
        (d**k * row).coefficients for row, count in ((a, 3), (b, 2)) for k in range(count)[::-1]
    ]
    matrix = sympy.Matrix([[0] * (5 - len(row)) + row[::-1] for row in rows])
    first, second = a + "lamda", b + "mu"
    assert sympy.expand(commutant.resultant(first, second) - matrix.det(method="berkowitz")) == 0
    assert commutant.resultant(second, first) == commutant.resultant(first, second).subs(
        {lamda: mu, mu: lamda}, simultaneous=True
    )


def test_the_first_subresultant_is_the_common_factor():
    """On the cusp (k², k³) the eigenfunction is (k − 1/x)·exp(kx)."""
    zeroth, first = commutant.subresultants("D^2 - 2/x^2", "D^3 - 3/x^2*D + 3/x^3")
    k = sympy.Symbol("k")
    on_curve = first.subs({lamda: k**2, mu: k**3})
    assert (zeroth.order, first.order) == (0, 1)
    assert sympy.simplify(on_curve((k - 1 / x) * sympy.exp(k * x))) == 0
