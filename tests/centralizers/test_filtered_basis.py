"""tests/data/operators.json holds orders found independently, by Taylor series up to order 30."""

import json

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import commutant
from commutant import InputError, Operator
from support import DATA, commute_numerically, compose, read, x

REFERENCE = json.loads((DATA / "operators.json").read_text())


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["text"][:30])
def test_reference(case):
    found = commutant.centralizer(case["text"], factor=True)
    assert found.orders == case["orders"]
    assert found.operator == Operator(case["coefficients"]) or "wp(x,0" in case["text"]
    assert found.complete and bool(found.proof) == (found.rank > 1)
    assert commutant.verify(found).startswith("Proved")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "orders", "words"),
    [
        ("D^2 + 2 sech^2(x)", [3], {"sech", "tanh"}),
        ("D^2 + 1/(2 cosh(x/2)^2)", [3], {"cosh", "sinh"}),
        ("D^2 - 2/sin(x)^2", [3], {"sin", "cos"}),
        ("D^2 + 8 exp(2x)/(1 + exp(2x))^2", [3], {"exp"}),
        ("D^2 + 2 diff(log(sin(2x) - 2x), x, 2)", [5], {"sin", "cos"}),
        ("D^2 - 2/(x + I)^2 + sqrt(6)", [3], set()),
        ("D^2 - 2/(x - sqrt(2) a)^2", [3], set()),
        ("exp(x) (D^2 - 2/x^2) exp(-x)", [3], set()),
        ("3 (cosh(x) D)^2 + 1", [1], {"cosh"}),
        ("exp(2x) (D^2 + D) - 2 exp(2x)", [3], {"exp"}),
        ("(1 + cos(x)) D^2 - sin(x)/2 D", [1], {"cos"}),
        ("((1 + sin(x)) D + x)^2", [1], {"sin"}),
        ("-(x^2 D)^3 + 3 x^4 D + 3 x^3", [2, 4], set()),
    ],
)
def test_answers_commute_in_the_users_own_functions(text, orders, words):
    record = commutant.centralizer(text, factor=True).to_dict()
    first = record["basis"][0]["coefficients"]
    assert record["orders"] == orders
    assert commutant.verify(record).startswith("Proved")
    assert commute_numerically(first, record["operator"])
    assert {type(f).__name__ for c in first for f in read(c).atoms(sympy.Function)} == words


@pytest.mark.parametrize(
    ("field", "text", "orders"),
    [
        ("eta'^2 = eta^3 + 1", "D^2 - eta/2", [3]),
        ("4 y'^2 = y^3 + 1", "D^2 - y(x)/8", [3]),
        ("eta' = 1 - eta^2", "D^2 - 6 eta^2", [5]),
        ("eta' = 1/(2 eta)", "D^2 - 2/eta^4", [3]),
        ("eta'^2 - 2 eta' = eta", "(D + eta')^2", [1]),
        ("eta eta'^2 = 1", "D^2 - 9/2/eta^3", [3]),
        ("eta'^2 = eta^5 + 1", "D^2 + eta", []),
    ],
)
def test_the_users_own_field(field, text, orders):
    found = commutant.centralizer(text, field=field, max_order=9)
    assert found.orders == orders
    assert not any(Operator(text, field=field).commutator(g) for g in found.basis)
    assert commutant.verify(found).startswith("Proved")


def test_nothing_found_says_how_far_it_looked(cli):
    assert "nothing up to order 6" in cli("centralizer", "D^2 - 12 wp(x)", "--max-order", 6).out
    record = cli("centralizer", "(D^2 + x^3)^2 + 72*x", "--max-order", 30, "--json").json()
    assert (record["level"], record["basis"], record["complete"]) == (None, [], False)
    assert "spectral_curve" not in record


def test_the_bound_takes_over_from_max_order():
    assert commutant.centralizer("D^3 - 48/x^2*D + 48/x^3", max_order=7).orders == [7, 14]


@pytest.mark.parametrize(
    ("text", "field", "reason"),
    [
        ("cosh(x)", None, "no D"),
        ("D - D", None, "no D"),
        ("D + x", None, "at least 2"),
        ("D^2 + eta + x", "eta' = 1", "zero test"),
        ("D^2 + wp(x, 0, 0) + 1/x^2", None, "zero test"),
        ("D^2 + eta", "eta'^2 = 2 eta^2", "factors"),
        ("D^2 + eta", "eta'^3 = eta", "degree 1 or 2"),
        ("D^2 + eta", "eta'' = eta", "first derivative"),
        ("D^2 + eta", "eta' = x", "cannot involve x"),
        ("D^2 + eta", "eta = 1", "one generator"),
    ],
)
def test_refusals(text, field, reason):
    with pytest.raises(InputError, match=reason):
        commutant.centralizer(text, field=field)


@given(
    st.sampled_from([case for case in REFERENCE if len(case["text"]) < 26]),
    st.sampled_from(["x", "x^2 + 1", "exp(x)", "cosh(x)", "2 + sin(x)", "x - c", "exp(2x) + x"]),
    st.integers(-2, 2),
)
def test_conjugation_keeps_the_orders(case, function, power):
    conjugate = f"({function})^({power})" * Operator(case["text"]) * f"({function})^({-power})"
    found = commutant.centralizer(conjugate, max_order=10, cache=False)
    assert found.orders == case["orders"]


def test_from_sympy_coefficients():
    coefficients = [-2 / x**2, 0, 1]
    (element,) = commutant.centralizer(coefficients).basis
    square = compose(element.coefficients, element.coefficients)
    cube = compose([-2 / x**2, 0, 1], compose([-2 / x**2, 0, 1], [-2 / x**2, 0, 1]))
    assert [sympy.expand(c) for c in square] == [sympy.expand(c) for c in cube]
