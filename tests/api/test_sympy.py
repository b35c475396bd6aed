"""SymPy's objects go in as they are, and come back in the user's own symbols."""

import copy
import pickle

import mpmath
import pytest
import sympy
from sympy import E, Rational, cosh, exp, pi, sech, sin

import commutant
from commutant import InputError, Operator

D = sympy.Symbol("D")
x, t = sympy.symbols("x t", real=True)
k, a = sympy.symbols("k a", positive=True)


@pytest.mark.parametrize(
    "potential",
    [
        8 * exp(2 * x + 1) / (1 + exp(2 * x + 1)) ** 2,
        Rational(2, 9) / cosh(x / 3) ** 2 + 0.5,
        2 * E * exp(x) / (1 + exp(x + 1)) ** 2,
        -2 * pi**2 / sin(pi * x) ** 2,
        -2 / (x - pi) ** 2 + E,
        0.5 / cosh(0.5 * x) ** 2,
        2 * sympy.I * sech(sympy.sqrt(sympy.I) * x) ** 2,
        2 * k**2 * sech(k * (x - a)) ** 2,
    ],
)
def test_a_soliton_keeps_its_value_and_its_level(potential):
    for _ in range(2):  # The second answer comes from the cache.
        found = commutant.centralizer(D**2 + potential)
        assert found.orders == [3]
        back = found.operator.coefficients[0]
        assert back.free_symbols == potential.free_symbols
        assert abs((back - potential).evalf(30, subs={x: 0.3, k: 1.7, a: 0.9})) < 1e-12
        assert found.basis[0].coefficients[1].diff(x) != 0


def test_a_float_is_the_decimal_that_it_shows():
    assert Operator([x / 3 + 0.1, 1e-3]).coefficients == [
        x / 3 + Rational(1, 10),
        Rational(1, 1000),
    ]


def test_numbers_come_back_as_themselves():
    assert (Operator([pi, E]) + x).coefficients == [pi + x, E]
    assert Operator([sympy.Symbol("pi"), sympy.Symbol("E")]).to_sympy().is_number is False
    found = commutant.centralizer(D**2 - 2 / x**2 + pi)
    assert commutant.load(found.to_json()).operator.coefficients[0].has(pi)
    assert found.spectral_curve["plane"].has(pi)
    assert "Pi" in found.format("maple")


def test_a_family_comes_back_in_its_symbols():
    for _ in range(2):
        result = commutant.run(ansatz=D**2 + a * sech(k * t) ** 2, level=3, variable="t")
        (component,) = result.components
        assert component.point["a"] == 2 * k**2
        assert component.equations[0].free_symbols == {a, k}
        assert result.ansatz.coefficients[0].free_symbols == {a, k, t}
        assert component.centralizer.basis[0].coefficients[0].free_symbols == {k, t}
        assert component.at(k=1).operator.coefficients[0].free_symbols == {t}


def test_arithmetic_keeps_symbols_and_functions():
    u = sympy.Function("u", real=True)
    L = Operator([u(x), 0, 1])
    assert Operator("D").commutator(L).coefficients == [u(x).diff(x)]
    assert L.subs({u(x): a / x}).coefficients[0] == a / x
    assert (L * "k*x").adjoint().coefficients[2] == sympy.Symbol("k") * x
    assert commutant.resultant(Operator([a, 1]), "D").has(a)
    for twin in (pickle.loads(pickle.dumps(L)), copy.deepcopy(L)):
        assert twin == L and twin.coefficients == L.coefficients


def test_two_symbols_of_one_name_are_not_merged_silently():
    with pytest.warns(UserWarning, match="two different symbols"):
        Operator([a + sympy.Symbol("a"), 1])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("D^2 - 6*wp(x)", {}),
        ("D^2 - 6*wp(2*x + 1, 3, 1/2)", {}),
        ("Dt^2 - 6*k^2*sn(t, k)^2", {}),
        ("D^2 - 2/cn(x, 1/3)^2", {}),
        ("D^2 - 2*wp(x) - 2*wp(x - c)", {}),
        ("D^2 + 2*sech(x)^2", {}),
    ],
)
def test_explicit_coefficients_have_the_derivatives_of_their_values(text, options):
    L = Operator(text, **options)
    u, slope = L.explicit()[0], Operator(f"D_{L.variable}").commutator(L).explicit()[0]
    variable = sympy.Symbol(L.variable)
    others = sorted(u.free_symbols - {variable}, key=str)
    point = {name: Rational(2 + i, 7) for i, name in enumerate(others)}
    values = sympy.lambdify(variable, u.subs(point), "mpmath")
    point[variable] = Rational(3, 5)
    expected = mpmath.diff(values, mpmath.mpf(3) / 5)
    for derivative in (u.diff(variable), slope):
        assert complex(derivative.subs(point).evalf()) == pytest.approx(complex(expected))
    assert Operator(L.explicit(), variable=L.variable) == L


def test_explicit_functions_have_the_values_of_the_books():
    (wp,), (sn,) = Operator("wp(x, 3, 1)").explicit(), Operator("sn(x, 1/2)").explicit()
    z = Rational(1, 20)
    laurent = 1 / z**2 + 3 * z**2 / 20 + z**4 / 28 + 9 * z**6 / 1200
    assert abs(wp.subs("x", z).evalf(30) - laurent) < 1e-12
    assert float(sn.subs("x", 2)) == pytest.approx(mpmath.ellipfun("sn", 2, k=0.5))
    assert sympy.latex(wp) == r"\wp\left(x; 3, 1\right)"


def test_a_generator_of_ones_own_is_explicit_too():
    L = Operator("D^2 - eta/2", field="eta'^2 = eta^3 + 1")
    u = L.explicit()[0]
    assert u.diff("x", 2) == -3 * u**2
    assert commutant.centralizer(L.explicit()).orders == [3]


def test_one_relation_gives_one_function_which_can_be_pickled():
    L = Operator("eta", field="eta'^2 = eta^3 + 1")
    (eta,), (shifted,) = L.explicit(), (L + k).explicit()
    assert shifted - eta == k
    assert pickle.loads(pickle.dumps(eta.diff("x"))) == eta.diff("x")


def test_series_and_limits_see_the_pole_of_wp():
    z, g2, g3, m = sympy.symbols("x g2 g3 k")
    (wp,), (sn,) = Operator("wp(x)").explicit(), Operator("sn(x, k)").explicit()
    laurent = 1 / z**2 + g2 * z**2 / 20 + g3 * z**4 / 28 + g2**2 * z**6 / 1200
    assert wp.series(z, 0, 8).removeO() == laurent
    assert (wp.diff(z) ** 2 - 4 * wp**3 + g2 * wp).series(z, 0, 8).removeO().expand() == -g3
    assert sympy.limit(z**2 * wp, z, 0) == 1 and wp.subs(z, 0) == sympy.zoo
    assert sympy.limit((z - 1) ** 3 * wp.diff(z).subs(z, 2 * z - 2), z, 1) == Rational(-1, 4)
    assert (sn**-2).series(z, 0, 2).removeO().expand() == 1 / z**2 + (1 + m**2) / 3


def test_an_operand_with_d_in_it_is_an_operator():
    L = Operator(D**2 + k / x)
    assert L == D**2 + k / x == Operator(sympy.Poly(D**2 + k / x, D))
    assert (x * D * Operator([x])).coefficients == [x, x**2]
    assert commutant.resultant(L, D**3) == commutant.resultant(L, [0, 0, 0, 1])
    assert commutant.resultant(L, D**3) == commutant.resultant(L, "D^3")


@pytest.mark.filterwarnings("error")
def test_a_constant_operand_is_not_taken_for_a_variable_or_a_potential():
    q = sympy.Symbol("q")
    assert (Operator(D + k / x).subs({k: t}) + q).coefficients == [t / x + q, 1]


@pytest.mark.parametrize(
    ("coefficients", "variable"),
    [
        ([x, "sin(t)"], "x"),
        ([sin(t), "x"], "x"),
        ([sin(t), "a"], "t"),
        ([k, "sin(t)"], "t"),
        ([sin(a * k), "x"], "x"),
    ],
)
def test_text_beside_sympy_has_the_variable_of_the_whole_text(coefficients, variable):
    found = Operator([*coefficients, 1])
    assert found.variable == variable
    assert found == Operator([*map(str, coefficients), 1])


def test_a_seed_keeps_its_symbols_and_its_algebraic_constants():
    new, _ = Operator("D^2").darboux(Operator([cosh(k * x)]))
    assert new.coefficients[0] == 2 * k**2 / cosh(k * x) ** 2
    new, _ = Operator("D^2").darboux(Operator("cosh(c*x)", where="c^2 = 2"))
    assert str(new) == "D^2 + 4/cosh(c*x)^2"


def test_symbols_may_be_named_in_tex_and_may_name_the_variable():
    shift, level = sympy.Symbol("a_{1}"), sympy.Symbol(r"\lambda", real=True)
    found = commutant.centralizer(D**2 - 2 / (t - shift) ** 2 + level, variable=t)
    assert found.operator.coefficients[0].free_symbols == {t, shift, level}
    assert found.operator.subs({level: 0, shift: 0}).coefficients[0] == -2 / t**2


@pytest.mark.parametrize("source", [D**2 + 2 / 9 / cosh(x / 3) ** 2, "D^2 + 0.222222/cosh(x/3)^2"])
def test_a_rounded_fraction_is_not_proved_trivial_in_silence(source):
    with pytest.warns(UserWarning, match="if you mean 2/9"):
        found = commutant.centralizer(source)
    assert found.level is None and "2/9" in found.notes[0]
    assert not commutant.centralizer("D^2 + 0.0625*x + 0.1234567 + 3.14159*x^2").notes


@pytest.mark.parametrize("text", ["wp(2*x)", "wp(x + c)^2", "wp'(k*x)", "sn(2*x + c, k)", "wp(x)"])
def test_sympys_derivative_of_an_undefined_wp_is_read_back(text):
    function = Operator(text)
    slope = Operator("D").commutator(function)
    assert Operator([function.coefficients[0].diff("x")], variable="x") == slope
    assert Operator([function.coefficients[0].diff("x", 2)]) == Operator("D").commutator(slope)


@pytest.mark.parametrize(
    "value",
    [
        *(sympy.log(x), sympy.Abs(a - x), sympy.Integral(x**x, x), x**a, sympy.gamma(x)),
        sympy.Function("sn")(x, 2 * k).diff(k),
    ],
)
def test_what_no_field_holds_is_refused(value):
    with pytest.raises(InputError):
        Operator([value, 1])


def test_numpy_gets_its_own_numbers():
    numpy = pytest.importorskip("numpy")
    for text in ("sn(x|1/2)", "wp(x, 4, 0)"):
        u = Operator(f"D^2 + {text}").explicit()[0]
        (x,) = u.free_symbols
        function = sympy.lambdify(x, sympy.exp(u), "numpy")
        expected = complex(sympy.exp(u).subs(x, 1).evalf())
        assert [function(1), *function(numpy.ones(2))] == pytest.approx([expected] * 3)
