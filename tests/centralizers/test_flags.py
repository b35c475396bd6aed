import pytest

import commutant
from commutant.centralizers import flags
from commutant.errors import CheckError
from commutant.operators.weighted import Fractions


@pytest.mark.parametrize(
    "text",
    [
        "D^2 - 6*wp(x) - 2*wp(x + omega_1) - 6*wp(x + omega_2)",
        "D^2 - 12/sinh(x)^2 + 2/cosh(x)^2",
        "D^2 - 6/(k + 1)^2*wp(x/(k + 1)) + 1/k",
        "D^3 - 6*wp(x)*D",
        "D^3 - 6/sinh(x)^2*D",
        "(D^2 + a*x^3 + b)^2 + 2*a*x",
        "(x*D + x)^2 + 24*x^2/(1 + x^2)^2",
    ],
)
def test_elimination_by_columns_solves_the_papers_system(monkeypatch, text):
    found = commutant.centralizer(text, cache=False)
    assert found.orders
    monkeypatch.setattr(Fractions, "suit", lambda form: True)
    assert commutant.centralizer(text, cache=False) == found


@pytest.mark.parametrize("text", ["D^2 - 6*wp(x)", "(D + x)^2 - 6*wp(x)"])
def test_a_wrong_flag_is_caught(monkeypatch, text):
    def leading_only(echelon, orders):
        return {orders[-1]: echelon._ring.field.one}

    monkeypatch.setattr(flags._Echelon, "first_relation", leading_only)
    with pytest.raises(CheckError, match="does not commute"):
        commutant.centralizer(text, cache=False)
