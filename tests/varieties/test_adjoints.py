"""Half of the descents, where a family holds the adjoints of its operators."""

import pytest

import commutant
from commutant.coefficients.ansatz import read_ansatz
from commutant.local import exponents
from commutant.reading.inputs import Notation, read_operator
from commutant.stages import families as stages
from commutant.varieties import routes
from commutant.varieties.adjoints import adjoint_parameters


def involution(text):
    ansatz = read_ansatz(read_operator(text, Notation(), ansatz=True).text)
    found = adjoint_parameters(ansatz)
    return found and {ansatz.ring.name(i): str(image) for i, image in found.items()}


def test_the_adjoint_of_order_three():
    """−(D³ + uD + v)† = D³ + uD + u′ − v."""
    assert involution("D^3 + a/x^2*D + b/x^3") == {"a": "a", "b": "-2*a - b"}
    assert involution("D^3 + (a*wp(x) + 1)*D + b*wp'(x)") == {"a": "a", "b": "a - b"}


@pytest.mark.parametrize(
    "text",
    [
        "D^3 + (a/x^2 + c/x)*D + b/x^3",
        "D^3 + a/x^2*D + b/x^3 + x",
        "D^3 + a/x^2*D + b^3/x^3",
        "D^3 + a/(x - c)^2*D + b/(x - c)^3",
        "D^3 + (a + c)/x^2*D + b/x^3",
    ],
)
def test_a_family_without_the_adjoints_or_not_linear_is_solved_whole(text):
    assert involution(text) is None


@pytest.mark.parametrize(("n", "m"), [(5, 7), (6, 4), (6, 9)])
def test_the_patterns_come_in_pairs(n, m):
    choices = sorted(exponents.choices(n, m))
    assert sorted(map(exponents.of_adjoint, choices)) == choices


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("D^3 + (a*wp(x) + c)*D + b*wp'(x) + e*wp(x)", 5),
        ("D^3 + (a/x^2 + c/(x - 1)^2)*D + b/x^3 + e/(x - 1)^3", 4),
        ("D^4 + a/x^2*D^2 + b/x^3*D + f/x^4", 5),
        ("D^6 + a/x^2*D^4 + b/x^3*D^3 + c/x^4*D^2 + e/x^5*D + f/x^6", 8),
    ],
)
def test_half_of_the_starts_give_what_all_do(text, level, monkeypatch):
    assert involution(text)
    operator = read_operator(text, Notation(), ansatz=True).text
    hierarchy = stages.hierarchy_of_ansatz(operator, level)
    matrix = stages.specialize_substituted(operator, level, hierarchy)

    def variety():
        share = stages.solve(operator, "patterns", "msolve", stages.Share(None), matrix)
        return routes.union(read_ansatz(operator), [share]).components

    by_half = variety()
    monkeypatch.setattr(routes, "adjoint_parameters", lambda _: None)
    assert by_half == variety() != ()


def test_an_operator_and_its_adjoint_have_the_same_orders():
    for component in commutant.run("hyperbolic", 3, 4).components:
        operator = component.centralizer.operator
        assert commutant.centralizer(-operator.adjoint()).orders == component.centralizer.orders
