"""A value is used wherever its name stands, or it is refused. SymPy is the judge of the result."""

import random

import pytest
import sympy
from sympy import I, Rational, cosh, exp, sin, sqrt, tanh

import commutant
from commutant import InputError, Operator

CURVE = {"field": "eta'^2 = eta^3 + a"}
x, a, b = sympy.symbols("x a b")


@pytest.mark.parametrize(
    ("text", "options", "values", "expected", "new_options"),
    [
        ("a*D + b*x", {}, {"a": "b", "b": "a", "absent": 1}, "b*D + a*x", {}),
        ("D + cosh(k*x)", {}, {"k": 0}, "D + 1", {}),
        ("D + wp'(x) + g2", {}, {"g_2": 0, "g3": 1}, "D + diff(wp(x, 0, 1), x)", {}),
        ("D + wp(x + omega_1)", {}, {"e1": 1, "e2": 0}, "D + 1 + 2/(wp(x, 4, 0) - 1)", {}),
        ("D + u(x) + wp(x, 4, 0)", {}, {"u(x)": "wp(x)"}, "D + 2*wp(x, 4, 0)", {}),
        ("D + u(x) + u'(x)", {}, {"u": "a"}, "D + a", {}),
        ("D + u'(x)", {}, {"u(x)": "u(x)^2"}, "D + 2*u(x)*u'(x)", {}),
        ("D + t*u(x, t)", {}, {"t": "s"}, "D + s*u(x, s)", {}),
        ("D + t*u(x, t)", {}, {"u(x, t)": "x", "t": 2}, "D + 2*x", {}),
        ("Dz + x*u(z)", {}, {"x": 3, "u(z)": "z"}, "Dz + 3*z", {}),
        ("D + α*x", {}, {r"\alpha": 2}, "D + 2*x", {}),
        ("D + u'(x)", CURVE, {"u(x)": "eta", "a": 1}, "D + eta'", {"field": "eta'^2 = eta^3 + 1"}),
        ("D + eta", CURVE, {"u(x)": "wp(x)"}, "D + eta", CURVE),
        ("D + c*x", {"where": "c^2 = a"}, {"a": 3}, "D + c*x", {"where": "c^2 = 3"}),
    ],
)
def test_each_key_is_used(text, options, values, expected, new_options):
    found = Operator(text, **options).subs(values)
    assert repr(found) == repr(Operator(expected, **new_options))


@pytest.mark.parametrize(
    ("text", "options", "values", "reason"),
    [
        ("D + a*x", {}, {1: 2}, "1 is no free constant"),
        ("D + a*x", {}, {"x": 2}, "x is no free constant"),
        ("D + a*x", {}, {"a b": 2}, "a b is no free constant"),
        ("D + exp(1)*x", {}, {sympy.E: 2}, "E is no free constant"),
        ("D + a*x", {}, {"a": "x"}, "a is a constant, and x is not"),
        ("D + a*x", {}, {"a": "D"}, "cannot have D"),
        ("D + a*x", {}, {"a(x)": "x"}, "a is a constant here"),
        ("D + a*x", {}, {"a": Operator("3", variable="t")}, "the operator is in t"),
        ("D + a*x", {}, [("a", 2)], "takes a dictionary"),
        ("D + 1/(a*x)", {}, {"a": 0}, "divides by zero"),
        ("D + u(x, t)", {}, {"t": 0}, "must stay names"),
        ("D + u(x, t)", {}, {"u(x)": "x"}, r"the function here is u\(x, t\)"),
        ("D + wp(x + omega_1)", {}, {"g2": 4}, "give e1 and e2"),
        ("D + eta", CURVE, {"eta": 1}, "eta is no free constant"),
        ("D + eta", CURVE, {"a": "eta"}, "a is a constant"),
        ("D + c*x", {"where": "c^2 = 2"}, {"c": 1}, "c is no free constant"),
    ],
)
def test_no_key_is_passed_over(text, options, values, reason):
    with pytest.raises(InputError, match=reason):
        Operator(text, **options).subs(values)


def test_a_name_that_has_gone_into_an_abbreviation_is_refused():
    ansatz = commutant.run(ansatz="D^2 + a*sech(x)^2 + b*sech(x - c)^2", level=3).ansatz
    with pytest.raises(InputError, match="c stands only in w1"):
        ansatz.subs({"c": 0})
    assert ansatz.subs({"w1": 1}) == "D^2 + (a + b)*sech(x)^2"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_it_agrees_with_sympy_at_a_point(seed):
    chooser = random.Random(seed)

    def function():
        argument = chooser.choice([1, 2, a, b]) * x + chooser.choice([0, a, b])
        return chooser.choice([exp, sin, cosh, tanh])(argument)

    coefficient = a * function() + sqrt(x + b) / (3 + function())
    values = {a: chooser.choice([0, b, 2 * b, I, -3]), b: chooser.choice([0, a, sqrt(2)])}
    (found, _), point = Operator([coefficient, 1]).subs(values).coefficients, {x: Rational(3, 7)}
    point |= {a: Rational(2, 5), b: Rational(5, 9)}
    expected = coefficient.subs(values, simultaneous=True)
    assert abs((found - expected).evalf(30, subs=point)) < 1e-20
