"""From a curve to its operators, and Darboux transformations by chains of seeds."""

import json
import random

import pytest
import sympy
from sympy import Rational, cosh, exp, log, sinh
from sympy.abc import a, b, c, k, t, x, z

import commutant
from commutant import InputError, Operator, from_curve

lamda, mu = sympy.symbols("lamda mu")


def at_random(expression, seed=0):
    generator = random.Random(seed)
    names = sorted(expression.free_symbols, key=str)
    return expression.subs({s: Rational(generator.randint(10, 99), 47) for s in names}).evalf(40)


def assert_gains(operator, tau):
    difference = operator.coefficients[0] - 2 * log(tau).diff(x, 2)
    assert abs(at_random(difference)) < 1e-25


def specialised(found, generator):
    return found.operator.subs({name: generator.randint(2, 30) for name in found.constants})


def test_a_cusp_gives_adler_and_mosers_potential():
    found = from_curve(z**2, z**5)
    t1, t3 = found.constants
    assert sympy.expand(found.tau - (x + t1) ** 3 + 3 * t3) == 0
    assert (found.genus, found.orders) == (2, [5])
    assert_gains(found.operator, found.tau)
    assert found.operator * found.W == found.W * Operator("D^2")
    partner = found.partner(z**5)
    assert partner * partner == found.operator**5


@pytest.mark.parametrize(
    ("polynomials", "genus", "orders"),
    [
        (["z^3", "z^7", "z^8"], 4, [7, 8]),
        (["z^2", "z*(z^2-1)*(z^2-4)"], 2, [5]),
        (["z^2", "z^3*(z^2-1)"], 2, [5]),
        (["z^2", "z^3-2*z"], 1, [3]),
        (["z^2", "z^3+z"], 1, [3]),
        (["z^3-z", "z^2"], 1, [2, 4]),
        (["z^2+z", "z^3"], 1, [3]),
    ],
)
def test_the_centralizer_is_the_ring(polynomials, genus, orders):
    found = from_curve(*polynomials)
    assert (found.genus, len(found.constants), found.orders) == (genus, genus, orders)
    assert commutant.centralizer(specialised(found, random.Random(1))).orders == orders
    assert "Proved exactly" in commutant.verify(found)


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(s, marks=pytest.mark.slow) for s in range(2, 16))]
)
def test_a_random_curve_comes_back(seed):
    generator = random.Random(seed)
    roots = [generator.choice([0, 0, 1, 4, 9, -1]) for _ in range(generator.randint(1, 3))]
    centre = generator.randint(-3, 3)
    square = (lamda - centre) * sympy.prod((lamda - centre - root) ** 2 for root in roots)
    found = from_curve(sympy.expand(mu**2 - square))
    back = commutant.centralizer(specialised(found, generator), spectrum=True)
    equation = back.spectral_curve["plane"].subs(sympy.Symbol("L"), lamda)
    other = sympy.Symbol("G1")
    assert sympy.expand(sympy.discriminant(equation, other) - 4 * square) == 0


def test_the_curve_of_a_centralizer_is_taken_as_it_is():
    plane = commutant.centralizer("D^2 + 2*sech(x)^2").spectral_curve["plane"]
    assert from_curve(plane).tau == from_curve(sympy.Poly(z**2), z**3 - z).tau


def test_a_node_at_a_general_constant():
    found = from_curve("μ^2 = λ*(λ - k^2)^2")
    assert found.curve_constants == [k]
    assert found.polynomials == [z**2, z**3 - k**2 * z]
    L, G = found.operator, found.partner(mu)
    assert L * (L - k**2) ** 2 == G * G
    assert commutant.centralizer(found).orders == [3]


@pytest.mark.parametrize("right", ["lamda^3 + p*lamda + q", "-2*lamda^3 + 3*lamda^2 - 7"])
def test_a_smooth_cubic_gives_lames_operator(right):
    found = from_curve(f"mu^2 = {right}")
    L, G = found.operator, found.partner("mu")
    assert (found.genus, len(found.constants), found.tau) == (1, 1, None)
    powers = sympy.Poly(sympy.sympify(right.replace("^", "**")), lamda).terms()
    assert sum((L**power * factor for (power,), factor in powers), L * 0) == G * G
    assert "Proved exactly" in commutant.verify(found)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (["mu^2 = lamda^5 + 1"], "geometric genus 2"),
        (["mu^3 = lamda^4 + 1"], "genus 3"),
        (["mu^2 = lamda^2 + 1"], "several places"),
        (["mu^2 = lamda^4 + lamda^3"], "several places"),
        (["mu*lamda = 1"], "several places"),
        (["(mu - lamda)*(mu^2 - lamda)"], "several places"),
        (["(mu^2 - lamda^3)^2"], "repeated factor"),
        (["z^2", "z^4"], "do not separate"),
        (["z^2"], "do not separate"),
        (["z^2", "z^41"], "limit"),
        (["z^2", "1/z"], "no polynomial"),
        (["z^2", "exp(z)"], "no polynomial"),
        (["z^2", "x*z^3"], "belongs to the operator"),
    ],
)
def test_what_has_no_such_operator_is_refused(given, reason):
    with pytest.raises(InputError, match=reason):
        from_curve(*given)


def test_a_partner_must_lie_in_the_ring():
    with pytest.raises(InputError, match="not in the ring"):
        from_curve("z^2", "z^5").partner("z^3")


@pytest.mark.parametrize(
    ("key", "value"),
    [("tau", "x + 1"), ("genus", 3), ("W", ["0", "0", "1"]), ("operator", ["-2/x**2", "0", "1"])],
)
def test_a_saved_result_opens_and_a_changed_one_fails(tmp_path, key, value):
    found, path = from_curve("z^2", "z^3*(z^2 - 1)"), tmp_path / "curve.json"
    path.write_text(found.to_json())
    assert commutant.load(path).operator == found.operator
    assert "Proved exactly" in commutant.verify(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {key: value}))
    with pytest.raises(commutant.CheckError, match=key):
        commutant.verify(path)


@pytest.mark.parametrize(
    ("seeds", "functions"),
    [
        (["x", "x^3+t"], [x, x**3 + t]),
        (["sin(k*x)", "x*cos(k*x)"], [sympy.sin(k * x), x * sympy.cos(k * x)]),
        (["cosh(a*x)", "sinh(b*x)", "cosh(c*x)"], [cosh(a * x), sinh(b * x), cosh(c * x)]),
        (["x*exp(a*x)", "exp(a*x)"], [x * exp(a * x), exp(a * x)]),
    ],
)
def test_darboux_takes_a_span_that_the_operator_keeps(cli, seeds, functions):
    found = commutant.load(cli("darboux", "D^2", *seeds, "--json").out)
    wronskian = sympy.Matrix([[f.diff(x, i) for f in functions] for i in range(len(seeds))]).det()
    assert abs(at_random(log(found.tau / wronskian).diff(x))) < 1e-25
    assert_gains(found.operator, wronskian)
    assert len(str(found)) < 1200
    assert "Proved exactly" in commutant.verify(found)


def test_a_seed_outside_such_a_span_is_named():
    with pytest.raises(InputError, match=r"x\S+4"):
        Operator("D^2").darboux("x", "x^4")


def test_a_smooth_potential_has_no_false_poles():
    new, _ = Operator("-D^2+3*sn(x|1/2)^2").darboux("3/2+sqrt(3)/2-3/2*sn(x|1/2)^2")
    value = new.explicit()[0].subs(x, 0.7374707704031847).evalf()
    assert abs(value - 2.4226) < 1e-4
