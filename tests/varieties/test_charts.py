import pytest

import commutant
from commutant.coefficients.ansatz import read_ansatz
from commutant.reading.inputs import Notation, read_operator
from commutant.varieties.charts import pole_of


def varieties(ansatz, level, *routes):
    results = (
        commutant.run(ansatz=ansatz, level=level, until="solve", **route) for route in routes
    )
    return [result.to_dict()["components"] for result in results]


@pytest.mark.parametrize(
    ("ansatz", "level"),
    [
        ("D^3 + (a*wp(x) + c)*D + b*wp'(x) + e*wp(x)", 4),
        ("D^3 + (a/x^2 + c/x + sqrt(2))*D + b/x^3 + e/x^2", 4),
        ("D^4 + (a/sin(x)^2 + c)*D^2 + b*cos(x)/sin(x)^3*D + f/sin(x)^4 + e/sin(x)^2", 2),
        ("D^4 + a/x^2*D^2 + b/x^3*D + f/x^4 + e/x^2", 6),
        ("D^4 + (a*wp(x) + c)*D^2 + (b*wp'(x) + e)*D + f*wp(x)^2", 6),
        ("D^4 + a/x^2*D^2 + (b/x^3 + c)*D + f/x^4", 6),
    ],
)
@pytest.mark.slow
def test_a_typed_family_can_start_from_the_patterns_at_its_pole(ansatz, level):
    assert pole_of(read_ansatz(read_operator(ansatz, Notation(), ansatz=True).text))
    by_patterns, by_equations = varieties(ansatz, level, {}, {"solver": "msolve"})
    assert by_patterns == by_equations != []


def test_a_pole_that_another_can_meet_gives_no_patterns():
    text = read_operator("D^3 + a/x^2*D + b/x^3 + c/(x - p)^4", Notation(), ansatz=True).text
    assert pole_of(read_ansatz(text)) is None
