"""Band edges, Bloch functions and the quasi-momentum."""

import cmath
import json
import pickle

import mpmath
import pytest
import sympy
from sympy import Rational
from sympy.abc import m, x

import commutant
from commutant import CheckError, InputError

slow = pytest.mark.slow


def spectrum(operator):
    return commutant.centralizer(operator, spectrum=True)


def half_trace(potential, value, period, steps=1500):
    """Of the monodromy of y″ = (u − λ)y, by the classical Runge-Kutta method."""
    h, trace = period / steps, 0
    factors = [potential(k * h / 2) - value for k in range(2 * steps + 1)]
    for column, (y, z) in enumerate([(1, 0), (0, 1)]):
        for a, b, c in zip(factors[::2], factors[1::2], factors[2::2], strict=False):
            y1, z1 = z, a * y
            y2, z2 = z + h * z1 / 2, b * (y + h * y1 / 2)
            y3, z3 = z + h * z2 / 2, b * (y + h * y2 / 2)
            y4, z4 = z + h * z3, c * (y + h * y3)
            y, z = y + h * (y1 + 2 * y2 + 2 * y3 + y4) / 6, z + h * (z1 + 2 * z2 + 2 * z3 + z4) / 6
        trace += (y, z)[column]
    return trace / 2


@pytest.mark.parametrize(
    ("a", "b"), [(1, 0), *(pytest.param(*ab, marks=slow) for ab in [(3, 0), (6, 0), (3, 1)])]
)
def test_the_quasimomentum_gives_the_monodromy(a, b):
    found, kinds = spectrum(f"-D^2 + {a}*sn(x|1/2)^2 + {b}*cd(x|1/2)^2"), set()
    period = float(2 * mpmath.ellipk(0.5))

    @mpmath.memoize
    def potential(t):
        square = float(mpmath.ellipfun("sn", t, m=0.5).real) ** 2
        return a * square + b * (1 - square) / (1 - square / 2)

    edges = list(map(float, found.spectral_curve["band_edges"]))
    for value in [(edges[0] + edges[1]) / 2, (edges[1] + edges[2]) / 2, edges[-1] + 1]:
        k, right = found.quasimomentum(value), half_trace(potential, value, period, steps=300)
        assert cmath.cos(k * period) == pytest.approx(right, abs=1e-5, rel=1e-5)
        kinds.add(type(k))
    assert kinds == {float, complex}


def test_the_quasimomentum_of_a_trigonometric_potential():
    assert spectrum("-D^2 + 2/sin(x)^2").quasimomentum(Rational(1, 4)) == pytest.approx(0.5)


@pytest.mark.parametrize("sheet", [0, pytest.param(1, marks=slow), pytest.param(2, marks=slow)])
def test_halphens_eigenfunction_obeys_its_equation(sheet):
    found = spectrum("D^3 - 3*wp(x, 0, 4)*D - 3/2*wp_prime(x, 0, 4)")
    psi, at = found.eigenfunction(2, sheet=sheet), {x: Rational(7, 10)}
    terms = (a * psi.diff(x, k) for k, a in enumerate(found.operator.explicit()))
    assert abs(sum(t.subs(at).evalf(24) for t in terms) / psi.subs(at).evalf(24) - 2) < 1e-20


def test_an_edge_has_lames_polynomial_even_at_its_zero():
    psi = spectrum("-D^2 + sn(x|1/2)^2").eigenfunction("3/2")
    scale = mpmath.ellipfun("sn", mpmath.mpf(5) / 17, m=0.5)
    assert sympy.lambdify(x, psi, "mpmath")(0.8) * scale == pytest.approx(
        mpmath.ellipfun("sn", 0.8, m=0.5)
    )
    assert float(psi.diff(x).subs(x, 0)) * scale == pytest.approx(1)
    assert pickle.loads(pickle.dumps(psi)) == psi


@pytest.mark.parametrize(
    ("operator", "value"), [("D^2 + 2*sech(x)^2", 1), ("D^2 - 6/x^2", 0), ("D^2 + 2/x*D", m)]
)
def test_a_rational_curve_gives_a_formula_at_singular_points_too(operator, value):
    found = spectrum(operator)
    psi = found.eigenfunction(value)
    assert psi != 0 and sympy.simplify(found.operator(psi) - value * psi) == 0


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: spectrum("D^2 - 2*wp(x)").eigenfunction(1), "g2, g3"),
        (lambda: spectrum("D^2 + x").eigenfunction(1), "rank 1"),
        (lambda: commutant.centralizer("D^2 - 2/x^2").eigenfunction(1), "spectrum=True"),
        (lambda: spectrum("D^2 - 2/x^2").eigenfunction(1, sheet=2), "sheet"),
        (lambda: spectrum("D^2 - 2/x^2").eigenfunction(float("nan")), "finite"),
        (lambda: spectrum("D^2 + 2*sech(x)^2").quasimomentum(3), "no real period"),
    ],
)
def test_what_has_no_value_is_refused(call, reason):
    with pytest.raises(InputError, match=reason):
        call()


def test_the_edges_of_a_general_modulus():
    found = spectrum("-D^2 + 2*m*sn(x|m)^2")
    curve = found.spectral_curve
    names = (str(function.func) for function in curve["edge_eigenfunctions"])
    assert dict(zip(curve["band_edges"], names, strict=True)) == {m: "dn", 1: "cn", 1 + m: "sn"}
    assert r"\psi &= \operatorname{dn}(x \mid m)" in found.format("latex")


@pytest.mark.parametrize(
    "operator", ["D^2 - 6*wp(x)", "D^2 - 2*wp(x, 7, 1)", pytest.param("D^2 - 12*wp(x)", marks=slow)]
)
def test_verify_checks_the_eigenfunction_of_each_edge(operator):
    document = json.loads(spectrum(operator).to_json())
    assert "Proved" in commutant.verify(document)
    document["spectral_curve"]["edge_eigenfunctions"][-1] += "*wp(x)"
    with pytest.raises(CheckError, match="edge_eigenfunctions"):
        commutant.verify(document)


def test_it_is_said_why_there_are_no_edges():
    assert "not real" in str(spectrum("-D^2 + 2*wp(x, 0, 1)"))


def test_a_modulus_has_one_spelling():
    assert "sqrt(" not in str(commutant.centralizer("-D^2 + sn(x|1/2)^2 + cd(x|1/2)^2"))


def test_the_page_has_the_dispersion_relation(tmp_path):
    commutant.centralizer("-D^2 + 2*wp(x, 4, 0)", spectrum=True, out=tmp_path)
    assert "The dispersion relation" in next(tmp_path.glob("*.html")).read_text()


def test_sympy_and_jupyter_show_what_is_returned():
    lowest = commutant.centralizer("D^2 - 2*wp(x)").basis[0].coefficients[0]
    assert r"\wp'" in sympy.latex(lowest) and "prime" not in sympy.latex(lowest**2)
    assert commutant.run("rational", 2, [3, 5])._repr_markdown_().count("Level") == 2
