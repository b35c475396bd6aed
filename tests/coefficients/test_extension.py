import pytest

import commutant
from commutant import InputError, Operator
from support import read


def irrational():
    (component,) = commutant.run(ansatz="D^2 + a^2/x^2 + a", level=3).components
    return component.centralizer.operator


def test_an_operator_keeps_its_minimal_polynomial():
    operator = irrational()
    assert repr(operator) == "Operator('D^2 + alpha - 2/x^2', where='alpha^2 + 2 = 0')"
    again = eval(repr(operator))
    for value in (
        operator,
        again,
        Operator(operator),
        0 - (0 - operator),
        operator**1,
        0 * again + again,
    ):
        assert (value - "D^2 - 2/x^2") ** 2 == -2
    assert commutant.centralizer(operator + "(alpha^2 + 2)/x").orders == [3]
    with pytest.raises(InputError, match="different fields"):
        operator + Operator("alpha", where="alpha^2 = 3")


def test_an_ansatz_keeps_its_minimal_polynomial():
    result = commutant.run(ansatz=irrational() + "(b - alpha)/x", level=3)
    assert (result.parameters, result.components[0].point) == (["b"], {"b": read("alpha")})
    assert "alpha^2 + 2 = 0" in str(result) and "holds" in commutant.verify(result)
    assert commutant.verify(result.components[0].centralizer).startswith("Proved")


def test_an_ansatz_over_a_function_field():
    operator = commutant.run("rational", 4, 6).components[1].centralizer.operator
    result = commutant.run(ansatz=operator, level=6)
    assert (result.parameters, [c.conditions for c in result.components]) == ([], [[]])
    assert "holds" in commutant.verify(result)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("c^2 = 4", "not irreducible"),
        (["c^2 = 2", "d^2 = 8"], "not irreducible"),
        ("c^2 + 2*I*c = 1", "not irreducible"),
        ("c^2 = x", "between constants"),
        ("1 = 2", "name of its own"),
        (["c^2 = d", "d^2 = c + 1"], "each other"),
        ("c^99 = 2", "more than 64"),
    ],
)
def test_equations_that_define_no_field_are_refused(where, message):
    with pytest.raises(InputError, match=message):
        Operator("D^2 + c", where=where)
