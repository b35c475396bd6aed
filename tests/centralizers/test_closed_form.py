import pytest

import commutant
from commutant import Operator
from commutant.centralizers.closed_form import EulerOperator
from commutant.operators.normal_form import normal_form


def euler(text):
    return EulerOperator.of(normal_form(Operator(text)._text.read()[0]))


@pytest.mark.parametrize(
    ("text", "is_integral"),
    [
        ("D^3 - 30/x^2*D + 60/x^3", True),
        ("D^2 - 12*wp(x, 0, 0)", True),
        ("exp(x)*(D^2 - 6/x^2)*exp(-x)", True),
        ("D^2 - 3/x^2", False),
        ("D^2 - 240/x^2", False),
        ("(D^2 - (a + 1)/x^2)^2", False),
        ("(D^2 - sqrt(a)/(a + 1)*wp(x, 0, 0))^3", False),
        ("((x^2*D + x)^3 + a*x^3)^2", False),
        ("(D^2 + a/x^2)^2 + b/x^4", False),
    ],
)
def test_the_closed_form_is_the_general_answer(monkeypatch, text, is_integral):
    assert bool(euler(text).integral_basis(12)) == is_integral
    closed = commutant.centralizer(text, max_order=12, factor=True, cache=False)
    monkeypatch.setattr(EulerOperator, "of", lambda form: None)
    assert commutant.centralizer(text, max_order=12, factor=True, cache=False) == closed


@pytest.mark.parametrize(("n", "level"), [(4, 6), (6, 4)])
def test_the_closed_form_on_curves_of_the_family(monkeypatch, n, level):
    closed = commutant.run("rational", n, level, curve=True, cache=False, jobs=1).to_dict()
    assert {c["centralizer"]["rank"] for c in closed["components"]} == {2}
    monkeypatch.setattr(EulerOperator, "of", lambda form: None)
    assert commutant.run("rational", n, level, curve=True, cache=False, jobs=1).to_dict() == closed


def test_an_order_that_does_not_occur_has_no_element():
    operator = euler("D^2 - 6/x^2")
    assert [m for m in range(1, 8) if operator.element(m, [])] == [2, 4, 5, 6, 7]


@pytest.mark.parametrize("text", ["D^2 - 2/x^2 + 1", "D^2 + x^2", "D^3 + D/x^2 + 1/x^2", "D^2"])
def test_other_operators_are_not_taken_for_it(text):
    assert euler(text) is None
