"""Division, adjoints and resultants, by their defining identities."""

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import commutant
from commutant import InputError, Operator
from support import read, x

FUNCTIONS = ["0", "1", "x", "a", "1/x", "exp(x)", "u(x)", "x^2 - 3"]
operators = st.lists(st.sampled_from(FUNCTIONS), min_size=1, max_size=3).map(
    lambda texts: Operator([*texts[:-1], f"{texts[-1]} + 0"], variable="x")
)
lamda, mu = sympy.symbols("lamda mu")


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


def test_substitution_and_quotients():
    assert Operator("a*D + b").subs({"a": "b", "b": "a"}) == Operator("b*D + a")
    assert Operator("D^2 + wp(x)").subs({"g2": 0, "g3": 1}) == Operator("D^2 + wp(x, 0, 1)")
    assert Operator("D + cosh(k*x)").subs({"k": 2}) / 2 == Operator("D/2 + cosh(2*x)/2")
    for wrong in (
        lambda a: a / "D",
        lambda a: a / 0,
        lambda a: a.subs({"a": x}),
        lambda a: a.subs({"x": 1}),
    ):
        with pytest.raises(InputError):
            wrong(Operator("a*D + x"))
