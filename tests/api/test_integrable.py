"""Lax pairs, commuting pairs and Darboux transformations, against the classical equations."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.abc import a, b, lamda, mu, t
from sympy.calculus.euler import euler_equations

import commutant
from commutant import InputError, Operator, lax, pair
from support import altered, commutator, x

u, v = (sympy.Function(name)(x, t) for name in "uv")
u1, u2, u3, u4, u5 = (u.diff(x, k) for k in range(1, 6))


def rates(found):
    return {e.lhs.expr: sympy.expand(e.rhs) for e in found.equations}


@pytest.mark.parametrize(
    ("L", "other", "expected"),
    [
        ("D^2 + u", 3, {u: (u3 + 6 * u * u1) / 4}),
        ("D^2 + u(x,t)", 5, {u: (u5 + 10 * u * u3 + 20 * u1 * u2 + 30 * u**2 * u1) / 16}),
        ("-D^2 + u", "-4*D^3 + 6*u*D + 3*u_x", {u: 6 * u * u1 - u3}),
        (
            r"-\psi_{xx} + u\psi = \lambda\psi",
            r"-4\partial^3 + 6u\partial + 3u'",
            {u: 6 * u * u1 - u3},
        ),
        ([-u, 0, -1], 3, {u: (u3 + 6 * u * u1) / 4}),
        ("D^3 + u*D", 5, {u: -(u5 + 5 * u * u3 + 5 * u1 * u2 + 5 * u**2 * u1) / 9}),
        ("D^3 + 2*u*D + u_x", 5, {u: -(u5 + 10 * u * u3 + 25 * u1 * u2 + 20 * u**2 * u1) / 9}),
        ("D^3 + u*D + u_x/2 + v", 2, {u: 2 * v.diff(x), v: -(u3 + 4 * u * u1) / 6}),
        ("D^2 + u", 4, {u: 0}),
    ],
    ids=["KdV", "KdV5", "Lax", "TeX", "SymPy", "SK", "KK", "Boussinesq", "trivial"],
)
def test_the_classical_equations(L, other, expected):
    found = lax(L, order=other) if isinstance(other, int) else lax(L, other)
    assert rates(found) == {f: sympy.expand(rate) for f, rate in expected.items()}
    assert (found.constraints, found.holds) == ([], None)
    left = [
        sympy.diff(c, t).subs({f.diff(t): r for f, r in expected.items()})
        for c in found.L.coefficients
    ]
    right = commutator(found.P.coefficients, found.L.coefficients)
    assert all((p - q).doit().expand() == 0 for p, q in zip([*left, *[0] * 9], right, strict=False))


def test_a_greek_letter_with_a_derivative_is_a_function():
    (equation,) = lax("D^2 + phi", "D + 0*phi_x").equations
    assert str(equation.rhs) == "Derivative(phi(x, t), x)"
    operator = Operator("D^2") * "u(x, t)"
    assert Operator(operator.format("latex")) == operator == Operator(operator.format("maple"))


def test_what_is_no_evolution_is_a_constraint():
    found = lax("D^2 + u", "D^3 + a*u*D + b*u_x")
    assert len(found.equations) == 1 and len(found.constraints) == 2
    assert all(e.lhs.subs({a: 1.5, b: 0.75}) == 0 for e in found.constraints)
    (miura,) = lax("(D - u)*(D + u)", order=3).constraints
    modified = (u3 - 6 * u**2 * u1) / 4
    assert (miura.lhs - miura.rhs).subs(u.diff(t), modified).doit().expand() == 0
    assert not lax("D^2 + u + v", order=3).equations
    with pytest.raises(InputError, match="u_t is a derivative"):
        lax("D^2 + u", "D^3 + u_t")


@pytest.mark.parametrize("m", [1, 3, 5, 7])
def test_a_soliton_solves_each_flow(m):
    assert lax(f"D^2 + 2*k^2*sech(k*x + k^{m}*t)^2", order=m).holds is True
    assert lax(f"D^2 + 2*k^2*sech(k*x - k^{m}*t)^2", order=m).holds is False


@pytest.mark.parametrize(
    "potential",
    [
        "2*diff(log(1 + exp(2*x + 2*t) + exp(4*x + 16*t) + exp(6*x + 18*t)/9), x, 2)",
        "2*diff(log(x^3 - 3*t), x, 2)",
        "-2*x/(3*t)",
        "-2*wp(x + 3*c*t/2) + c",
        "-2*k^2*sn(x - (1 + k^2)*t, k)^2",
        "-2/cos(x - t)^2",
    ],
)
def test_explicit_solutions_of_kdv(potential):
    assert lax(f"D^2 + {potential}", order=3).holds
    assert not lax(f"D^2 + {potential} + t", order=3).holds


def along(expression, flow):
    return expression.diff(t).subs({f.diff(t): rate for f, rate in flow.items()}).doit().expand()


flows = st.sampled_from([(2, 3), (2, 5), (3, 2), (3, 4), (4, 2), (4, 3)])


@pytest.mark.slow
@given(flows, st.integers(1, 3))
@settings(max_examples=6)
def test_flows_commute(case, other):
    first, second = (rates(commutant.hierarchy(case[0], m).lax) for m in (case[1], other))
    assert len(first) == case[0] - 1
    assert all(along(first[f], second) == along(second[f], first) for f in first)


@pytest.mark.slow
@given(flows, st.integers(0, 2))
@settings(max_examples=6)
def test_the_rate_of_a_density_is_a_total_derivative(case, k):
    found = commutant.hierarchy(*case).lax
    flow, density = rates(found), found.densities(3)[k]
    plain = {f: sympy.Function(f.func.__name__)(x) for f in flow}
    rate = along(density, flow).subs(plain).doit()
    variations = euler_equations(rate, list(plain.values()), x)
    assert density and not any(equation.lhs.expand() for equation in variations)


def test_a_pair_that_commutes():
    lame = commutant.centralizer("D^2 - 6*wp(x)")
    found = pair(-lame.operator, 2 * lame.basis[0])
    plane = lame.spectral_curve["plane"].subs({"L": -lamda, "G1": mu / 2})
    assert (found.commutes, found.rank, found.curve) == (True, 1, sympy.expand(4 * plane))
    dixmier = commutant.centralizer("(D^2 + x^3)^2 + 2*x")
    found = pair(dixmier.operator, dixmier.basis[0])
    assert (found.rank, found.curve, found.conditions) == (2, mu**2 - lamda**3, [])
    assert pair("D^2 + u(x)", "(D^2 + u)^2").curve == mu - lamda**2


def test_a_pair_that_does_not():
    found = pair("D^2 + a/x^2", "D^3 + b/x^2*D - b/x^3")
    assert (found.commutes, found.rank, found.curve) == (False, None, None)
    assert sympy.solve(found.conditions, [a, b]) == [(-2, -3), (0, 0)]
    assert found.commutator == found.A * found.B - found.B * found.A
    assert pair("D", "x").conditions == [1]
    tied = pair("D + tanh(k*x)", "D + tanh(x)")
    assert tied.general == ["k"] and "general k" in str(tied)
    assert pair("D^2 + u", "D + a*u_x").conditions[0].has(sympy.Derivative)


def test_crums_chain_goes_straight_into_the_centralizer():
    new, W = Operator("D^2").darboux("cosh(x)", sympy.sinh(2 * x), "cosh(3*x)")
    assert new == "D^2 + 12*sech(x)^2" and new * W == W * "D^2"
    assert commutant.centralizer(new).level == 7


@pytest.mark.parametrize(
    ("text", "seeds"),
    [
        (
            "-D^2 + x^2",
            [sympy.exp(-(x**2) / 2), sympy.expand((2 * x**2 - 1) * sympy.exp(-(x**2) / 2))],
        ),
        ("D^2 - a*(a - 1)/x^2", [x**a]),
        ("D^3", [x**2, sympy.exp(a * x)]),
        ("x^2*D^2 + x*D", [sympy.sqrt(x) + 1 / sympy.sqrt(x)]),
    ],
)
def test_the_intertwiner_kills_the_seeds(text, seeds):
    L = Operator(text)
    new, W = L.darboux(*seeds)
    assert (W.order, new.order, new * W) == (len(seeds), L.order, W * L)
    assert all(sympy.simplify(W(seed)) == 0 for seed in seeds)
    assert L.darboux(*map(str, seeds)) == (new, W)


def test_a_wrong_seed_is_refused_by_name(cli):
    done = cli("darboux", "D^2", "cosh(x)", "x^2")
    assert (done.status, done.err) == (
        2,
        "commutant: the seed x^2 is no eigenfunction of the operator, "
        "and leaves the span of the seeds; it was read as x^2, in the variable x\n",
    )
    with pytest.raises(InputError, match=r"seed 2\*x is a combination"):
        Operator("D^2").darboux("x", 2 * x)


COMMANDS = {
    ("lax", "Dz^3 + u*Dz + v", "--order", 2): ["equations/0", "P/0", "L/0"],
    ("lax", "(D - u)*(D + u)", "D^3 + a*u_x"): ["constraints/0", "holds"],
    ("pair", "D^2 - c^2*wp(x)", "D^3 - 3*wp(x)*D - 3/2*wp'(x)", "--where", "c^2 = 2"): [
        "curve",
        "rank",
    ],
    ("pair", "D^2 + a/x^2", "x*D"): ["commutator/0", "conditions/0", "commutes"],
    ("darboux", "-D^2 + x^2", "exp(-x^2/2)"): ["operator/0", "W/0", "eigenvalues/0", "seeds/0"],
}


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: f"{words[0]} {words[1]}")
def test_the_json_loads_and_is_verified(cli, words):
    done = cli(*words, "--json", "--timeout", 60)
    loaded = commutant.load(done.out)
    assert loaded.to_json() == done.out == cli(*words, "--json").out
    assert str(loaded).split() == cli(*words).out.split() and "$$" in loaded._repr_markdown_()
    assert commutant.verify(loaded).startswith("Proved")
    for path in COMMANDS[words]:
        wrong = {"holds": True, "commutes": True, "rank": 2}.get(path, "7*x")
        with pytest.raises(commutant.CheckError):
            commutant.verify(altered(done.json(), path, wrong))


def test_each_format(cli):
    shown = {
        f: cli("lax", "D^2 + u2", "--order", 3, "--format", f).out for f in ("text", *PROGRAMS)
    }
    assert "u2_t = u2_xxx/4 + 3*u2*u2_x/2" in shown["text"]
    for language, line in PROGRAMS.items():
        assert line in shown[language]
    (equation,) = cli("lax", "D^2 + u", "--order", 1, "--json").json()["equations"]
    assert sympy.sympify(equation) == sympy.Eq(u.diff(t), u1)


PROGRAMS = {
    "latex": r"u_{2,t} &= \frac{u_{2,xxx}}{4}",
    "maple": "equations := [diff(u2(x, t), t) = diff(u2(x, t), x, x, x)/4",
    "sage": "u2 = function('u2')",
    "mathematica": "Derivative[0, 1][u2][x, t] == Derivative[3, 0][u2][x, t]/4",
}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["lax", "D^2 + u"], "either P or its order"),
        (["lax", "D^2 + u", "--order", 39], "limited"),
        (["lax", "D + u", "--order", 2], "at least 2"),
        (["lax", "Dt^2 + u", "--order", 3], "t is the time"),
        (["lax", "D^2 + u(x, y)", "--order", 3], "called t"),
        (["lax", "D^2 + wp(x, t, 1)", "--order", 3], "cannot depend on t"),
        (["pair", "x", "1"], "neither"),
        (["pair", "Dz + z", "Dy + y"], "variable"),
    ],
)
def test_refusal(cli, words, message):
    done = cli(*words)
    assert done.status == 2 and message in done.err


def test_a_saved_transformation_unpacks_as_the_method_does(cli):
    saved = commutant.load(cli("darboux", "D^2", "cosh(k*x)", "--json").out)
    assert tuple(saved) == saved.L.darboux("cosh(k*x)")
    assert saved.operator == "D^2 + 2*k^2*sech(k*x)^2"
