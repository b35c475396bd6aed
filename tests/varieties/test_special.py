import pytest
import sympy

import commutant
from commutant import InputError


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
