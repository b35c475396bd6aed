import pytest

from commutant.coefficients.operators import OperatorText
from commutant.coefficients.points import read_at_point
from commutant.formulas.definitions import Definitions

ELLIPTIC = ("a*wp_prime(x) + c", "b*wp(x)", "0", "1")
WAVE = ("a/(cosh(k*x) - b)", "0", "1")
CURVE = Definitions(invariants=("g2", "g3"))
ALGEBRAIC = Definitions(invariants=("g2", "g3"), algebraic=("alpha", "alpha**2 - 3*g2"))


@pytest.mark.parametrize(
    ("coefficients", "definitions"),
    [
        (ELLIPTIC, CURVE.at({"a": "3/2", "b": "-6", "c": "c", "g2": "g2", "g3": "g3"})),
        (ELLIPTIC, CURVE.at({"a": "b**2/(g3 + 1)", "b": "b", "c": "0", "g2": "0", "g3": "g3"})),
        (ELLIPTIC, CURVE.at({"a": "1", "b": "b", "c": "1/b", "g2": "b**2", "g3": "b**3"})),
        (ELLIPTIC, ALGEBRAIC.at({"a": "1/alpha", "b": "2", "c": "alpha", "g2": "g2", "g3": "0"})),
        (WAVE, Definitions().at({"a": "k**2", "b": "1", "k": "k"})),
        (WAVE, Definitions().at({"a": "4", "b": "b", "k": "2"})),
    ],
)
def test_the_shared_field_is_the_points_own(coefficients, definitions):
    operator, field = read_at_point(coefficients, definitions)
    expected, own = OperatorText(coefficients, definitions).read()
    assert field.ring is own.ring and field.relations == own.relations
    assert field.texts(operator) == own.texts(expected)


def test_points_share_it_only_on_the_same_curve():
    def field(a, g2):
        return read_at_point(ELLIPTIC, CURVE.at({"a": a, "b": "1", "c": "0", "g2": g2}))[1]

    assert field("1", "0") is field("2", "0") is not field("1", "1")


@pytest.mark.parametrize("value", ["sqrt(2)", "I", "exp(k)", "other", "b + 1"])
def test_a_value_that_could_change_the_field_is_left_alone(value):
    assert read_at_point(WAVE, Definitions().at({"a": value, "b": "1", "k": "k"})) is None
