"""An operator as a product."""

import math
import random

import pytest

import commutant
from commutant import CheckError, Operator
from support import altered

SOLITONS = "1 + exp(k*x) + exp(l*x) + ((k - l)/(k + l))^2*exp((k + l)*x)"


def orders_of(L):
    found = L.factor()
    assert math.prod(found.factors[1:], start=found.factors[0]) == L
    assert commutant.verify(found).startswith("Proved")
    return sorted(factor.order for factor in found.factors), found.complete


@pytest.mark.parametrize(
    ("text", "orders", "complete"),
    [
        ("x*D + 1", [1], True),
        ("D^2 + x", [2], True),  # Airy
        ("x^2*D^2 + x*D + x^2 - 1", [2], True),  # Bessel
        ("x^2*D^2 + x*D + x^2 - 9/4", [1, 1], True),
        ("x*(1-x)*D^2 + (c - (a+b+1)*x)*D - a*b", [2], True),  # Gauss
        ("x*(1-x)*D^2 + (c - (a-2)*x)*D + 3*a", [1, 1], True),
        ("D^2 - a/x^2", [1, 1], True),
        ("D^3 - a/b", [1, 1, 1], True),
        ("D^3 + x*D + 1/2", [3], True),  # The symmetric square of Airy's
        ("Dz^3 - x - alpha", [1, 1, 1], True),
        ("(D^2 + x)*(D^2 - 2)", [1, 1, 2], True),
        ("(D^2 - 2)*(D^2 + x)", [1, 1, 2], True),
        ("(D^2 + x)*(D^2 + x^2)", [4], False),
        ("(D + exp(x))*(D - 1/(1 + exp(x)))", [1, 1], True),
        ("D^2 + exp(x)", [2], False),
        ("D^2 + x + exp(x)", [2], False),
        ("D^2 - 10^9*(10^9 + 1)/x^2 - 1", [2], False),
        # Points of spectral curves: singular, special and general ones.
        ("D^3 - 18/x^2*D - 12/x^3", [1, 1, 1], True),
        ("D^3 - 18/x^2*D - 12/x^3 - lambda", [1, 1, 1], True),
        ("D^2 - 6*wp(x, 4, 0)", [1, 1], True),
        ("D^2 - 12*wp(x) - lambda", [1, 1], True),
        ("D^3 - 6*wp(x, 0, 1)*D - 1", [1, 1, 1], True),
        ("D^2 + 2*k^2*sech(k*x)^2 - k^2", [1, 1], True),
        (f"D^2 + 2*diff(log({SOLITONS}), x, 2) - k^2/4", [1, 1], True),
        ("(D^2 + x^3)^2 + 72*x - 3", [2, 2], True),
    ],
)
def test_factors(text, orders, complete):
    assert orders_of(Operator(text)) == (orders, complete)


TERMS = ["1", "x", "x^2", "1/x", "1/x^2", "1/(x-1)", "1/(x^2+1)", "x/(x^3-2)", "1/(x^2-2)^2", "a/x"]


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.slow
def test_a_random_product(seed):
    chance = random.Random(seed)

    def function():
        return " + ".join(f"{chance.randint(1, 6)}/2*{t}" for t in chance.sample(TERMS, 2))

    def first():
        return Operator([function(), 1])

    def irreducible():
        """Its solutions ramify at infinity."""
        return Operator([f"x^5 + {function()}", 0, 1])

    def conjugates():
        p, q = function(), f"x^3 + {function()}"
        return Operator(str(Operator(f"D + {p} + I*({q})").lclm(f"D + {p} - I*({q})")))

    kinds, orders = [
        ([first] * 3, [1, 1, 1]),
        ([first, irreducible], [1, 2]),
        ([irreducible, first], [1, 2]),
        ([conjugates], [1, 1]),
        ([conjugates, first], [1, 1, 1]),
        ([first, conjugates], [1, 1, 1]),
    ][seed % 6]
    assert orders_of(math.prod(kind() for kind in kinds)) == (orders, True)


@pytest.mark.parametrize("language", ["text", "latex", "maple", "sage", "mathematica"])
def test_each_format_says_what_is_not_complete(cli, language):
    done = cli("factor", "(D^2 + x)*(D^2 + x^2)*D", "--format", language)
    assert "L = F1*F2" in done.out and "not complete: F1 may factor further" in done.out


def test_a_saved_factorization_loads_and_each_claim_is_checked(cli):
    document = cli("factor", "(Dz^2 - 2)*(Dz^2 + z)", "--json").json()
    assert commutant.load(document).factors[2] == Operator("Dz^2 + z")
    changes = {"factors/0/0": "1", "complete": False, "undecided": [1], "factors": [document["L"]]}
    for path, value in changes.items():
        with pytest.raises(CheckError):
            commutant.verify(altered(document, path, value))


def test_the_option_without_a_curve_names_the_command(cli):
    assert "use the command factor" in cli("centralizer", "D^2 + x", "--factor").out
