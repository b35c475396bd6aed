import pytest
import sympy

import commutant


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
