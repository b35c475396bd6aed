import pytest

import commutant
from commutant.records.centralizers import Obstruction
from commutant.records.variable import exchanged


def test_only_formulas_change_with_the_variable():
    found = exchanged(Obstruction("x", "growth", "growth", (2,)), "growth")
    assert found == Obstruction("growth", "x", "growth", (2,))


@pytest.mark.parametrize("variable", ["z", "tau", "s1"])
def test_a_family_in_another_variable_is_the_same_but_for_that(variable):
    def document(x):
        ansatz = f"D^2 + a*eta({x}) + b*eta({x})^2"
        field = "eta'^2 = g*eta^2 + h*eta + 1"
        return commutant.run(ansatz=ansatz, field=field, level=3, variable=x).to_dict()

    ours, usual = document(variable), document("x")
    assert ours["ansatz"] == [text.replace("(x)", f"({variable})") for text in usual["ansatz"]]
    commands = [command for place in ours["covered_by"] for command in place]
    assert commands and all(c.endswith(f"--level 3 --variable {variable}") for c in commands)
    assert not any("(x)" in command for command in commands)
