import pytest

import commutant
from commutant import Operator
from commutant.operators.normal_form import normal_form
from commutant.workflow import centralizers


@pytest.mark.parametrize(
    "text", ["D^3 - 30/x^2*D + 60/x^3", "D^2 - 12*wp(x, 0, 0)", "exp(x)*(D^2 - 6/x^2)*exp(-x)"]
)
def test_the_closed_form_is_the_general_answer(monkeypatch, text):
    assert centralizers.closed_basis(normal_form(Operator(text)._text.read()[0]), 30)
    closed = commutant.centralizer(text, factor=True, cache=False)
    monkeypatch.setattr(centralizers, "closed_basis", lambda *_: None)
    assert commutant.centralizer(text, factor=True, cache=False) == closed
