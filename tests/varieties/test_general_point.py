import pytest

import commutant
from commutant.varieties import general_point
from support import read


def test_the_generator_avoids_a_name_that_is_taken():
    (component,) = commutant.run(ansatz="D^2 + alpha^2/x^2", level=3).components
    assert (component.degree, str(component.field["generator"])) == (2, "alpha1")
    assert [row["alpha"] for row in component.to_dict()["numerical"]] == [
        "-1.41421356237*I",
        "1.41421356237*I",
    ]


def test_a_generator_can_come_from_cancellation():
    """No sum of 5, 6, 7 and 8 is 9, yet the earlier elements give a later one."""
    component = commutant.run("elliptic", 5, 6).components[0]
    relations = component.centralizer.relations
    assert component.centralizer.orders == [6, 7, 8, 9]
    assert relations and all(relation.has(read("L")) for relation in relations)


def test_a_component_of_high_degree_gets_a_short_generator():
    """With c3 as the generator, its coordinates have 118,000 characters."""
    ansatz = "D^4 + (c2 - 40*wp(x))*D^2 + (2*g*wp(x) - 40*wp'(x) + c3)*D"
    result = commutant.run(
        ansatz=ansatz + " - 80*wp(x)^2 + g*wp'(x) + h*wp(x)", level=6, until="solve"
    )
    component = max(result.to_dict()["components"], key=lambda c: c["degree"])
    assert component["degree"] == 18 and len(str(component["point"])) < 10_000


@pytest.mark.parametrize("case", [("rational", 6, 4), ("elliptic", 5, 6)], ids=str)
def test_substitution_at_once_agrees_with_horners_rule(monkeypatch, case):
    fast = commutant.run(*case, until="solve", cache=False)
    monkeypatch.setattr(general_point, "LOW_DEGREE", -1)
    assert commutant.run(*case, until="solve", cache=False).to_json() == fast.to_json()
