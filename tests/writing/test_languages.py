"""Maple, Sage and Mathematica are not at hand, so SymPy reads what is written for them."""

import os
import shutil
import subprocess

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import commutant
from commutant import Operator
from commutant.writing.lines import breakable
from support import read, x

TEXT = "-D^3 + (a_1 - 2 sech(x)^2 + sqrt(2) I exp(x)^0) D^2 - sin(x/2)/(x^2 + 1)^2 D - 3/(2x) - b"
y = sympy.Function("y")(x)


def test_maple():
    text = Operator(TEXT).format("maple").replace("Dx", "D")
    assert sympy.expand(read(text) - Operator(TEXT).to_sympy()) == 0
    assert Operator("wp'(x, 0, 1) D").format("maple") == "WeierstrassPPrime(x, 0, 1)*Dx"


def test_sage():
    body = Operator(TEXT).format("sage").removeprefix("lambda y_: ").replace("y_", "y(x)")
    assert sympy.expand(read(body) - Operator(TEXT)(y)) == 0


def test_mathematica():
    for coefficient in Operator(TEXT.replace("a_1", "a")).coefficients:
        text = Operator([coefficient]).format("mathematica").removesuffix(" &").replace("#", "1")
        assert sympy.expand(parse_mathematica(text) - coefficient) == 0
    assert Operator("D^2 + a_1 wp(x) + C").format("mathematica") == (
        "(D[#, {x, 2}] + (a$1*WeierstrassP[x, {g2, g3}] + C$)*#) &"
    )


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("maple", "H0 := 3*u2(x)*diff(u2(x), x$1)/2 + diff(u2(x), x$3)/4;"),
        ("sage", "H0 = 3*u2(x)*diff(u2(x), x, 1)/2 + diff(u2(x), x, 3)/4"),
        ("mathematica", "H0 = 3*u2[x]*Derivative[1][u2][x]/2 + Derivative[3][u2][x]/4;"),
    ],
)
def test_hierarchies(cli, language, line):
    assert cli("hierarchy", 2, 3, "--format", language).out.splitlines()[-1] == line


def test_a_sage_program_declares_its_names(cli):
    program = cli("centralizer", "D^2 - 2 wp(x) + h", "--format", "sage").out
    assert "var('x g2 g3 h lam mu1')\nwp = function('wp', derivative_func=" in program
    assert compile(program, "sage", "exec").co_names[0] == "var"


@pytest.mark.slow
def test_tex_compiles_with_no_overfull_line(cli, tmp_path):
    if not shutil.which("pdflatex") and not os.environ.get("COMMUTANT_TEX_TESTS"):
        pytest.skip("needs pdflatex")
    name = r"é 100% #_{$&\x^~} λ"
    (tmp_path / "w.toml").write_text(f"[[case]]\nname = '{name}'\nansatz = 'D^2+a/x^2'\nlevel = 3")
    for case in (["w.toml"], ["rational", 5, 6], ["elliptic", 4, 6], ["hyperbolic", 4, 6]):
        cli("run", *case)
    cli("run", "--ansatz", "D^2 + a*wp(x) + b*wp(x - c)", "--level", 3, "--curve")
    parts = [path.read_text() for path in tmp_path.glob("results/*_table.tex")]
    parts.append(cli("hierarchy", 4, 7, "--format", "latex").out)
    for text in (
        "D^2 - 2 wp(x, λ, a_b_2)",
        "-D^2 + 42 wp(x)",
        "D^2 - 6 wp(x) - 2 wp(x + omega_1)",
        "D^2 + 2 sech(x)^2 + I sqrt(2)",
        "D^2 + 2/(2 + 2cosh(x)) exp(0x)",
    ):
        parts.append(cli("centralizer", text, "--factor", "--format", "latex").out)
    parts.append(commutant.run("elliptic", 3, 4)._repr_latex_())
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{amsmath, booktabs}\\begin{document}\n"
        + "\n".join(parts)
        + "\n\\end{document}\n"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout and "too large" not in done.stdout


@pytest.mark.parametrize("text", ["-D^2 + 42*wp(x)", "D^2 - 6*x*(x^3 - 2*t)/(x^3 + t)^2"])
def test_tex_that_is_broken_reads_back(text):
    found = commutant.centralizer(text)
    lines = found.format("latex").partition("G_{1} &=")[2].partition("\\\\\nG_{1}^{2}")[0]
    assert "&\\quad" in lines and Operator(lines) == found.basis[0]


def test_a_fraction_that_is_too_wide_keeps_its_value():
    top, bottom = (" + ".join(f"{k + shift}*x^{k}" for k in range(1, 14)) for shift in (1, 2))
    for text in (f"D + ({top})/(x - 1)", f"D - 3*({top})/({bottom} + 1)"):
        written = Operator(text).format("latex")
        assert breakable(written) != written and Operator(breakable(written)) == Operator(text)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("mathematica", "(eta'[x]*D[#, {x, 1}] + Derivative[2][u][x]*#) &"),
        ("maple", "diff(eta(x), x)*Dx + diff(u(x), x, x)"),
    ],
)
def test_the_derivatives_of_a_generator_and_of_an_undefined_function(language, expected):
    operator = Operator("eta'*D + u''(x)", field="eta'^2 = eta^3 + 1")
    assert operator.format(language) == expected
