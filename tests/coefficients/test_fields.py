"""Each kind of function. tests/data/fields.json has operators from the literature."""

import json
import warnings

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import commutant
from commutant import InputError, Operator
from commutant.reports.html import case_page
from support import DATA, read, says, x

SAMPLES = json.loads((DATA / "fields.json").read_text())


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"][:40])
@pytest.mark.slow
def test_the_literature(cli, sample):
    done = cli("centralizer", sample["text"], *sample.get("options", ()), "--json")
    assert (done.json()["orders"], done.err) == (sample["orders"], "")
    assert commutant.verify(done.json()).startswith("Proved")


# Values by mpmath, which knows nothing of our generators.

mp = mpmath.mp.clone()
mp.dps = 60
E1, E2 = mp.mpf(7) / 5, mp.mpf(-1) / 3
E3 = -E1 - E2
SPEED, M = mp.sqrt(E1 - E3), (E2 - E3) / (E1 - E3)
VALUES = {"a": 0.61, "k": 0.37, "t": 0.23, "e1": E1, "e2": E2, "e3": E3}
VALUES |= {"g2": 2 * (E1**2 + E2**2 + E3**2), "g3": 4 * E1 * E2 * E3}
VALUES |= {"omega_1": mp.ellipk(M) / SPEED, "omega_3": 1j * mp.ellipk(1 - M) / SPEED}
VALUES["omega_2"] = VALUES["omega_1"] + VALUES["omega_3"]


def wp(z, *_):
    return E3 + (SPEED / mp.ellipfun("sn", SPEED * z, m=M)) ** 2


def wp_prime(z, *_):
    sn, cn, dn = (mp.ellipfun(name, SPEED * z, m=M) for name in ("sn", "cn", "dn"))
    return -2 * SPEED**3 * cn * dn / sn**3


FUNCTIONS = {"wp": wp, "wp_prime": wp_prime} | {
    name: lambda z, k, name=name: mp.ellipfun(name, z, m=k**2)
    for name in ("sn", "cn", "dn", "cd", "ns", "sc")
}


def value(expression, at):
    if expression.is_Rational:
        return mp.mpf(expression.p) / expression.q
    if expression.is_Symbol:
        return at if expression == x else mp.mpmathify(VALUES[expression.name])
    if not expression.args:
        return {sympy.I: mp.j, sympy.pi: +mp.pi, sympy.E: +mp.e}[expression]
    parts, name = [value(part, at) for part in expression.args], type(expression).__name__
    if name in ("Add", "Mul"):
        return mp.fsum(parts) if name == "Add" else mp.fprod(parts)
    return (FUNCTIONS.get(name) or getattr(mp, name.replace("Pow", "power")))(*parts)


KINDS = {
    "waves": "exp(k*x) exp(x-k*x+t) cosh(k*x) sech(x+t) tanh(2*x) sinh(x/2) exp(t) cosh(sqrt(2)*x)",
    "cosh": "cosh(k*x+x) sinh(k*x) cosh(x-t) sech(x) sinh(t)",
    "circles": "sin(x) cos(x+a) cos(k*x) sin(k*x-x) cos(a) exp(I*x) sin(cos(t)*x)",
    "phases": "sin(x+pi/3) cos(x-pi/4) tan(x+pi/2) sin(pi*x) exp(I*pi/6) sin(x) pi cos(pi*t)",
    "roots": "sqrt(x) x**(-2/3) sqrt(x**2+a) ((2+x)/(3-x))**(1/2) sqrt(8*x) 2**(1/3) x",
    "numbers": "sqrt(3*a) sqrt(3) sqrt(a) (-1)**(1/3) I sqrt(2+sqrt(3)) sqrt(2) sqrt(a/k) x",
    "wp": "wp(x) wp(x-a) wp(2*x) wp_prime(-x) wp(a) wp_prime(a) wp(k*x+t) x",
    "halves": "wp(x+omega_1) wp_prime(x-omega_2) wp(x+omega_1+omega_2) wp(x) e3 g2 wp(2*x)",
    "jacobi": "sn(x,k) cn(x,k) dn(2*x,k) cd(x,k) ns(x,k) sn(x+a,k) sc(-x,k) exp(x)",
}


def formulas(kind):
    atoms = st.sampled_from(KINDS[kind].split())
    return st.builds(
        "({}){}({}){}".format, atoms, st.sampled_from("+-*"), atoms, st.sampled_from(["", "**2"])
    ) | st.builds("({})/(5 + {})".format, atoms, atoms)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@given(st.data())
@settings(max_examples=12)
def test_values_and_derivatives_are_those_of_mpmath(kind, data):
    text, at = data.draw(formulas(kind)), mp.mpf(4) / 9
    with warnings.catch_warnings(action="ignore"):
        try:
            function, slope = (Operator(t, variable="x") for t in (text, f"diff({text}, x)"))
            again = eval(repr(function))
        except InputError as error:
            assume("products" not in str(error))  # Past the stated limit.
            raise
    with sympy.evaluate(False):
        typed = read(text)
    step = mp.mpf(10) ** -20
    expected = value(typed, at), (value(typed, at + step) - value(typed, at - step)) / (2 * step)
    for ours, right in zip((function, slope, again), (*expected, expected[0]), strict=True):
        (printed,) = ours._text.coefficients
        assert abs(value(read(printed), at) - right) < 1e-25
        assert bool(ours) == (abs(right) > 1e-25)


@pytest.mark.parametrize(
    "zero",
    [
        "cosh(I*x) - cos(x)",
        "2*sin(x + pi/3) - sin(x) - sqrt(3)*cos(x)",
        "sin(x + a) - sin(x)*cos(a) - cos(x)*sin(a)",
        "exp(k*x)*exp(x) - exp((k + 1)*x)",
        "4*cos(pi/5) - 1 - sqrt(5)",
        "wp(x) + wp(x + omega_1) + wp(x + omega_2) + wp(x + omega_3) - 4*wp(2*x)",
        "wp(omega_3) - e3 + wp'(omega_1)",
        "sn^2(x|m) + JacobiCN[x, m]^2 + jacobi_dn(x, m) - JacobiDN(x, sqrt(m)) - 1",
        r"\operatorname{dn}^2(x,k) + k^2 sn(x,k)^2 - \mathrm{dn}(x;k)/\dn(x,k)",
        "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
        "sqrt(3*a) - sqrt(3)*sqrt(a)",
        "x^(1/2)*x^(1/3) - x^(5/6)",
    ],
)
def test_identities(zero):
    assert not Operator(zero)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "cosh(k*x + x)/cosh(x - t) + sinh(k*x)*D",
        "sin(x + pi/3)*D + pi*sin(x)",
        "2*2^(1/3)*3^(2/3)*x^(1/3)*D + sqrt((1 - x)/(1 + x))",
        "wp'(2*x + a)*D + wp(2*x + omega_2)",
        "sn(x, 1/k)^2*D + dn(x + a, 1/k)",
        "JacobiCD[k*x, m]^2*D",
    ],
)
def test_every_format_reads_back(text):
    operator = Operator(text)
    for language in ("text", "latex", "maple", "sage", "mathematica"):
        assert Operator(operator.format(language)) == operator, language
    assert "wp" in text or Operator(operator.coefficients) == operator


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("exp(1) + sin(pi*x)", "not known to be algebraically independent"),
        ("wp(1, 0, 1) + exp(1)", "not known to be algebraically independent"),
        ("sin(cos(a)*x) + sin(x) + sin(x + a)", "could be dependent"),
        ("wp(x, 1, 0) + wp(I*x, 1, 0)", "complex multiplication"),
        ("wp(x, 3, 1) + wp(x + a, 3, 1)", "singular"),
        ("wp(x) + sn(x, k)", "cannot be used together"),
        ("sn(x, k) + sn(x, 1/2)", "same modulus"),
        ("sn(x, 1)", "hyperbolic"),
        ("sn(x)", "modulus"),
        ("wp(x + omega_1/2)", "whole multiples"),
        ("wp(x + omega_1, 4, 0)", "leave the invariants out"),
        ("wp(x + omega_1) + omega_1", "only inside wp"),
        ("sqrt(x^2)", "branch"),
        ("sqrt(x) + sqrt(x + 1) + sqrt(x^2 + x)", "branch"),
        ("sqrt(1 + cos(x)) + cos(x/2)", "branch"),
        ("sqrt(a^2)", "several values"),
        ("sqrt(a)*sqrt(b) - sqrt(a*b)", "several values"),
        ("(-8)^(1/3)", "real root"),
        ("sqrt(D)", "no root"),
        ("sin(sqrt(x))", r"only of k\*x \+ c"),
        ("x^(1/65)", "more than 64"),
        ("2^(1/9) + 3^(1/9)", "more than 64"),
        (" + ".join(f"exp(k{i}*x)" for i in range(9)), "more than 8"),
        (" + ".join(f"wp(x + a{i})" for i in range(5)), "more than 4"),
        ("wp(x) + wp(7*x)", "more than 6"),
    ],
)
def test_what_has_no_zero_test_or_is_too_large_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        Operator(text)


@pytest.mark.parametrize("text", ["sn(x + K, k)", "wp(x + omega)"])
def test_a_period_that_is_read_as_a_general_shift_gets_a_note(text):
    with pytest.warns(UserWarning, match="is read as a general"):
        Operator(text)


def test_an_unusual_variable_that_was_guessed_gets_a_note():
    with pytest.warns(UserWarning, match="a is read as the variable"):
        assert Operator("D^2 + cos(a)").variable == "a"
    assert eval(repr(Operator("D^2 + cos(a)", variable="x"))).variable == "x"


def test_the_root_of_the_leading_coefficient_is_adjoined():
    found = commutant.centralizer("(x*D^2 + D/2 - 1/(2*x))^2", factor=True)
    assert found.orders == [2, 3, 5]
    assert found.adjoined == {"root": "sqrt(x)", "degree": 2, "in_typed_field": ["G1"]}
    assert ["sqrt" in str(g) for g in found.basis] == [False, True, True]
    assert "In the field that was typed: G1." in str(found)
    forged = found.to_dict() | {"adjoined": found.adjoined | {"in_typed_field": ["G1", "G2"]}}
    with pytest.raises(commutant.CheckError, match="adjoined"):
        commutant.verify(forged)


def test_sympy_gets_pi_and_the_derivatives():
    found = commutant.centralizer("D^2 - 2*pi^2/sin(pi*x)^2")
    assert found.flags == [{1: sympy.pi**2}] and "general constants" not in str(found)
    k, (sn, cn, dn) = sympy.Symbol("k"), map(sympy.Function, ("sn", "cn", "dn"))
    image = Operator("D + sn(2*x, k)").apply(sn(2 * x, k))
    assert image == 2 * cn(2 * x, k) * dn(2 * x, k) + sn(2 * x, k) ** 2


@pytest.mark.parametrize(
    ("ansatz", "points", "gaps"),
    [
        ("D^2 + a*sech(k*x + t)^2", [["2*k**2"]], ["k"]),
        ("D^2 + a*sech(k*x)^2 + b*sech(x)^2", [["2*k**2", "0"], ["0", "2"]], ["k - 1", "k - 2"]),
        ("D^2 + a/sin(x)^2 + b/cosh(k*x)^2", [["0", "2*k**2"], ["-2", "0"]], ["k**2 + 1"]),
        ("D^2 + a/sin(pi*x)^2 + b*(pi - 3)/sin(pi*x)", [["-2*pi**2", "0"]], []),
        ("D^2 + a*wp(k*x + c)", [["-2*k**2"]], ["k"]),
        ("D^2 + a*sn(x, k)^2", [["-2*k**2"]], ["k", "k - 1", "k + 1"]),
        ("D^2 + a*exp(x)/(exp(t) + exp(x))^2", [["2*w1"]], []),
        ("D^2 + a/(x - 2^(1/3))^2", [["-2"]], []),
        ("(4*x^3 - g2*x - g3)*D^2 + (6*x^2 - g2/2)*D + a*x", [["-2"]], ["g2**3 - 27*g3**2"]),
    ],
)
def test_families(tmp_path, ansatz, points, gaps):
    result = commutant.run(ansatz=ansatz, level=3, out=tmp_path)
    keys = result.to_dict()
    found = [[c["point"][name] for name in result.parameters] for c in keys["components"]]
    assert sorted(found) == sorted(points)
    listed = [equation for (equation,) in keys.get("not_covered", ())]
    assert set(gaps) <= set(listed) and bool(gaps) == bool(listed)
    assert "holds" in commutant.verify(result)


def test_what_is_not_covered_holds_the_two_soliton():
    """k₂ = 2k₁ makes a soliton of the two-soliton's ansatz, and the generic answer is silent."""
    result = commutant.run(ansatz="D^2 + a*sech(k1*x)^2 + b*sech(k2*x)^2", level=3)
    assert [read("k1 - 2*k2")] in result.not_covered
    assert "more relations that the JSON lists" in str(result)


def test_a_shift_is_a_constant_on_the_curve():
    """Treibich and Verdier's potentials appear where ℘′ vanishes at the shift."""
    result = commutant.run(ansatz="D^2 + a*wp(x) + b*wp(x - c)", level=3)
    assert result.to_dict()["abbreviations"] == {"w1": "wp(c)", "w2": "wp_prime(c)"}
    (both,) = [c for c in result.components if c.point["a"] == c.point["b"] == -2]
    assert read("w2") in both.conditions and "holds" in commutant.verify(result)
    assert says(case_page(result._shown), "writing w1 = ℘(c)")


def test_a_page_has_fractional_powers():
    assert says(
        case_page(commutant.run(ansatz="(x^(2/3)*D)^2 + a/x^(2/3)", level=3)._shown), "x1/3"
    )
