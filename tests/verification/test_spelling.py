"""A true result stays true, however it is spelled or ordered."""

import json

import pytest

import commutant
from commutant import CheckError
from support import altered

pytestmark = pytest.mark.shared_cache

SETS = {
    *("components", "equations", "conditions", "excluded", "numerical", "not_covered", "ranks"),
    *("parameters", "constants", "relations", "ideal", "singular_points", "in_typed_field"),
    *("proof", "possible_ranks", "undecided"),
}
NO_FORMULAS = {
    "kind",
    *("family", "method", "solver", "variable", "notes", "covered_by", "reason", "generator"),
    *("parameters", "constants", "parameter", "in_typed_field", "undecided", "abbreviations"),
}


def respelled(value, key=""):
    if isinstance(value, dict):
        items = sorted(value.items(), reverse=True)
        return {k: respelled(item, key if key in NO_FORMULAS else k) for k, item in items}
    if isinstance(value, list):
        return [respelled(item, key) for item in value][:: -1 if key in SETS else 1]
    if not isinstance(value, str) or key in NO_FORMULAS:
        return value
    return f"(-2)*({value})" if key in ("equations", "conditions") else f"2*({value})/2"


@pytest.mark.parametrize(
    "text",
    [
        "D^2 + 6*sech(x)^2",
        "D^3 + 6/cosh(x)^2*D",
        "D^2 - 3/4*wp(x)",
        "D^2 + 1/(x - 1)^2",
        "(D^2 + x^3)^2 + 72*x",
        "(D^2 + x^3)^2 + 2*x",
        "((1 + cos(x))*D^2 - sin(x)/2*D)^2",
        "(1 + cos(x))*D^2 + exp(x)",
        "(cos(x/2)*exp(x/2)*D)^2",
    ],
)
def test_a_centralizer(text):
    keys = commutant.centralizer(text, spectrum=True).to_dict()
    for same in (json.loads(json.dumps(keys, sort_keys=True)), respelled(keys)):
        assert commutant.verify(same).startswith("Proved")


@pytest.mark.parametrize("case", [("hyperbolic", 4, 6), ("elliptic", 3, 4)], ids=str)
def test_a_variety(case):
    keys = respelled(commutant.run(*case).to_dict())
    assert "no component is missing. This is certain" in commutant.verify(keys, complete=True)


def test_factors_may_be_in_any_order_but_must_be_irreducible():
    keys = commutant.centralizer("D^2 + 2*sech(x)^2", spectrum=True).to_dict()
    for text in ("(L - 1)**2*L", "(1 - L)*L*(2 - 2*L)/2"):
        assert commutant.verify(altered(keys, "spectral_curve/factored", text))
    for text in ("L**3 - 2*L**2 + L", "(L**2 - L)*(L - 1)", "(L - 1)**3*L/(L - 1)"):
        with pytest.raises(CheckError, match="factored"):
            commutant.verify(altered(keys, "spectral_curve/factored", text))


@pytest.mark.parametrize(
    ("function", "value", "is_true"),
    [
        ("2*x - 2", "0", True),
        ("x + 1", "2", True),
        ("x", "5", False),
        ("x", None, False),
        ("x*(x - 1)", "0", False),
        ("exp(x)", "1", False),
        ("y", "1", False),
        ("2*x", "x + 1", False),
        ("0", "0", False),
        ("(((", "1", False),
        ("x", "1/0", False),
    ],
)
def test_the_place_of_a_proof_counts_by_its_value(function, value, is_true):
    keys = commutant.centralizer("D^2 - 2/(x - 1)^2 + 1/(x - 1)").to_dict()
    (entry,) = keys["proof"]
    keys["proof"] = [entry | {"function": function, "value": value}]
    if is_true:
        assert commutant.verify(keys).startswith("Proved")
    else:
        with pytest.raises(CheckError):
            commutant.verify(keys)


@pytest.mark.parametrize(
    ("text", "root", "degree", "inside"),
    [
        ("((1 + cos(x))*D^2 - sin(x)/2*D)^2", "cos(x/2)", 4, []),
        ("(exp(x/4)*D)^4", "exp(x/4)", 2, ["G2"]),
        ("(exp(x)*D)^2 - 2*exp(2*x)/(1 + exp(x))^2", "exp(x)", 2, []),
        ("D^2 - 2/x^2", "1", 2, []),
        ("(x*D)^2", "x", 2, []),
        ("(x*D)^2", "x", 0, []),
    ],
)
def test_a_root_of_the_wrong_degree_is_rejected(text, root, degree, inside):
    keys = commutant.centralizer(text).to_dict()
    assert commutant.verify(keys).startswith("Proved")
    with pytest.raises(CheckError, match="does not have degree"):
        commutant.verify(
            keys | {"adjoined": {"root": root, "degree": degree, "in_typed_field": inside}}
        )
