"""Arithmetic across fields gives what one text with both operands gives, and what SymPy does."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from commutant import Operator
from support import compose, x

ELEMENTARY = ["1/x", "a*x", "exp(x)", "exp(x/2)", "tanh(x)", "1/cosh(2*x)", "sin(x)", "sqrt(x)"]
ELEMENTARY += ["x^(1/3)", "sqrt(2)", "sqrt(6)", "I", "exp(x + a)", "u(x)", "diff(u(x), x)*v(x)"]
ELLIPTIC = ["wp(x)", "wp(-x)", "wp'(x - c)", "g2", "x", "u(x)"]


def operators(functions):
    terms = st.tuples(st.sampled_from(functions), st.integers(0, 2))
    texts = st.lists(terms.map(lambda term: "({})*D^{}".format(*term)), min_size=1, max_size=2)
    return texts.map(" + ".join)


@pytest.mark.slow
@given(st.sampled_from([ELEMENTARY, ELLIPTIC]).flatmap(lambda f: st.tuples(*[operators(f)] * 2)))
@settings(max_examples=25)
def test_a_join_agrees_with_one_field(texts):
    first, second = (f"{text} + D^3" for text in texts)
    A, B = Operator(first), Operator(second)
    assert str(A * B - Operator(f"({first})∘({second})")) == "0"
    assert (A + B) - B == A
    assert Operator(str(A * B) + " + D^7") - "D^7" == A * B


@pytest.mark.slow
@given(operators(ELEMENTARY[:-2]), operators(ELEMENTARY[:-2]))
def test_a_product_has_sympys_value(first, second):
    A, B = Operator(first), Operator(second)
    point = {x: sympy.Rational(3, 7), sympy.Symbol("a"): 2}
    for ours, theirs in zip(
        (A * B).coefficients, compose(A.coefficients, B.coefficients), strict=True
    ):
        assert abs(sympy.N((ours - theirs).subs(point))) < 1e-9


def test_an_undefined_function_has_as_many_derivatives_as_are_taken():
    found = Operator("u(x)")
    for _ in range(70):
        found = Operator("D").commutator(found)
    assert found.coefficients == [sympy.Function("u")(x).diff(x, 70)]


@pytest.mark.parametrize("text", ["wp(x + omega_1)", "wp(x, 0, 1)", "sn(x, k)", "sin(x + pi/3)"])
def test_an_operand_means_what_it_means_in_the_operator(text):
    assert not Operator(f"D + {text}") - text - "D"
