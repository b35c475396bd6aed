import pytest

import commutant
from commutant.centralizers.tails import Tail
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
        "5*(D^3 - 6*k^2/sinh(k*x)^2*D) + 1/k",
        "(D^2 - 6*wp(x))^2 + a*(D^2 - 6*wp(x))",
        "(D^2 + a*x^3 + b)^2 + 2*a*x",
        "(x*D + x)^2 + 24*x^2/(1 + x^2)^2",
    ],
)
def test_tails_and_matrices_agree_with_commutators_and_germs(monkeypatch, text):
    found = commutant.centralizer(text, cache=False)
    assert found.orders
    monkeypatch.setattr(Fractions, "suit", lambda form: True)
    assert commutant.centralizer(text, cache=False) == found


@pytest.mark.slow
@pytest.mark.parametrize(("family", "n", "level"), [("elliptic", 5, 6), ("hyperbolic", 4, 6)])
def test_they_agree_on_a_family(monkeypatch, family, n, level):
    found = commutant.run(family, n, level, curve=True, cache=False, jobs=1).to_dict()
    assert found["components"]
    monkeypatch.setattr(Fractions, "suit", lambda form: True)
    assert commutant.run(family, n, level, curve=True, cache=False, jobs=1).to_dict() == found


@pytest.mark.parametrize("text", ["D^2 - 6*wp(x)", "(D + x)^2 - 6*wp(x)", "D^3 - 6*wp(x)*D"])
def test_a_wrong_flag_is_caught(monkeypatch, text):
    monkeypatch.setattr(Tail, "made_constant", lambda tail, flag: flag)
    with pytest.raises(CheckError, match="does not commute"):
        commutant.centralizer(text, cache=False)
