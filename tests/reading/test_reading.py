"""Operators as researchers write them."""

import io
import json
import re
import warnings

import pytest
import sympy.holonomic
from hypothesis import given, settings
from hypothesis import strategies as st

import commutant
from commutant import InputError, Operator
from support import DATA, x

SAMPLES = json.loads((DATA / "spellings.json").read_text())
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"][:40])
def test_sample(cli, sample):
    done = cli("centralizer", sample["text"], *sample.get("options", ()), "--json")
    assert done.status == (2 if sample["expect"] == "refusal" else 0), done.err
    if sample["expect"] == "answer":
        assert (done.json()["orders"], "commutant:" in done.err) == (sample["orders"], False)
        assert "notes" not in done.json() and commutant.verify(done.json())
    elif sample["expect"] == "warning":
        (note,) = done.json()["notes"]
        assert sample["names"] in note and note in done.err


CUSP = "D^2 - 2/x^2"
SPELLINGS = {
    CUSP: [
        r"$$L_{4,g} = \partial_x^2 - \tfrac2{x^2}.$$",
        r"\[ \mathcal{L} := \partial^2_x - {2 \over x^{2}} , \]",
        "\\begin{equation}\\label{e:1}\n\\hat L &= \\partial_{xx} % cusp\n"
        "\\\\ &- 2x^{-2}\\end{equation}",
        r"\partial^2 - \\ - \frac{2}{x^2}",
        r"\frac{\partial^2}{\partial x^2} - 2\,{x}^{-2}",
        r"\bigl(\frac{d}{dx} - \frac1x\bigr)\left\{\frac{{\rm d}}{{\rm d}x} + \frac1x\right\}",
        r"\frac{d^2y}{dx^2} - \frac{2}{x^2}y = 0",
        r"\frac{d^{2}}{d x^{2}} y{\left(x \right)} - \frac{2 y{\left(x \right)}}{x^{2}} = 0",
        r"\psi^{\prime\prime}(x) = \frac{2\psi(x)}{x^2}",
        r"L\psi = \psi_{xx} - 2\psi/x^2",
        r"(\partial^2 - 2/x^2)\varphi = 0",
        r"y^{(2)} - 2x^{-2}y",
        "L[y] = y'' - 2y/x^2",
        "d^2y/dx^2 - 2y/x^2 = 0;",
        "y″ − 2y/x² = 0",
        "ode := diff(y(x), x, x) - 2*y(x)/x^2 = 0:",
        "(D@@2)(y)(x) - 2*y(x)/x^2",
        "diff(diff(y(x), x), x) = 2*y(x)/x^2",
        "D[y[x], {x, 2}] - 2 y[x]/x^2 == 0 (* cusp *)",
        "Derivative[2][y][x] - (2*y[x])/x^2",
        "L = (D[#, {x, 2}] - 2/x^2*#) &;",
        "y.diff(x, 2) - 2*y/x**2 == 0",
        "D[0, 0](y)(x) - 2*y(x)/x^2",
        "Eq(y(x).diff(x, x), Rational(4, 2)*y(x)/x**2)",
        "L = lambda y_: diff(y_, x, 2) - 2/x^2*y_",
        "L := y -> diff(y, x$2) - 2*y/x^2;",
        "z[2] - 2/x^2*z[0]",
        "z_2 - 2/x^2*z_0",
    ],
    "x*D^2 + D": [
        "(x y')' = 0",
        r"\frac{d}{dx}\left(x\frac{dy}{dx}\right)",
        r"\partial\circ x\circ\partial",
        "D x D",
    ],
    "a_3*x^3 + a_1*a_2*D": [
        r"a_3x^3 + a_1a_2\partial",
        "a_3x^3 + a_1a_2 D",
        r"a_{3}x^3+a_1 a_2D",
        "a[3]*x^3 + a[1]*a[2]*D",
    ],
    "a*b*x*D + x/2": [r"abx\partial + \frac12x", r"$abxD + \frac x2$"],
    "a_1^2*x + a_1_2*D": [r"a^2_1x + a_{1,2}\partial"],
    "cosh(2*x)^2*D + sin(x)*cos(x)": [
        r"\cosh^2 2x\,\partial + \sin x\cos x",
        r"\ch^{2}2x\partial + \sin{x}\cos\left(x\right)",
    ],
    "sech(x/2)^2": [
        r"{\rm sech}^2\frac{x}{2}",
        r"\mathop{\mathrm{sech}}\nolimits^2(x/2)",
        r"\cosh^{-2}(x/2)",
        "Sech[x/2]^2",
    ],
    "I*exp(2*x) + sqrt(2)*x": [
        r"\mathrm{i}\mathrm{e}^{2x} + \sqrt2x",
        "I E^(2 x) + Sqrt[2] x",
        "I*e**(2*x) + 2^(1/2)*x",
    ],
    "wp_prime(x, 0, 1)^2*D": [r"\wp'(x;0,1)^2\partial", "WeierstrassPPrime[x, {0, 1}]^2 D"],
    "wp(x)*(D + 1) + wp_prime(x)^2": [
        r"\wp\left(\partial + 1\right) + {\wp'}^2",
        r"\wp(\partial+1) + \wp^{\prime 2}",
    ],
    "cos(2*x) - sin(3*x)": ["sin'(2x) + sin''(3x)", "sin(2x)'/2 - sin(3x)"],
    "alpha*(x + 1)*D + lamda": [
        r"\alpha(x+1)\partial + \lambda",
        r"\[Alpha] (x + 1) D + \[Lambda]",
    ],
    "x^2*D^2 + x*D + a": ["x^2y'' + xy' + ay = 0"],
    "D^2 + sech(x)^2 + x0": [r"\partial^2 + (\ln\cosh x)'' + x0"],
    "-D^2 + x - lamda": [r"-\psi'' + x\psi = \lambda\psi"],
    "D^2 - x + E": [r"E\psi = -\psi'' + x\psi"],
}


@pytest.mark.parametrize(
    ("plain", "text"), [(p, t) for p, texts in SPELLINGS.items() for t in texts]
)
def test_spelling(plain, text):
    assert Operator(text) == Operator(plain)


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        ("Dz^2 - 2/z^2", "z"),
        (r"\frac{d^2}{d\theta^2} - \frac{2}{\theta^2}", "theta"),
        ("∂_t^2 - 2/t^2", "t"),
        ("d^2/ds^2 - 2/s^2", "s"),
        ("u''(r) = 2u(r)/r^2", "r"),
        (r"\ddot x - 2x/t^2 = 0", "t"),
        ("diff(x(t), t$2) - 2*x(t)/t^2", "t"),
        ("D^2 - 2/z^2 + sin(z)^2 + cos(z)^2 - 1", "z"),
    ],
)
def test_the_variable_is_found(text, variable):
    operator = Operator(text)
    assert (operator.variable, operator.coefficients[0]) == (
        variable,
        -2 / sympy.Symbol(variable) ** 2,
    )
    assert Operator(str(operator)) == operator == eval(repr(operator))


def test_answers_use_the_variable(cli, tmp_path):
    words = ("--ansatz", "D^2 + a*wp(z) + x", "--variable", "z", "--level", 3)
    with pytest.warns(UserWarning, match="x is read as a constant"):
        result = commutant.run(ansatz=words[1], variable="z", level=3)
    assert result.to_dict() == cli("run", *words, "--json", "--out", "o").json()
    assert (result.variable, result.parameters, result.to_dict()["ansatz"][0]) == (
        "z",
        ["a", "x"],
        "a*wp(z) + x",
    )
    found = result.components[0].centralizer
    assert not found.operator.commutator(found.basis[0]) and "wp(z)" in str(found.basis[0])
    assert commutant.verify(result, found) and "wp(x)" not in str(result) + str(found)
    assert not any("wp(x)" in path.read_text() for path in (tmp_path / "o").iterdir())
    assert (
        found.operator.apply(sympy.Symbol("z") ** 2)
        .subs("x", 0)
        .has(sympy.Function("wp")(sympy.Symbol("z")))
    )
    with pytest.raises(InputError, match="other in x"):
        found.operator + Operator("D")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\partial^2 \pm x", r"\\pm is not known"),
        (r"\partial^2 + \tilde a x", r"\\tilde is not known"),
        (r"\partial^2 + x \qquad (1.2)", "sign is missing"),
        (r"\partial^2 + \operatorname{Ai} x", "Ai is not known"),
        (r"\partial^2 + x \text{ where } a", "where is not known"),
        (r"\partial^2 + {2x}^2", "use brackets"),
        (r"\partial^2 + \sin x/2", "in brackets"),
        (r"\partial^2 + \sin^{-1} x", "write this power"),
        (r"\partial^2 + \zeta\left(x+a\right)", "zeta is not supported"),
        (r"\partial^2 + \frac{1}{x", "never closed"),
        (r"\frac{d^2}{dx^3}", "differ"),
        (r"\partial^2 + x \\ \partial^3", "sign is missing"),
        (r"\partial_t - \partial_x^2", "two variables"),
        ("diff(u(x, t), x, 2) + u(x, t)", "two variables"),
        ("u_xx + u_tt = 0", "two variables"),
        ("y'' + y y' = 0", "not linear"),
        ("y'' + sin(y) = 0", "not linear"),
        ("y'' + 1/y", "not linear"),
        ("y'' + y = x", "not homogeneous"),
        ("y'' + u' y = 0", "both y and u"),
        ("y''(x) + y(2x) = 0", "variable alone"),
        ("D^2 = x", "no unknown"),
        ("D^2 + wp (2x)", "no space"),
        (r"\partial + \begin{pmatrix} 0 & x \end{pmatrix}", "matrix"),
        ("D + [[0, 1], [x, 0]]", "matrix"),
        ("D + {{0, 1}, {x, 0}}", "matrix"),
        ("D + Matrix(2, 2)", "matrix"),
        pytest.param("$" + "{" * 20000, "nested", id="groups"),
        pytest.param(r"\frac" * 20000, "nested", id="fractions"),
        pytest.param("Derivative[999][y][x]", "nested", id="derivative"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(InputError, match=message):
        Operator(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("D^2 + V(x + 1)", "times the bracket"),
        ("D^2 + x + dx^2", "read as the derivation"),
        ("D^2 + i*x", "write I"),
        ("D**2*cosh(x)", "--coefficients-left"),
        ("D^2 - 2/t^2", "--variable"),
        ("D^2 + wp(x) + e_1", "e_1"),
        ("D^2 + wp(x) + 2e1", "2e1 is read as a number"),
        ("D^2 + wp(x, 0, 1) + g2", "g2 is read as a free"),
        ("D^2 + x*sn^2", r"sn\(x, k\)"),
        ("D^2 + pi*x", "pi is read"),
        ("D^2 + e*e^x", "Euler"),
        ("D^2 + a1*x + a_1", "two constants"),
        ("D^2 + x + alpha3x", "one constant"),
        (r"\partial^2 + x^10", "one digit"),
        (r"\partial^2 + 2{x+1}", "braces"),
        (r"\partial^2 + x + mass", "product of letters"),
    ],
)
def test_a_doubtful_reading_gets_one_warning(text, note):
    with pytest.warns(UserWarning, match=note) as caught:
        Operator(text)
    assert [warning.filename for warning in caught] == [__file__]


def test_sympys_objects():
    y, D, t = sympy.Function("y")(x), sympy.Symbol("D"), sympy.Symbol("t")
    _, Dx = sympy.holonomic.DifferentialOperators(sympy.QQ.old_poly_ring(x), "Dx")
    cusp = Operator("x^2 D^2 - 2")
    assert Operator(cusp.to_sympy()) == Operator(x**2 * D**2 - 2) == cusp
    assert Operator(str(cusp.to_sympy()), coefficients_left=True) == cusp
    assert (
        Operator(sympy.Eq(x**2 * y.diff(x, 2), 2 * y))
        == Operator(x**2 * y.diff(x, 2) - 2 * y)
        == cusp
    )
    assert (
        Operator(x**2 * Dx**2 - 2)
        == Operator(sympy.holonomic.HolonomicFunction(x**2 * Dx**2 - 2, x))
        == cusp
    )
    assert commutant.centralizer(sympy.Function("u")(t).diff(t, 2)).variable == "t"
    with pytest.raises(InputError, match="matrix"):
        Operator(sympy.Matrix([[D, x]]))


NAMES = [
    "a",
    "a1",
    "a_1",
    "b2",
    "gamma",
    "gamma_",
    "C",
    "C_",
    "lamda",
    "alpha_3",
    "mass",
    "sum",
    "Pi",
    "e",
    "a4_1",
]
ATOMS = [
    "V",
    "3",
    "-1/2",
    "I",
    "sqrt(2)",
    "exp(2*V)",
    "cosh(V)",
    "tan(V/2)",
    "wp(V, 0, b2)",
    "wp_prime(V, 0, b2)",
]
coefficients = st.recursive(
    st.sampled_from(NAMES) | st.sampled_from(ATOMS),
    lambda parts: (
        st.builds("({}){}({})".format, parts, st.sampled_from("+-*"), parts)
        | st.builds("({})/(5 + {})^2".format, parts, st.sampled_from(ATOMS + NAMES))
    ),
    max_leaves=4,
)


@st.composite
def operators(draw):
    variable = draw(st.sampled_from(["x", "z", "theta"]))
    texts = [*draw(st.lists(coefficients, min_size=1, max_size=3)), "1"]
    with warnings.catch_warnings(action="ignore"):
        return Operator([text.replace("V", variable) for text in texts], variable=variable)


@pytest.mark.slow
@given(operators())
@settings(max_examples=150)
def test_every_format_reads_back(operator):
    for language in ("text", "latex", "maple", "sage", "mathematica"):
        with warnings.catch_warnings(action="ignore"):
            assert Operator(operator.format(language)) == operator, language


@pytest.mark.slow
@given(st.lists(coefficients.filter(lambda text: "wp" not in text), min_size=1, max_size=3))
def test_what_sympy_writes_reads_back(texts):
    """SymPy's own printers write the equation in each dialect."""
    texts = [
        re.sub(r"\b(?!a\b|I|V|sqrt|exp|cosh|tan)[A-Za-z]\w*", "k", t).replace("V", "x")
        for t in texts
    ]
    with warnings.catch_warnings(action="ignore"):
        operator = Operator([*texts, "1"])
        left = operator.apply(sympy.Function("y")(x))
        tex = sympy.latex(left, imaginary_unit="ri")
        for text in (str(left), tex + " = 0", sympy.mathematica_code(left).replace("Hold", "")):
            assert Operator(text) == operator, text


def test_names_stay_distinct_in_programs():
    with warnings.catch_warnings(action="ignore"):
        found = commutant.centralizer("D^2 + gamma + gamma_ + a1 + a_1 + lam + curveEquations")
    maple = found.format("maple")
    assert (
        "_gamma + gamma_" in maple.replace("gamma_ + _gamma", "_gamma + gamma_")
        and "lam0 for L" in maple
    )
    assert "_curveEquations" in maple and "_Envdiffopdomain := [Dx, x]:" in maple
    assert r"\mathit{a1}" in found.format("latex") and "a_{1}" in found.format("latex")


def test_small_things_that_people_type(cli, tmp_path, monkeypatch):
    assert cli("run", "RATIONAL", 3, 4, "--json").json()["family"] == "rational"
    assert [r["level"] for r in cli("run", "rational", 3, "4..7", "--json").json()["results"]] == [
        4,
        5,
        7,
    ]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("∂² − 2/x²\n".encode())))
    assert cli("centralizer", "--file", "-", "--json").json()["orders"] == [3]
    case = '[[case]]\nname = "Pöschl–Teller"\nansatz = "D**2 + a*D/z"\nlevel = 1\n'
    (tmp_path / "w.toml").write_text(case + 'variable = "z"\ncoefficients_left = true')
    assert "Dz^2 + a/z*Dz" in cli("run", "w.toml").out
    assert all(
        path.name.startswith("Poschl-Teller-") for path in (tmp_path / "results").glob("*_*")
    )
    (tmp_path / "w.toml").write_text('schema = "1"\n' + case)
    assert "without quotes" in cli("run", "w.toml").err
