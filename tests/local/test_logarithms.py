"""The conditions for no logarithm, against series that SymPy solves."""

import pytest
import sympy

from commutant.coefficients.ansatz import read_ansatz
from commutant.local.logarithms import FormalSolutions
from commutant.local.poles import regular_poles
from commutant.operators.normal_form import normal_form
from commutant.reading.inputs import Notation, read_operator
from support import ideal, read, x


def conditions(text, exponents):
    ansatz = read_ansatz(read_operator(text, Notation(), ansatz=True).text)
    (pole,) = regular_poles(normal_form(ansatz.operator), ansatz.ring)
    solutions, names = FormalSolutions.at(pole, exponents), ansatz.ring.names()
    found = (c for w in range(1, solutions.depth + 1) for c in solutions.conditions(w))
    renaming = {sympy.Symbol(f"v{k}"): sympy.Symbol(name) for k, name in enumerate(names)}
    return ideal([str(read(str(c)).xreplace(renaming)) for c in found], names), names


def obstructions(coefficients, exponents):
    """What must vanish, for every λ, if each exponent starts a power series."""
    spectral = sympy.Symbol("z")
    for start in exponents:
        series = x**start
        for e in range(start + 1, exponents[-1] + 1):
            image = sum(c * series.diff(x, k) for k, c in enumerate(coefficients))
            rest = sympy.expand(image - spectral * series).coeff(x, e - len(exponents))
            if e in exponents:
                yield from sympy.Poly(rest, spectral).coeffs()
            else:
                series -= rest * x**e / sympy.prod(e - other for other in exponents)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("coefficients", "exponents"),
    [
        (["-2/x^2 + a/x + b + c*x", "0", "1"], (-1, 2)),
        (["-6/x^2 + a/x + b + c*x + d*x^2 + e*x^3", "0", "1"], (-2, 3)),
        (["3/x^3 + a/x^2 + b/x + c", "-3/x^2 + d/x + e + f*x", "0", "1"], (-1, 1, 3)),
        (["a/x^2 + b/x + c + g*x", "-6/x^2 + d/x + e + f*x + h*x^2", "0", "1"], (-1, 0, 4)),
        (["a/x^2 + b/x + c + g*x^2", "-12/x^2 + d/x + e + f*x^2", "0", "1"], (-2, 0, 5)),
    ],
)
def test_against_sympy(coefficients, exponents):
    found, names = conditions(coefficients, exponents)
    expected = obstructions(list(map(read, coefficients)), exponents)
    assert found == ideal(list(map(str, expected)), names)


def test_a_schroedinger_operator_has_no_odd_terms():
    """Duistermaat and Grünbaum's criterion, for the coefficient l(l + 1) with l = 3."""
    found, _ = conditions("D^2 - 12/x^2 + a/x + b*x + c*x^2 + d*x^3 + e*x^5 + f*x^7", (-3, 4))
    assert found == ["a", "b", "d", "e"]
