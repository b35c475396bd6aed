"""The curve's geometry, eigenfunctions, and the centralizer at special points."""

import pytest
import sympy

import commutant
from commutant import CheckError, InputError
from commutant.reports.html import operator_page
from support import read, x
from test_pages import says
from test_verify import altered

SOLITONS = "1 + exp(x) + exp(2*x) + exp(3*x)*(1 + 1/9) + exp(4*x)/4 + exp(5*x)/25 + exp(6*x)/900"


def curve(text):
    return commutant.centralizer(text, spectrum=True).spectral_curve


@pytest.mark.parametrize("g", [1, 2, 3, 6])
def test_lames_curve_is_smooth(g):
    found = curve(f"-D^2 + {g * (g + 1)}*wp(x)")
    assert (found["geometric_genus"], found["singular_points"]) == (g, [])
    assert sympy.expand(read("G1**2") - found["factored"] - found["plane"]) == 0


@pytest.mark.parametrize(
    ("text", "genus", "eigenvalues"),
    [
        ("D^2 - 6*wp(x,0,1)", 1, [0]),
        ("D^2 + 6*k^2*sech(k*x)^2", 0, ["k**2", "4*k**2"]),
        ("D^3 - 48/x^2*D + 48/x^3", 0, [0]),
        ("D^3 + 6/cosh(x)^2*D", 0, [None]),
        ("(D^2 + x^3 + h)^2 + 2*x", 1, []),
        ("(D^2 + x^3)^2 + 2*x", 0, [0]),
        ("(D^2 - 2*wp(x))^2", 1, []),
    ],
)
def test_genus_and_singular_points(text, genus, eigenvalues):
    found = commutant.centralizer(text, spectrum=True)
    points = found.spectral_curve["singular_points"]
    assert found.spectral_curve["geometric_genus"] == genus
    assert {point["L"] for point in points} == {read(e) for e in eigenvalues}
    assert genus + sum(p["delta"] for p in points) == found.spectral_curve["arithmetic_genus"]
    assert bool(found.right_factor) == (genus > 0 or found.rank > 1)
    assert commutant.verify(found).startswith("Proved")


@pytest.mark.parametrize(
    "text",
    [
        "-D^2 - 2*k^2*sech(k*x - t)^2",
        "D^2 + 6*sech(x)^2",
        "D^2 + 2*diff(log(1 + a*exp(x) + exp(2*x) + a*exp(3*x)/9), x, 2)",
        f"D^2 + 2*diff(log({SOLITONS}), x, 2)",
        "D^2 + 2*diff(log(x^3 + a), x, 2)",
        "D^2 + 2*diff(log(x^6 + 5*x^3 + z*x - 5), x, 2)",
        "D^3 + 6/cosh(x)^2*D",
        "exp(x)*(3*D^2 - 6/x^2 + 1)*exp(-x)",
        "D^3 + D",
    ],
)
def test_eigenfunctions_solve_their_equations(text):
    """By SymPy's own derivatives, at one point."""
    found = commutant.centralizer(text, spectrum=True)
    psi, values = found.spectral_curve["eigenfunction"], found.spectral_curve["parametrization"]
    point = {s: sympy.Rational(k + 3, 7) for k, s in enumerate(sorted(psi.free_symbols, key=str))}
    near = {symbol: value for symbol, value in point.items() if symbol != x}
    for operator, value in ((found.operator, values["L"]), (found.basis[0], values["G1"])):
        terms = (c * psi.subs(near).diff(x, k) for k, c in enumerate(operator.coefficients[:4]))
        if operator.order < 4:
            assert abs((sum(terms) - value * psi).evalf(40, subs=point)) < 1e-25
    assert commutant.verify(found).startswith("Proved")


def test_where_the_exponent_needs_an_integral_the_logarithmic_derivative_is_given():
    found = commutant.centralizer("(1 - x^2)*D^2 - x*D", spectrum=True)
    slope = found.spectral_curve["logarithmic_derivative"]
    assert sympy.simplify(slope - read("z/sqrt(1 - x**2)")) == 0
    assert commutant.verify(found).startswith("Proved")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("geometric_genus", 1),
        ("singular_points", []),
        ("singular_points/0/L", "2"),
        ("singular_points/0/delta", 2),
        ("factored", "L**2*(L - 1)"),
        ("parameter", "x"),
        ("parametrization/G1", "z**3"),
        ("parametrization", None),
        ("eigenfunction", "(z + tanh(x))*exp(z*x)"),
        ("eigenfunction", "0"),
    ],
)
def test_verify_checks_each_new_key(key, value):
    keys = commutant.centralizer("D^2 + 2*sech(x)^2", spectrum=True).to_dict()
    with pytest.raises(CheckError):
        commutant.verify(altered(keys, f"spectral_curve/{key}", value))


def test_more_orders_appear_at_a_special_point():
    (line,) = commutant.run(ansatz="(D^2 + a/x^2)^2", level=2).components
    assert (line.centralizer.orders, line.at(a=-12).orders) == ([2], [2, 7, 9])
    assert line.at(a=sympy.sqrt(2)).orders == [2]


def test_the_equations_give_the_other_coordinates():
    (conic,) = commutant.run(ansatz="D^2 + (a*b - 2)/x^2 + a", level=1).components
    assert conic.at(a=4).operator == commutant.Operator("D^2 + 4")
    for values, reason in (({"a": 0}, "not on the component"), ({"c": 1}, "none of the names")):
        with pytest.raises(InputError, match=reason):
            conic.at(**values)
    (circle,) = commutant.run(ansatz="D^2 + (a^2 + b^2 - 1)/x + a + 2*b", level=1).components
    assert circle.at(a=0, b=-1).operator == commutant.Operator("D^2 - 2")
    assert circle.at(a=2).operator.order == 2
    with pytest.raises(InputError, match="several points there; give b"):
        circle.at(a=0)


def test_a_special_curve():
    (lame,) = commutant.run("elliptic", 2, 5).components
    assert lame.at(g2=0, g3=1).operator == commutant.Operator("D^2 - 6*wp(x, 0, 1)")


def test_the_page_of_an_operator(cli, tmp_path):
    done = cli("centralizer", "D^2 + 6*sech(x)^2", "--spectrum", "--out", "o")
    (page,), (saved,) = (list((tmp_path / "o").glob(f"*.{end}")) for end in ("html", "json"))
    assert page.stem in done.err and commutant.verify(saved).startswith("Proved")
    page = page.read_text()
    assert all(says(page, words) for words in ("Exponents where", "Eigenfunction", "of order 0"))
    assert page.count("<circle") == 2 and "Gaps: 1, 3" in page
    trivial = operator_page(commutant.centralizer("D^2 + a*x")._record)
    assert says(trivial, "Proof: the coefficients grow") and says(trivial, "no free constant")


@pytest.mark.parametrize("width", [60, 80])
def test_the_terminal_fits_its_width(cli, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    lame = cli("centralizer", "-D^2 + 42*wp(x)").out
    for text in (lame, cli("run", "elliptic", 4, 5).out):
        assert max(map(len, text.splitlines())) <= width
    assert lame.count("G1^2") == 1 and "Relations" not in lame
    printed = lame.partition("G1 = ")[2].partition("    flag")[0]
    assert commutant.Operator(printed) == commutant.centralizer("-D^2 + 42*wp(x)").basis[0]


def test_a_large_result_ends_with_its_summary(cli):
    lines = cli("run", "rational", 7, 8).out.splitlines()
    assert len(lines) < 60 and lines[-1].startswith("Level 8: 349 points")


def test_python_as_sympys_users_expect_it(cli):
    assert sympy.latex(commutant.Operator("D^2 + x")) == r"\partial^{2} + x"
    assert commutant.__version__ in cli("--version").out
    result = commutant.run("rational", 3, 7)
    assert [(f.cases, f.orders) for f in result.families] == [
        ("2", [7, 8]),
        ("2", [7, 11]),
        ("1", [7, 14]),
    ]
    assert commutant.load(result.to_json()) == result
    assert "Equations" not in result.components[0]._repr_markdown_()
    (roots,) = commutant.run(ansatz="D^2 - a^2/x^2", level=3).components
    assert [row["a"] for row in roots.numerical] == pytest.approx([-(2**0.5), 2**0.5])
    grid = commutant.conjecture("hyperbolic", 3, "4..5")._repr_markdown_()
    assert "| n = 3 | **holds** 2 points | **empty** nothing |" in grid
    assert cli("run", "rational", 3, 7, "--format", "maple").out.count("G2 := ") == 5
