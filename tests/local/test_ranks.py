"""What the singular points decide. tests/data/decisions.json has the samples."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import commutant
from commutant import Operator
from support import DATA

SAMPLES = json.loads((DATA / "decisions.json").read_text())

OPEN = "(D^2 + x^3)^2 + 72*x"


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"])
def test_samples(cli, sample):
    found = cli("centralizer", sample["text"], "--json").json()
    if sample["expect"] == "answer":
        assert (found["orders"], found["complete"]) == (sample["orders"], True)
    else:
        assert found["orders"] or not found["complete"]
    assert ("proof" in found) == (found["complete"] and found["rank"] > 1)
    assert commutant.verify(found).startswith("Proved")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("D^2 + x", "the coefficients grow at x = infinity"),
        ("D^2 + exp(-x)", "the coefficients grow where exp(x) = 0"),
        ("D^3 + 1/x^4", "the pole at x = 0 is irregular"),
        ("D^2 - 3/x^2", "the exponents at x = 0 are not integers"),
        ("Dz^2 - 3/(z - a)^2", "the exponents at z = a are not integers"),
        ("D^3 - 8/x^2*D + 8/x^3", "exponents at x = 0 are not distinct modulo 3"),
        ("D^2 + 1/(x^3 - 2)^2", "the exponents where x^3 - 2 = 0 are not integers"),
        ("D^2 - 3*k^2*sn(x, k)^2", "the exponents at the poles of sn(x, k) are not integers"),
        ("(1 - x^2)*D^2 - 2*x*D", "in the normal form, the exponents at x = -1"),
        ("D^2 + x^(-1/2)", "the coefficients are branched at x = 0"),
        ("D^2 - 2/x^2 + 1/x", "has a logarithm at x = 0"),
        ("D^2 - 2*wp(x) - 2*wp(x - a)", "has a logarithm at the poles of wp(x)"),
        ("D^2 + 2*diff(log(x + exp(x)), x, 2)", "has a logarithm where exp(x) + x = 0"),
    ],
)
def test_a_trivial_centralizer_has_its_reason(text, reason):
    found = commutant.centralizer(text)
    assert (found.orders, found.complete, found.level) == ([], True, None)
    for shown in (str(found), found.format("maple")):
        assert "The centralizer is C[L]" in shown
        assert reason in shown
    assert commutant.verify(found).startswith("Proved")


def test_what_is_open_says_so_and_a_longer_search_closes_it():
    found = commutant.centralizer(OPEN, max_order=30)
    assert (found.complete, found.searched_to, found.possible_ranks) == (False, 30, [2, 4])
    assert all(words in str(found) for words in ("rank 2 possible", "order 30", "--max-order"))
    assert "C[L]" not in str(found)
    found = commutant.centralizer(OPEN, max_order=34)
    assert (found.orders, found.complete) == ([34], True)


def test_a_given_bound_is_hard_but_only_on_the_level():
    found = commutant.centralizer("-D^2 + 240*wp(x)", max_order=30)
    assert (found.orders, found.complete, found.possible_ranks) == ([], False, [1, 2])
    assert commutant.centralizer("(D^2 - 12/x^2)^2", max_order=2).orders == [2, 7, 9]


@pytest.mark.slow
def test_a_level_past_the_limit_is_not_called_trivial():
    found = commutant.centralizer("D^2 - 160400/x^2")
    assert (found.complete, found.searched_to) == (False, 300)
    assert commutant.verify(found).startswith("Proved")


def test_components_are_decided_too():
    (point,) = commutant.run(ansatz="(D^2 - 12/x^2)^2 + a*x", level=2).components
    assert (point.centralizer.orders, point.centralizer.complete) == ([2, 7, 9], True)
    result = commutant.run("rational", 4, 6)
    assert [(c.centralizer.rank, c.centralizer.complete) for c in result.components] == [
        (2, True)
    ] * 2


# Operators with a known partner. X and D stand for the variable and the derivation.

SEEDS = ["X", "X^3 + 2", "cosh(X)", "sin(2*X) - 2*X", "1 + exp(X) + exp(3*X) + exp(4*X)/4"]

PAIRS = [
    *(
        (f"D^2 + 2*D(D(log({tau})))", order)
        for tau, order in zip(SEEDS, (3, 5, 3, 5, 5), strict=True)
    ),
    ("D^2 - 6/X^2", 5),
    ("D^3 - 6/X^2*D + 12/X^3", 4),
    ("D^3 + 6/cosh(X)^2*D", 4),
    ("D^2 - 2*wp(X)", 3),
    ("(D^2 + X^3 + 1)^2 + 2*X", 6),
    ("D^2 + X", 2),
    ("D^2 - 3/X^2 + 1/X", 2),
]
"""The first five come from D² by Darboux transformations, with these Wronskians."""
CHANGES = {
    "x": "1",
    "2*x + 1": "1/2",
    "x^2": "1/(2*x)",
    "exp(x)": "exp(-x)",
    "sqrt(x)": "2*sqrt(x)",
}


def in_variable(text, new):
    """Functions take only k·x + c, so the other changes are for rational operators."""
    is_rational = not any(name in text for name in ("cosh", "sin", "exp", "wp"))
    new = new if is_rational or new == "2*x + 1" else "x"
    speed = CHANGES[new]
    if "log" in text:
        tau = text.partition("log(")[2][:-3]
        text = f"D^2 + 2*({speed})*diff(({speed})*diff(log({tau}), x), x)"
    return Operator(text.replace("X", f"({new})").replace("D", f"(({speed})*D)"))


@pytest.mark.slow
@given(
    st.sampled_from(PAIRS),
    st.sampled_from(list(CHANGES)),
    st.sampled_from([None, 0, 3]),
    st.sampled_from(["1", "x + 2"]),
)
@settings(max_examples=50)
def test_a_known_partner_is_never_ruled_out(pair, new, shift, gauge):
    base = in_variable(pair[0], new)
    operator = base if shift is None or base.order > 2 else base * (base + shift)
    if "wp" not in pair[0]:
        operator = Operator([gauge]) * operator * f"1/({gauge})"
    found, n = commutant.centralizer(operator, cache=False), operator.order
    assert found.complete
    assert found.rank == math.gcd(base.order, pair[1])
    for order in (base.order, pair[1]):
        assert any(order >= m and (order - m) % n == 0 for m in (0, *found.orders))


@given(
    st.sampled_from([text for text, order in PAIRS[:9] if "sin" not in text]),
    st.sampled_from(["1/(x - 7)", "1/(x - 7)^2", "x", "1/(x^2 + 3)", "1/(x - 7)^4"]),
    st.sampled_from(["1", "-1/3", "a"]),
)
@settings(max_examples=30)
def test_a_perturbation_at_prime_order_is_proved_trivial(text, term, size):
    found = commutant.centralizer(in_variable(text, "x") + f"({size})*{term}", cache=False)
    assert (found.orders, found.complete) == ([], True)
