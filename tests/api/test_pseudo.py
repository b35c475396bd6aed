"""Fractional and negative powers, against the identities that define them."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from commutant import CommutantError, InputError, Operator, hierarchy
from support import x

u = sympy.Function("u")(x)
D = Operator("D")
FUNCTIONS = ["0", "1/x", "a*x", "sech(x)^2", "exp(x)", "wp(x)", "u(x)", "v(x, t)", "sqrt(x)"]
LEADING = ["1", "1", "-1", "4", "x^2", "x", "exp(x)"]


def agree(first, second, lowest):
    difference = first - second
    return not difference.differential_part and not any(
        difference.coefficient(k) for k in range(lowest, 0)
    )


operators = st.builds(
    lambda lower, leading: Operator([*lower, leading]),
    st.lists(st.sampled_from(FUNCTIONS), min_size=2, max_size=3),
    st.sampled_from(LEADING),
)


@given(operators)
@settings(max_examples=20)
def test_the_nth_power_of_the_root_is_the_operator(L):
    root = product = L ** Fraction(1, L.order)
    for _ in range(L.order - 1):
        product = product * root
    assert agree(product, L, -2) and root**L.order == L


@given(operators, st.integers(-3, 3), st.integers(-2, 2))
@settings(max_examples=15)
def test_powers_add(L, i, j):
    power = {k: L ** Fraction(k, L.order) for k in (i, j, i + j)}
    assert agree(power[i] * power[j], power[i + j], min(i + j, 0) - 2)


@given(operators)
@settings(max_examples=10)
def test_the_inverse_is_one_on_both_sides(L):
    assert agree(L * L**-1, 1, -4) and agree(L**-1 * L, 1, -4)


def test_the_values_of_the_books():
    L = D**2 + u
    assert (L ** sympy.Rational(3, 2)).residue == (u.diff(x, 2) + 3 * u**2) / 8
    inverse = D**-1 * u
    assert [inverse.coefficient(-k) for k in (1, 2, 3)] == [u, -u.diff(x), u.diff(x, 2)]
    assert inverse.coefficient(-90) == -u.diff(x, 89) and inverse.coefficient(5) == 0
    assert repr(D**-1 * x + D) == "D + x*D^-1 - D^-2 + O(D^-3)"
    assert sympy.latex(D**-1) == r"\partial^{-1} + O(\partial^{-5})"


def test_the_differential_part_is_wilsons_operator():
    L = Operator("D^3 + u2(x)*D + u3(x)")
    assert (L ** Fraction(5, 3)).differential_part == hierarchy(3, 5).lax.P.subs(
        {"u2(x, t)": "u2(x)", "u3(x, t)": "u3(x)"}
    )


def test_arithmetic_with_both_kinds():
    root = (D**2 + u) ** Fraction(1, 2)
    mixed = 2 * root - D + "1/x" - u * root / D
    assert (mixed.order, mixed.coefficient(0)) == (1, 1 / x - u)
    assert agree(mixed * mixed**-1, 1, -3) and agree(1 / root, root**-1, -4)
    assert agree(D.commutator(root), -root.commutator(D), -3) and root != D


def test_what_is_not_decided_says_so():
    root = (D**2 + 1 / x) ** Fraction(1, 2)
    with pytest.raises(CommutantError, match="not decided"):
        _ = root + 1 == 1 + root
    for refused in (lambda: (D**2) ** Fraction(1, 3), lambda: (D - D) ** -1, lambda: D**0.5):
        with pytest.raises(InputError):
            refused()


@pytest.mark.parametrize(
    "compute",
    [
        lambda: (Operator("D + u(x)") ** -1).coefficient(-100),
        lambda: (Operator("D^2 + u(x)") ** Fraction(1, 2)).coefficient(-100),
        lambda: (Operator("D^2 + u(x)") ** Fraction(99, 2)).residue,
        lambda: Operator("D + u(x)") ** 100,
    ],
)
def test_a_power_with_undefined_functions_has_a_limit(compute):
    with pytest.raises(InputError, match="limited to 40 orders"):
        compute()


@pytest.mark.slow
def test_the_inverse_stops_where_its_terms_are_too_many():
    with pytest.raises(InputError, match="over 100,000 terms"):
        (Operator("D + u(x) + v(x) + w(x)") ** -1).coefficient(-40)


def test_truth():
    A = Operator("D + u(x)") ** -1
    assert A and A * A and not A - A and not 0 * A and not A * 0 and A - A == 0
    with pytest.raises(CommutantError, match="not decided"):
        bool(A * Operator("D + u(x)") - 1)
