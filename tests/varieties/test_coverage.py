import shlex

import pytest

import commutant
from support import read

pytestmark = pytest.mark.shared_cache

JACOBI = "eta'^2 = (1 - eta^2)*(1 - m*eta^2)"


def covering(cli, result):
    commands = [command for place in result.to_dict()["covered_by"] for command in place]
    assert all(command in str(result) for command in commands)
    return [cli(*shlex.split(command)[1:], "--json").json() for command in commands]


def test_constants_at_which_the_relation_factors_are_not_covered(cli):
    result = commutant.run(ansatz="D^2 + a*eta'", field=JACOBI, level=3)
    assert (result.components, result.not_covered) == ([], [[read("m - 1")]])
    found = [c["point"]["a"] for branch in covering(cli, result) for c in branch["components"]]
    assert sorted(found) == ["-2", "2"]


@pytest.mark.parametrize(
    ("ansatz", "field", "places"),
    [
        ("D^2 + a*eta^2 + b*eta'", "eta'^2 = eta^4 + c", [["c"]]),
        ("D^2 + a*eta^2", "eta'^2 = 3*eta^4 + b*eta^2 + c", [["b**2 - 12*c"]]),
        ("D^2 + a*eta^2", "eta'^2 = eta^4 + c^2 - 2", [["c**2 - 2"]]),
        ("D^2 + a*eta", "eta'^2 = c*eta^3 + eta^2", [["c"]]),
        ("D^2 + a*eta", "c*eta'^2 + eta' = eta", [["c"]]),
        ("D^2 + a*eta", "eta' = k*eta", [["k"]]),
        ("D^2 + a*eta", "eta'^2 = eta^3 + c", []),
        ("D^2 + a*wp(x) + b/x^2", None, [["g2**3 - 27*g3**2"]]),
    ],
)
@pytest.mark.slow
def test_what_is_not_covered(cli, ansatz, field, places):
    result = commutant.run(ansatz=ansatz, field=field, level=3)
    assert result.to_dict().get("not_covered", []) == places
    assert "`not_covered`" in commutant.verify(result)
    if field and places:
        branches = covering(cli, result)
        assert branches and all(branch["complete"] for branch in branches)


def test_a_value_at_which_the_text_is_zero_over_zero_is_not_reported():
    assert commutant.run(ansatz="D^2 + a/x^2 + (b-1)/x", level=3).components
    assert not commutant.run(ansatz="D^2 + a*(b-1)/((b-1)*x^2) + (b-1)/x", level=3).components
    result = commutant.run(ansatz="D^2 + a*(b*x + c)*(b*x + c)^-1/x^2 + b + c", level=3)
    assert result.components[0].excluded == [[read("a + 2"), read("b"), read("c")]]
    assert "holds" in commutant.verify(result)
