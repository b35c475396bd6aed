import contextlib

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from commutant import InputError, Operator
from support import compose, read, x


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        *((f"{d}^2", "D^2") for d in ("Dx", "dx", "d/dx", "∂", r"\partial", r"\partial_x")),
        ("d^2/dx^2", "D^2"),
        ("∂³ − 6/x²·∂ + 12x⁻³", "D^3 - 6/x^2*D + 12/x^3"),
        ("D**2 + x^{10}", "D^2 + x^10"),
        ("a2 D + 6x", "a2*D + 6*x"),
        ("D*x", "x*D + 1"),
        ("D/x", "1/x*D - 1/x^2"),
        ("-x^2 + 2^3^2 + 2^-1", "-(x^2) + 512 + 1/2"),
        ("0.1 x + .5 + 1e-2", "x/10 + 51/100"),
        ("n(n+1)^2", "n*(n + 1)*(n + 1)"),
        ("x(x-1)", "x^2 - x"),
        ("diff(x^3, x) + diff(x^3, x, 2)", "3*x^2 + 6*x"),
        ("diff(2 log(cosh(x)) + x, x)", "2*sinh(x)/cosh(x) + 1"),
        ("cosh^2(x) - sinh^2(x)", "1"),
        ("sin(2x)", "2*sin(x)*cos(x)"),
        ("cos(x/2)^2", "(1 + cos(x))/2"),
        ("sin(-3x) + tan(x) cot(x)", "4*sin(x)^3 - 3*sin(x) + 1"),
        ("cosh(x) + sinh(x)", "exp(x)"),
        ("℘'(x)^2", "4*wp(x)^3 - g2*wp(x) - g3"),
        ("wp_prime(x, 0, 1)^2", "4*wp(x, 0, 1)^3 - 1"),
        ("wp''(x)", "6*wp(x)^2 - g_2/2"),
        ("sqrt(8) sqrt(-3) I + 4^(1/2)", "2 - 2*sqrt(6)"),
        ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
        ("λ + α₂", "lambda + alpha2"),
        (r"$\partial^{2} - \frac{2}{\cosh^2\left(x\right)}$", "D^2 - 2/cosh(x)^2"),
        ("L = D^2  # Airy\n  - x;", "D^2 - x"),
    ],
)
def test_spellings(text, plain):
    assert not Operator(text) - Operator(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("D^2 + ", r"ends .* \(column 7\)"),
        ("D^2 + (x", r"never closed \(column 7\)"),
        ("D^2 + x)", "not expected"),
        ("D^2\n+ x ? 1", r'"\?" .* \(line 2, column 5\)'),
        ("D^2 + x\nD^3", "sign is missing"),
        ("D^2 + 1 000", "sign is missing"),
        ("D^2 + 1,5", "not expected"),
        ("x^n", "symbolic exponent"),
        ("exp(x^2)", "exp is supported only"),
        ("log(x)", "only under diff"),
        ("diff(x log(x), x)", "log is not supported"),
        ("besselj(0, x)", "besselj is not supported"),
        ("u(2x) D", "u is not supported"),
        ("D + diff(u, x)", "u is a constant"),
        ("cosh 2", "brackets"),
        ("sin^-1(x)", "write this power"),
        ("wp(1/x)", r"only of k\*x \+ c"),
        ("wp(x, 0, 1) + wp(x, 1, 0)", "same invariants"),
        ("xD + sinx", "would be one constant"),
        ("L + D", "names an operator"),
        ("1/D", "no inverse"),
        ("1/(sin(x)^2 + cos(x)^2 - 1)", "divides by zero"),
        ("__import__('os')", "no meaning"),
        ("D^1000000", "exponent is above"),
        ("D^65", "order is above"),
        ("9^9^9^9", "exponent is above"),
        ("(9^999)^999", "digits"),
        ("1e999999", "digits"),
        ("(x + a + b + c + 1)^900", "expanding this"),
        ("cosh(x) + cosh(x/5000)", "common divisor"),
        pytest.param("(" * 20000 + "D" + ")" * 20000, "nested", id="brackets"),
        pytest.param("1 - 2/(3 - " * 97 + "x" + ")^1" * 97, "nested", id="fraction"),
        pytest.param("x" + "^x" * 20000, "nested", id="tower"),
        pytest.param("x" + "'" * 20000, "nested", id="primes"),
        pytest.param("x+" * 200000, "longer", id="length"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Operator(text)


def test_an_error_points_at_the_place():
    with pytest.raises(InputError) as caught:
        Operator("D^2 + foo(x)")
    assert str(caught.value).splitlines()[1:] == ["  D^2 + foo(x)", "        ^"]


FUNCTIONS = [
    "x",
    "a",
    "2",
    "-1/3",
    "I",
    "sqrt(2)",
    "exp(x/2)",
    "sech(x)",
    "sinh(2x)",
    "tan(x)",
    "wp'(x)",
]
functions = st.recursive(
    st.sampled_from(FUNCTIONS),
    lambda parts: (
        st.builds("({}){}({})".format, parts, st.sampled_from("+-*"), parts)
        | st.builds("({})/(5 + {})".format, parts, st.sampled_from(FUNCTIONS))
    ),
    max_leaves=3,
)
operators = st.lists(functions, min_size=1, max_size=2).map(Operator)


@given(operators)
def test_printing_then_parsing_is_the_identity(operator):
    assert Operator(str(operator)) == operator
    assert Operator(operator.coefficients) == operator


@pytest.mark.slow
@given(operators, operators, operators)
@settings(max_examples=20)
def test_composition_is_associative(a, b, c):
    assert (a * b) * c == a * (b * c)


@pytest.mark.slow
@given(st.lists(st.sampled_from(FUNCTIONS[:-1]), min_size=2, max_size=6))
def test_composition_is_leibniz_rule(texts):
    left, right = Operator(texts[::2]), Operator(texts[1::2])
    expected = compose(left.coefficients, right.coefficients)
    for found, value in zip((left * right).coefficients, expected, strict=True):
        assert abs((found - value).subs({x: sympy.Rational(3, 7), read("a"): 2}).n(30)) < 1e-20


PIECES = [
    *FUNCTIONS,
    *[
        r"\frac",
        r"\over",
        r"\partial",
        r"\cosh",
        r"\\",
        r"\rm",
        r"\mathrm",
        r"\sqrt",
        r"\dot",
        r"_",
        r"$",
        r"&",
        r"#",
        r"y",
        r"d/dz",
        r"e",
        r"Eq(",
        r".diff(",
        r":",
        r"@",
    ],
    *"D()[]{}^*/+-',;=²∂ \n.0",
    "diff(",
    "log(",
    "exp",
    "wp",
    "99",
    ", x)",
]


@pytest.mark.slow
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
@settings(max_examples=600)
def test_any_text_is_read_or_refused(text):
    with contextlib.suppress(InputError):
        assert Operator(text).order >= -1


TEXT = "∂^2 \r\n − 2·x^-2\r\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        "D² – 2·x^-2\r".encode("cp1252"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_files_as_people_save_them(cli, tmp_path, data):
    (tmp_path / "L.txt").write_bytes(data)
    assert cli("centralizer", "--file", "L.txt", "--json").json()["operator"] == [
        "-2/x**2",
        "0",
        "1",
    ]
