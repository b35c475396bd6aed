import sympy

import commutant
from commutant import Operator
from commutant.local import places
from support import read, x


def test_a_place_that_is_too_large_rules_nothing_out(monkeypatch):
    monkeypatch.setattr(places, "LARGEST_DEGREE", 2)
    found = commutant.centralizer("D^2 + 1/(x^3 - 2)^2", cache=False)
    assert (found.complete, found.searched_to) == (False, 30)


def test_exponents():
    assert Operator("D^3 - 15*wp(x)*D - 15/2*wp'(x)").exponents() == {0: [-3, 1, 5]}
    assert Operator("D^2 + 2*sech(x)^2").exponents() == {sympy.Eq(sympy.cosh(x), 0): [-1, 2]}
    (roots,) = Operator("D^2 - a/(x - b)^2").exponents().values()
    assert [sympy.expand(s * (s - 1)) for s in roots] == [read("a")] * 2
    assert "Exponents at x = 1: -1, 2" in str(commutant.centralizer("D^2 - 2/(x - 1)^2"))
