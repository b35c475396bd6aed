"""Answers in the elementary symmetric functions of many poles."""

import pytest
import sympy

import commutant
from support import x


def moving(count, variable="x", stem="p"):
    return f"D^2 - 2/{variable}^2" + "".join(
        f" - 2/({variable}-{stem}{k + 1})^2" for k in range(count)
    )


@pytest.mark.slow
def test_six_poles_are_adler_and_mosers():
    result = commutant.run(ansatz=moving(5), level=7)
    (component,) = result.components
    assert (component.dimension, component.centralizer.orders) == (2, [7])
    s = [component.point[name] for name in result.parameters]
    theta = sympy.Poly([1, *(value * (-1) ** k for k, value in enumerate(s, start=1)), 0], x)
    centred = sympy.Poly(theta.as_expr().subs(x, x + s[0] / 6), x)
    *first, cubic, square, _, last = map(sympy.cancel, centred.all_coeffs())
    assert (first, square, sympy.cancel(last + cubic**2 / 5)) == ([1, 0, 0], 0, 0)
    report = commutant.verify(result, complete=True)
    assert "no component is missing. This is certain" in report


def test_the_functions_give_back_the_typed_family():
    result = commutant.run(ansatz=moving(5), level=7)
    assert list(result.symmetric) == result.parameters == ["s1", "s2", "s3", "s4", "s5"]
    poles = dict(zip(sympy.symbols("p1:6"), (1, -2, 4, 7, 11), strict=True))
    values = {sympy.Symbol(name): value.subs(poles) for name, value in result.symmetric.items()}
    typed = -2 / x**2 - sum(2 / (x - pole) ** 2 for pole in poles.values())
    assert sympy.cancel(result.ansatz.coefficients[0].subs(values) - typed) == 0


@pytest.mark.slow
def test_every_format_says_so(cli, tmp_path):
    words = "elementary symmetric functions s1, s2, s3, s4, s5"
    shown = cli("run", "--ansatz", moving(5), "--level", 7)
    assert words in " ".join(shown.out.split())
    for ending in (".json", "_report.md", "_table.tex", ".html"):
        (path,) = (tmp_path / "results").glob(f"*_2_7{ending}")
        assert "elementary symmetric functions" in " ".join(path.read_text().split())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ansatz", "level"),
    [
        (moving(5), 5),
        (moving(2), 5),
        ("D^2 + " + " + ".join(f"a/(x-p{k})" for k in range(1, 6)), 1),
    ],
    ids=["empty", "few poles", "free poles"],
)
def test_other_answers_keep_the_typed_names(ansatz, level):
    result = commutant.run(ansatz=ansatz, level=level)
    assert result.complete
    assert (result.symmetric, result.notes) == (None, [])
    assert {"p1", "p2"} <= set(result.parameters)


def test_the_functions_take_no_typed_name():
    result = commutant.run(ansatz=moving(5, "t", "s"), level=7, variable="t", until="solve")
    assert (result.variable, result.parameters[0]) == ("t", "ss1")
    assert result.symmetric["ss1"] == sum(sympy.symbols("s1:6"))


def test_a_second_run_has_nothing_to_do(cli):
    case = ("run", "--ansatz", moving(5), "--level", 7, "--json")
    first = cli(*case)
    assert cli(*case).out == first.out
    assert "not in the cache" not in cli(*case[:-1], "--dry-run").out
