"""The conditions at the poles, against the descent without them and against known answers."""

import itertools
import random

import pytest
import sympy

import commutant
from commutant.varieties import poles
from support import read, x

TREIBICH_VERDIER = "D^2 + a*wp(x) + b*wp(x+omega_1) + c*wp(x+omega_2) + d*wp(x+omega_3)"


def components(*case, **options):
    result = commutant.run(*case, cache=False, jobs=1, until="solve", **options).to_dict()
    assert result["complete"]
    return result["components"], result.get("not_covered")


@pytest.fixture
def agree(monkeypatch):
    """Compare with the level matrix alone, and give the components."""

    def compare(*case, **options):
        with_poles = components(*case, **options)
        monkeypatch.setattr(poles, "are_useful", lambda *_: False)
        assert with_poles == components(*case, **options)
        return with_poles[0]

    return compare


def third_order(*places):
    terms = (
        f"- 3/({z})^2*D + 3/({z})^3 + {a}/({z})^2" for z, a in zip(places, "abc", strict=False)
    )
    return " ".join(("D^3", *terms))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ansatz", "level", "is_empty"),
    [
        (TREIBICH_VERDIER, 3, False),
        ("D^2 + a/x^2 + b/(x-p)^2 + c/(x-q)^2", 5, False),
        ("D^2 - 2/x^2 - 2/(x-p)^2 - 2/(x-q)^2", 5, False),
        ("D^2 - 2/x^2 - 2/(x-p)^2 - 2/(x-q)^2", 7, True),
        ("D^2 + a/x^2 + b/(x-p)^2 + c/(x-p)", 3, False),
        ("D^2 + a/x^2 + b/(x^3-p) + c*x/(x^3-p)^2 + d*x^4/(x^3-p)^2", 5, False),
        ("D^2 + a/sinh(x)^2 + b/sinh(x-p)^2", 3, False),
        ("D^2 - 2/sin(x)^2 - 2/sin(x-p)^2", 3, False),
        ("D^2 + a/sinh(x)^2 + b/cosh(x)^2", 7, False),
        ("D^2 + a*wp(x) + b*wp(x - c)", 3, False),
        ("D^2 + a*sn(x, k)^2 + b/sn(x, k)^2", 5, False),
        ("D^2 + a/x^2 + b*x^2 + c/x^4", 3, False),
        (third_order("x", "x-p"), 4, False),
        (third_order("x", "x-p"), 5, True),
        ("D^3 + (a/x^2 + b/(x-1)^2)*D + c/x^3 + d/(x-1)^3 + e/x^2 + f/(x-1)^2", 2, False),
    ],
)
def test_typed_families(agree, ansatz, level, is_empty):
    assert bool(agree(ansatz=ansatz, level=level)) != is_empty


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [("elliptic", 5, 6), ("elliptic", 6, 5), ("elliptic", 7, 2), ("hyperbolic", 6, 5)],
    ids=str,
)
def test_built_in_families(agree, case):
    assert agree(*case)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_random_families(agree, seed):
    """Each holds D² − g(g + 1)/(x − 3)², so the routes cannot agree on nothing."""
    choose = random.Random(seed)
    places = choose.sample(["x", "x-1", "x+2", "x-p", "x+p", "x-q", "x-p-1"], choose.randint(2, 3))
    terms = [f"{name}/({z})^2" for name, z in zip("abc", places, strict=False)]
    terms += [f"r/({places[0]})", f"s/({places[1]})^3"][: choose.randint(0, 2)]
    assert agree(ansatz=" + ".join(["D^2", "t/(x-3)^2", *terms]), level=choose.choice([3, 5]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_random_families_with_given_poles(agree, seed):
    choose = random.Random(seed)
    places = choose.sample(["x", "x-1", "x+2", "x-p", "x+p", "x-q", "x-p-1"], choose.randint(2, 3))
    weights = [choose.choice(["-2", "-6", name, name]) for name in "abc"]
    terms = [f"({w})/({z})^2" for w, z in zip(weights, places, strict=False)]
    terms += [f"r/({places[0]})", f"s/({places[1]})^3"][: choose.randint(0, 2)]
    found = agree(ansatz=" + ".join(["D^2", "t/(x-3)^2", *terms]), level=choose.choice([3, 5]))
    assert bool(found) != (seed == 8)  # There a given pole needs a higher level.


def genus(numbers):
    """Of Treibich and Verdier's potential with the coefficients l(l + 1), on a general curve."""
    total = sum(numbers)
    return max(*numbers, (total + 1) // 2 if total % 2 else total // 2 - min(numbers))


@pytest.mark.slow
@pytest.mark.parametrize("g", [1, 2, 3])
def test_treibich_and_verdiers_genus(g):
    found, _ = components(ansatz=TREIBICH_VERDIER, level=2 * g + 1)
    points = [tuple(int(c["point"][name]) for name in "abcd") for c in found if not c["conditions"]]
    numbers = (each for each in itertools.product(range(g + 2), repeat=4) if genus(each) == g)
    assert sorted(points) == sorted(tuple(-k * (k + 1) for k in each) for each in numbers)


@pytest.mark.slow
def test_three_poles_of_sinh_obey_calogero_and_mosers_equations():
    result = commutant.run(ansatz="D^2 - 2/sinh(x)^2 - 2/sinh(x-p)^2 - 2/sinh(x-q)^2", level=5)
    assert "no component is missing" in commutant.verify(result, complete=True)


def test_no_operator_of_order_3_has_these_three_poles_and_level_7():
    """At infinity it has a₂ = −9, which no point of the rational family of level up to 7 has."""
    found = (commutant.run("rational", 3, level).components for level in (1, 2, 4, 5, 7))
    assert -9 not in {c.point["a2"] for each in found for c in each}
    assert components(ansatz=third_order("x", "x-p", "x-q"), level=7)[0] == []


def test_the_general_point_of_three_rational_poles_is_adler_and_mosers():
    (component,), _ = components(ansatz="D^2 - 2/x^2 - 2/(x-p)^2 - 2/(x-q)^2", level=5)
    (equation,) = map(read, component["equations"])
    p, q = sympy.symbols("p q")
    shifted = sympy.Poly((x * (x - p) * (x - q)).subs(x, x + (p + q) / 3), x)
    assert sympy.cancel(shifted.coeff_monomial(x) / equation).is_number
