"""Each name has one role: a text is read as its author meant it, or is refused by name."""

import json
import random
import re
import shlex
import warnings

import pytest
import sympy

import commutant
from commutant import InputError, Operator
from support import DATA

SAMPLES = [
    s for name in ("roles", "constants") for s in json.loads((DATA / f"{name}.json").read_text())
]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"][:40])
def test_sample(cli, sample):
    done, allowed = cli("centralizer", sample["text"], "--json"), sample["expect"].split(" or ")
    if done.status:
        assert "refusal" in allowed and sample.get("names", "") in done.err.splitlines()[0]
    elif notes := done.json().get("notes"):
        assert "warning" in allowed and any(sample["names"] in note for note in notes)
    elif allowed == ["hint"]:
        assert f"for {sample['names']} n" in cli("centralizer", sample["text"]).out
    else:
        assert "answer" in allowed and done.json()["orders"] == sample["orders"]
        assert done.json()["constants"] == sample.get("constants", done.json()["constants"])


CUSP = "D^2 - 2/x^2"
MEANINGS = {
    CUSP: [
        "D^2 + u, D = d/dx, u = -2/x^2",
        r"\partial^2 + u, \quad \partial = \frac{d}{dx}, \quad u = -\frac{2}{x^2}",
        r"\partial^2 - 2F^2(x), \text{ where } F(x) = 1/x",
        r"$L = \partial^2 + u$, where $u = -2/x^2$.",
        r"L = \partial^2 + u \quad\text{with}\quad u = 2(\log\tau)_{xx} \text{ and } \tau = x",
        "L = D^2 + 2*(log(tau))_xx; tau = x",
        r"\partial^2 + 2\frac{d^2}{dx^2}\ln\tau(x), \tau(z) = z",
        "u := x -> 2/x^2;\nL := Dx^2 - u(x);",
        "u = 2/x^2\nL = D^2\n - u",
        "u[x_] := 2/x^2; DSolve[y''[x] - u[x] y[x] == 0, y, x]",
        "u := -2/x^2: L := Dx^2 + u:",
        r"L = \partial^2 + u \text{, where } u = -2/x^2",
        r"(\partial^2 - 2/x^2) f",
        "L = D^2 - n(n+1)/x^2, n = 1",
        "L = A B, A = D - 1/x, B = D + 1/x",
        r"\frac{d^2}{dx^2} + D/x^2, \quad D = -2",
        r"\hat H = -\hat p^2 - 2/x^2, \quad \hat p = \frac{1}{i}\frac{d}{dx}",
        r"H\psi = E\psi, \quad H = \partial^2 - 2/x^2",
        r"(\partial^2 - 2/x^2)\psi",
        r"(\partial^2 - 2/x^2)\chi_n = k^2\chi_n",
        r"L\psi = (\partial^2 - 2/x^2)\psi = \lambda\psi",
        r"(x\partial^2 - 2/x)\psi = \lambda x\psi",
        "Lf = (D^2 - 2/x^2)f",
        r"\hat{L}\tilde\psi = \tilde\psi'' - 2\tilde\psi/x^2",
        r"\widetilde{L}_{\text{Lamé}} = \partial^2 - 2/x^2",
        r"H_\pm^{(1)} = \partial^2 - 2/x^2",
        "(Derivative[2][y])[x] - 2 (y)[x]/x^2 == 0",
        "(y')'(x) - 2y(x)/x^2 = 0",
        "(%i1) ode2('diff(y,x,2) - 2*y/x^2 = 0, y, x)$",
        "sol = DSolve[{y''[x] == 2 y[x]/x^2, y[1] == 1}, y[x], x]",
        "ode := diff(y(x),x$2) = 2*y(x)/x^2; dsolve(ode, y(x), type=series);",
        "desolve(diff(y,x,2) == 2*y/x^2, y, ivar=x)",
        r"\dv[2]{\psi}{x} = 2\psi/x^2",
        r"\frac{\partial^{2}}{(\partial x)^{2}}y\left(x\right) - 2 y\left(x\right)/x^2 = 0",
        "x^-2 (theta(theta - 1) - 2), theta = x d/dx",
    ],
    "D^3 - 3/(x - a)^2*D + 3/(x - a)^3": [
        r"\partial^3 + u\partial + \frac12 u_x, \quad u = -3/(x-a)^2",
        r"\partial^3 + u(x)\partial + \frac12 u'(x), \quad u = -3/(x-a)^2",
        r"\partial^3 + u(x-a)\partial + \frac12 u'(x-a), \quad u(z) = -3/z^2",
    ],
    "D^2 + a_1*x + a_2*x^2": [
        r"\partial^2 + \sum_{j=1}^{N} a_j x^j, \quad N = 2",
        r"\sum\limits_{i=0}^1 a_{i+1} x^{i+1} + \partial^2",
        "D^2 + sum(a[j]*x^j, j=1..2)",
        "D^2 + Sum[Subscript[a, j] x^j, {j, 2}]",
        "D^2 + Sum(a_j*x**j, (j, 1, 2))",
    ],
    "x^3*D^3": ["mul(x*Dx - k, k=0..2)"],
    "(x - a_1)*(x - 2)*D^2 + x": [r"\prod_{j=1}^2 (x - a_j)\partial^2 + x, a_2 = 2"],
    "D^2 + cosh(2*x)": [r"\partial^2 + \cosh kx, k = 2"],
    "D^2 + wp(x, 0, 1)": [r"\partial^2 + \wp(x), \quad g_2 = 0, \; g_3 = 1"],
    "D^2 + wp(x)": ["D^2 + (wp)(x)", r"\partial^2 + \wp(x|\omega_1, \omega_3)"],
    "D^2 + wp(x + omega_2)": [r"\partial^2 + \wp(x + \frac{1+\tau}{2} \mid \tau)"],
    "D^2 + (1 - m)*sn(x|m)": ["D^2 + m' sn(x|m)"],
    "D^2 + (a + 1)*x^2": ["D^2 + (a+1)(x)^2"],
    "D^2 + F(x)^2 + diff(F(x), x)": ["D^2 + F^2(x) + F_x", "D^2 + F^2(x) + F'(x)"],
}


@pytest.mark.parametrize(("plain", "text"), [(p, t) for p, ts in MEANINGS.items() for t in ts])
@pytest.mark.filterwarnings("error::UserWarning")
def test_meaning(plain, text):
    assert Operator(text) == Operator(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\partial^2 + D(1 - e^{-x})^2", r"D is the derivation at column 1, .*\(column 14\)"),
        (r"\partial^2 - \frac{D}{x^2}", "D is the derivation"),
        (r"(\partial^2 + Dx^3)^2", "D is the derivation"),
        ("D^3 + u*D + u'", r"u is a constant at column 7, and a function here.*column 13"),
        ("D^2 + a(x) + a", "a is a function at column 7, and a constant"),
        (r"\partial^2 + \sum_{j=1}^2 x^j + j", "j is an index"),
        (r"\partial^2 + \sum_{j=1}^N x^j", "whole number"),
        (r"\partial^2 + \sum_j x^j", "its range"),
        ("D^2 + x + u_xx", "u has no formula"),
        ("D^2 + x, x = 1", "x is the variable"),
        ("D^2 + u, v = 1/x", "v is defined, but"),
        ("D^2 + u, u = 1/x, u = 2/x", "u is defined at column 10, and again"),
        ("D^2 + u, u = v, v = u", "circular"),
        ("D^2 + u(x - a), u = 1/x", "is u taken at"),
        ("L = D^2, P = D^3", "second operator"),
        ("D^2 + c*x, c^2 = 2", "--where"),
        (r"\partial^2 + \wp(x|i)", "invariants"),
        (r"\partial^2 + \tau\wp(x|\tau)", "tau is a period"),
        (r"\partial^2 + sn^2 x", "modulus"),
        (r"\partial^2 + \mathrm{cd}^2 x", "modulus"),
        ("D^2 + I(x)", "imaginary unit"),
        ("y(n+1) - 2y(n) + y(n-1) = 0", "difference operator"),
        (r"y_{n+1} + y_{n-1} = \lambda y_n", "difference operator"),
        ("y'(x) = y(x-1)", "difference operator"),
        (r"e^{\partial} + x", "difference operator"),
        ("T + a + 1/T", "difference operator"),
        (r"-\nabla^2 + x", "partial differential"),
        (r"\partial_{xy} + x", "partial differential"),
        ("u_xx + u_xy = 0", "partial differential"),
        ("D_1^2 + D_2^2", "partial differential"),
        (r"\frac{\partial^2}{\partial x\partial y}", "partial differential"),
        ("DSolve[{y'[x] == z[x], z'[x] == y[x]}, {y, z}, x]", "system"),
        pytest.param(
            "D^2 + a0" + "".join(f", a{i} = a{i + 1}*a{i + 1}" for i in range(40)),
            "too large",
            id="doubling",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "D^2 + " + r"\sum_{i=1}^{99}\sum_{j=1}^{99}\sum_{k=1}^{99} x",
            "too large",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_refusal(text, message):
    with pytest.raises(InputError, match=message):
        commutant.centralizer(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("D^2 + x*d/dx", "D is read as the derivation"),
        ("Dx^2 - 2/X^2", "the variable is x"),
        ("D^2 + V + x^2", "V is read as a constant"),
        ("D^2 + x + k_x^2 + k", "not as a derivative"),
        ("D^2 + k^2 (x)", "times the bracket"),
        (r"\partial^2 + J_0(2x)", "times the bracket"),
        (r"D^2 \psi + x", "psi is read as a constant"),
        ("D^2 - sn(x, 1/2)^2", "modulus"),
        ("D^2 - JacobiSN[x, k]^2", "parameter"),
        ("D^2 + wp(x, omega_1, omega_2)", "g2 and g3"),
        ("D^2 + wp(x) + wp(x + 1/2)", "omega_1"),
        (r"\partial^2 + \wp(x + \omega')", "omega_3"),
        (r"\partial^2 + \sum_{j=0}^3 \wp(x + \omega_j)", "omega_0 is read as 0"),
        (r"(xy')' + \lambda xy = 0", "weight"),
        ("D^2 + e*exp(x + 1)", "Euler"),
    ],
)
def test_doubt(text, note):
    with pytest.warns(UserWarning, match=note) as caught:
        Operator(text)
    assert len(caught) == 1


def test_in_a_family_no_name_is_an_eigenvalue(cli):
    done = cli("run", "--ansatz", r"y'' = \frac{\lambda}{x^2} y", "--level", 3, "--json").json()
    assert done["components"][0]["point"] == {"lamda": "2"} and "weight" in done["notes"][0]


def test_a_doubt_stands_beside_the_verdict_in_every_format(cli, tmp_path):
    text, note = "D^2 + a/x^2 + q", "q is read as a constant"
    found, result = (
        commutant.centralizer(text, out="o"),
        commutant.run(ansatz=text, level=3, out="o"),
    )
    (tmp_path / "w.toml").write_text(f"[[case]]\nansatz = '{text}'\nlevel = 3")
    sweep = commutant.conjecture("w.toml", out="o")
    for answer in (found, result, result.components[0].centralizer):
        for language in ("text", "latex", "maple", "sage", "mathematica"):
            lines = answer.format(language).splitlines()
            index = next(i for i, line in enumerate(lines) if note in line)
            assert re.search(r"Level 3|C\[L\]", lines[index - 1])
        assert note in answer._repr_markdown_() and note in answer._repr_latex_()
    assert note in str(sweep) and note in sweep._repr_markdown_()
    for ending in (".html", ".tex", "report.md"):
        assert {note in path.read_text() for path in (tmp_path / "o").glob(f"*{ending}")} == {True}


@pytest.mark.parametrize(
    "words",
    [
        ["D^2 - n(n+1)*wp(x, 0, 1)"],
        ["Dz^2 + a*c/z^2", "--where", "c^2 = 2"],
        ["D^2 + a*eta", "--field", "eta'^2 = eta^3 + 1"],
    ],
)
def test_the_command_that_an_answer_points_to_finds_the_rest(cli, words):
    (command,) = re.findall(r"commutant (run .*)", cli("centralizer", *words).out)
    results = cli(*shlex.split(command), "--json").json()["results"]
    assert [result["level"] for result in results if result["components"]] == [1, 3, 5, 7]


def test_a_greek_variable(cli):
    spelled = [cli("centralizer", "D^2 - 2/θ^2", "--variable", v).out for v in ("θ", "theta")]
    assert spelled[0] == spelled[1] and "Level 3" in spelled[0]


@pytest.mark.parametrize("term", [r"\frac{a}{x^2}", r"\nu/x^2", r"\tau", r"\rho", r"\beta", r"\wp"])
def test_tex_between_double_quotes_is_refused(cli, tmp_path, term):
    for quotes, status in (('"', 2), ('"""', 2), ("'", 0)):
        case = f"[[case]] # \\tau\nansatz = {quotes}D^2 - a/x^2 - {term}{quotes}\nlevel = 3"
        (tmp_path / "w.toml").write_text(case)
        done = cli("run", "w.toml", "--dry-run")
        assert (done.status, "single quotes" in done.err) == (status, bool(status))


def test_real_lines_and_doubled_backslashes_stay(cli, tmp_path):
    (tmp_path / "w.toml").write_text(
        '[[case]]\nansatz = """D^2\n\t- \\\\frac{a}{x^2}"""\nlevel = 3'
    )
    assert cli("run", "w.toml", "--json").json()["results"][0]["ansatz"][0] == "-a/x**2"


# Random operators in each dialect, printed by code that shares nothing with the reader.

COLLIDING = ["D", "E", "I", "d", "e", "i", "x2", "u_x", "u", "a", "k"]
FUNCTIONS = {
    "1": 1,
    "x": "x",
    "x^2": "x**2",
    "1/x": "1/x",
    "cosh(x)": "cosh(x)",
    "exp(x)": "exp(x)",
}


DIALECTS = {
    "plain": ("*", "D^{k}", ""),
    "juxtaposed": (" ", "∂^{k}", ""),
    "leibniz": (" ", "d^{k}/dx^{k}", ""),
    "primes": (" ", "y{primes}", " = 0"),
    "maple": ("*", "((D@@{k})(y))(x)", " = 0"),
    "mathematica": (" ", "(y{primes})[x]", " == 0"),
    "sympy": ("*", "Derivative(y(x), (x, {k}))", ""),
    "tex": (r"\,", r"\frac{{d^{k}}}{{dx^{k}}}", ""),
    "operand": (r"\,", r"\partial_x^{k}\psi", " = 0"),
}


@pytest.mark.slow
@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_random_operator_reads_back_as_itself_or_is_refused_by_name(dialect):
    """A name before a redundant (x) cannot be told from a function, which gets a warning."""
    chooser, (times, derivative, end), read = random.Random(dialect), DIALECTS[dialect], 0

    def bracketed(text):
        return f"({text})" if chooser.random() < 0.25 else text

    for _ in range(120):
        terms, expected, names = [], [0, 0, 0, 0], set()
        for k in (3, 2, 1):
            name, function = chooser.choice(COLLIDING), chooser.choice(list(FUNCTIONS))
            name = "x_2" if name == "x2" and "\\" in times else name
            factors = [name, f"({function})" if function[0] == "1" else function]
            last = derivative.format(k=k, primes="'" * k)
            terms.append(bracketed(times.join([*map(bracketed, factors), bracketed(last)])))
            value = sympy.I if name == "I" else sympy.Symbol(name)
            expected[k] = value * sympy.sympify(FUNCTIONS[function])
            names.add(name)
        text = " + ".join(terms) + end
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                found = Operator(text).coefficients
            except InputError as error:
                assert names & set(re.findall(r"\w+", str(error).splitlines()[0])), text
                continue
        # Where D is the only spelling of the derivation, no text can mean a constant by it.
        doubts = " ".join(str(warning.message) for warning in caught)
        is_doubted = (
            "D is read as the derivation" in doubts or "(x) is read as a function" in doubts
        )
        if not (is_doubted or ("D" in names and dialect == "plain")):
            differences = (a - b for a, b in zip(found, expected, strict=True) if a != b)
            assert all(sympy.simplify(each.rewrite(sympy.exp)) == 0 for each in differences), text
            read += 1
    assert read > 30
