"""Division, adjoints and resultants, by their defining identities."""

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import commutant
from commutant import InputError, Operator
from support import x

FUNCTIONS = ["0", "1", "x", "a", "1/x", "exp(x)", "u(x)", "x^2 - 3"]

operators = st.lists(st.sampled_from(FUNCTIONS), min_size=1, max_size=3).map(
    lambda texts: Operator([*texts[:-1], f"{texts[-1]} + 0"], variable="x")
)


@given(operators, operators)
def test_division_and_adjoints(a, b):
    assume(b)
    quotient, rest = divmod(a, b)
    assert quotient * b + rest == a and rest.order < b.order
    assert (a * b).adjoint() == b.adjoint() * a.adjoint() and a.adjoint().adjoint() == a


@given(operators, operators, st.sampled_from(["1", "D + x", "D - 1/x"]))
@settings(max_examples=20)
def test_greatest_divisor_and_least_multiple(a, b, common):
    assume(a and b and a.order + b.order < 4)
    a, b = a * common, b * common
    divisor, multiple = a.gcrd(b), a.lclm(b)
    assert not (a % divisor or b % divisor or divisor % common or multiple % a or multiple % b)
    assert divisor.order + multiple.order == a.order + b.order
    assert divisor.coefficients[-1] == multiple.coefficients[-1] == 1


def test_an_undefined_function():
    u = sympy.Function("u")(x)
    schrodinger = Operator("D^2 + u(x)")
    lax = Operator([3 * u.diff(x) / 4, 3 * u / 2, 0, 1])
    assert lax.commutator(schrodinger).coefficients == [u.diff(x, 3) / 4 + 3 * u * u.diff(x) / 2]
    assert not lax.subs({u: -2 / x**2}).commutator("D^2 - 2/x^2")
    assert Operator(str(lax)) == lax and "u'(x)" in lax.format("latex")
    for text in ("D/u(x)", "(D + 2)*u(x)*D"):
        assert Operator(str(Operator(text))) == Operator(text)
    for refused in (lambda: commutant.centralizer(schrodinger), lambda: Operator("arctan(x)")):
        with pytest.raises(InputError, match="is not supported"):
            refused()


def test_quotients():
    assert Operator("D + cosh(2*x)") / 2 == Operator("D/2 + cosh(2*x)/2")
    assert 1 / Operator("x") == Operator("1/x") and "D" / Operator("x") == Operator("D") * "1/x"
    for wrong in (lambda a: a / "D", lambda a: a / 0, lambda a: 1 / a):
        with pytest.raises(InputError):
            wrong(Operator("a*D + x"))
