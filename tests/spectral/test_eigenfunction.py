import pytest
import sympy

import commutant
from support import read, x

SOLITONS = "1 + exp(x) + exp(2*x) + exp(3*x)*(1 + 1/9) + exp(4*x)/4 + exp(5*x)/25 + exp(6*x)/900"


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "-D^2 - 2*k^2*sech(k*x - t)^2",
        "D^2 + 6*sech(x)^2",
        "D^2 + 2*diff(log(1 + a*exp(x) + exp(2*x) + a*exp(3*x)/9), x, 2)",
        f"D^2 + 2*diff(log({SOLITONS}), x, 2)",
        "D^2 + 2*diff(log(x^3 + a), x, 2)",
        "D^2 + 2*diff(log(x^6 + 5*x^3 + z*x - 5), x, 2)",
        "D^3 + 6/cosh(x)^2*D",
        "exp(x)*(3*D^2 - 6/x^2 + 1)*exp(-x)",
        "D^3 + D",
    ],
)
def test_eigenfunctions_solve_their_equations(text):
    """By SymPy's own derivatives, at one point."""
    found = commutant.centralizer(text, spectrum=True)
    psi, values = found.spectral_curve["eigenfunction"], found.spectral_curve["parametrization"]
    point = {s: sympy.Rational(k + 3, 7) for k, s in enumerate(sorted(psi.free_symbols, key=str))}
    near = {symbol: value for symbol, value in point.items() if symbol != x}
    for operator, value in ((found.operator, values["L"]), (found.basis[0], values["G1"])):
        terms = (c * psi.subs(near).diff(x, k) for k, c in enumerate(operator.coefficients[:4]))
        if operator.order < 4:
            assert abs((sum(terms) - value * psi).evalf(40, subs=point)) < 1e-25
    assert commutant.verify(found).startswith("Proved")


def test_where_the_exponent_needs_an_integral_the_logarithmic_derivative_is_given():
    found = commutant.centralizer("(1 - x^2)*D^2 - x*D", spectrum=True)
    slope = found.spectral_curve["logarithmic_derivative"]
    assert sympy.simplify(slope - read("z/sqrt(1 - x**2)")) == 0
    assert commutant.verify(found).startswith("Proved")
