"""Families that users type. Each expected variety follows from the Lamé numbers −g(g + 1)."""

import itertools
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import commutant
from commutant.polynomials.ideals import Stratum, interreduce
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import msolve, singular
from commutant.varieties import decomposition
from commutant.varieties.adjoints import reflected
from support import ideal, read

CASES = [
    ("D^3 + (b + a/cosh(x)^2)*D", None, 4, [["a - 6"]]),
    ("D^3 + a/cos(x)^2*D + b*sin(x)/cos(x)^3", None, 4, [["a + 6", "b"], ["a + 6", "b + 12"]]),
    ("D^2 - g(g + 1)/x^2", None, 5, [["g - 2"], ["g + 3"]]),
    ("D^2 + a^2/x^2", None, 3, [["a**2 + 2"]]),
    ("D^2 + a/(b*x^2)", None, 3, [["a + 2*b"]]),
    ("D^2 + 1/(a*x^2)", None, 3, [["2*a + 1"]]),
    ("D^2 + 1/(a*x^2)", None, 1, []),
    ("D^2 + a/(x - b)^2 + c/x^2", None, 3, [["a", "c + 2"], ["a + 2", "c"], ["b", "a + c + 2"]]),
    ("D^2 + (a*x^4 + b*x)/(x^3 + c)^2", None, 5, [["a + 6", "b - 12*c"]]),
    ("D^2 + a*exp(x)/(1 + b*exp(x))^2", None, 3, [["a - 2*b"]]),
    ("D^2 + a", None, 1, [[]]),
    ("D^2 + a", None, 3, []),
    ("D^3 + a*x", None, 2, []),
    ("D^2 - 2/x^2", None, 3, [[]]),
    ("D^2 - 2/x^2", None, 5, []),
    ("D^2 + a*sqrt(2)/x^2", None, 3, [["a + sqrt(2)"]]),
    ("D^2 + 1/((a + I*b)*x^2)", None, 3, [["2*a + 2*I*b + 1"]]),
    ("a*D^2 + c/x^2", None, 3, [["2*a + c"]]),
    ("D^2 + b/x*D + c/x^2", None, 3, [["b**2 - 2*b - 4*c - 8"]]),
    ("exp(2x) (D^2 + D + a)", None, 3, [["a + 2"]]),
    ("(D^2 + x^3 + h)^2 + a*x", None, 6, [["a - 2"]]),
    ("D^2 + a*wp(x, 0, 1)", None, 5, [["a + 6"]]),
    ("D^2 + a*eta", "eta'^2 = eta^3 + 1", 3, [["2*a + 1"]]),
    ("D^2 + a/eta^2", "eta'^2 = k^2*(eta^2 - 1)", 3, [["a - 2*k**2"]]),
    ("D^2 + a*eta", "eta'^2 = 4*eta^2 - 4*eta^3", 3, [["a - 2"]]),
    ("D^2 + a/eta^4", "eta' = 1/(2*eta)", 3, [["a + 2"]]),
]


@pytest.mark.parametrize(("ansatz", "field", "level", "expected"), CASES)
def test_variety(ansatz, field, level, expected):
    result = commutant.run(ansatz=ansatz, field=field, level=level)
    names = [*result.parameters, *result.constants, "unused"]

    def canonical(equations):
        return (
            ideal(equations, names)
            if "sqrt" not in ansatz
            else sorted(map(str, map(read, equations)))
        )

    found = [canonical(c["equations"]) for c in result.to_dict()["components"]]
    assert sorted(found) == sorted(map(canonical, expected))
    assert not any(component.degenerate for component in result.components)
    literal = commutant.run(ansatz=ansatz, field=field, level=level, method="paper")
    assert literal.components == result.components
    assert "holds" in commutant.verify(result)


def test_where_the_ansatz_has_no_value_is_excluded():
    (component,) = commutant.run(ansatz="D^2 + a/(b*x^2)", level=3).components
    assert component.excluded == [[read("a"), read("b")]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ansatz", "level"),
    [
        ("D^2 + a/(x - b)^2 + (a - b^2)/x^2", 3),
        ("D^3 + (b + 3a/cosh(x)^2) D + 6a b sinh(x)/cosh(x)^3", 4),
        ("D^2 + 2a exp(x)/(1 + b exp(x))^2", 3),
        ("(D^2 + a/x^2)^2 + 2b (D^2 - 2/x^2)", 2),
        ("a D^2 + 2/(b x^2)", 3),
    ],
)
def test_membership_agrees_with_the_level_at_every_small_point(ansatz, level):
    """The level of one operator is found with no matrix of parameters and no solver."""
    components, members = commutant.run(ansatz=ansatz, level=level).components, 0
    for a, b in itertools.product(range(-2, 3), repeat=2):

        def holds(equations, a=a, b=b):
            return not any(equation.subs({"a": a, "b": b}) for equation in equations)

        text = re.sub(
            r"(?<![a-z])[ab]\b", lambda name, a=a, b=b: f"({a if name[0] == 'a' else b})", ansatz
        )
        try:
            found = commutant.centralizer(text, max_order=level, cache=False).level
        except commutant.InputError:
            found = None
        is_member = any(holds(c.equations) and not any(map(holds, c.excluded)) for c in components)
        assert is_member == (found == level), (a, b)
        members += is_member
    assert members


def test_a_search_for_relations_that_is_stopped_says_so(monkeypatch):
    monkeypatch.setattr("commutant.spectral.relations.MOST_TERMS", 2)
    found = commutant.centralizer("D^5 - 20 wp(x) D^3 + b D")
    assert "G3" in found.undecided
    assert "was stopped" in str(found)


def varieties(ansatz, level, *routes):
    results = (
        commutant.run(ansatz=ansatz, level=level, until="solve", **route) for route in routes
    )
    return [result.to_dict()["components"] for result in results]


TERMS = [
    "a/x^2",
    "b/x",
    "c",
    "a*b/x^2",
    "b/(x - c)^2",
    "(a + b)/(x - 1)^2",
    "b*x",
    "a/(x - 1)",
    "2/x^2",
]


@pytest.mark.slow
@given(st.lists(st.sampled_from(TERMS), min_size=2, max_size=3, unique=True))
@settings(max_examples=25)
def test_case_distinctions_find_what_all_the_minors_do(terms):
    tuned, paper = varieties(" + ".join(["D^2", *terms]), 3, {}, {"method": "paper"})
    assert tuned == paper


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ansatz", "level", "count"),
    [
        ("(D^2 + a*x^3 + b*x^2 + c*x + d)^2 + e*x", 10, 1),
        ("(D^2 + a4*x^4 + a3*x^3 + a2*x^2 + a1*x + a0)^2 + b2*x^2 + b1*x", 10, 2),
        ("D^2 + a/(x - p)^2 + b/(x - q)^2 + c/x^2", 7, 10),
    ],
)
def test_families_with_many_parameters(ansatz, level, count):
    result = commutant.run(ansatz=ansatz, level=level)
    assert len(result.components) == count and "holds" in commutant.verify(result)
    assert count > 1 or result.components[0].equations == [read("6*a - e")]  # Mironov's g(g + 1).


RING = numbered_ring(3)
x, y, z = RING.gens()


@pytest.mark.parametrize(
    ("equations", "units", "expected"),
    [
        ([x * (y * y - 2), x * x * (x - y)], [x], [x - y, y * y - 2]),
        ([x * y, x * x - y], [x + y], [RING.constant(1)]),
        ([x * z, y * z], [], [y * z, x * z]),
    ],
)
@pytest.mark.parametrize("terms", [0, decomposition.FEW_TERMS], ids=["msolve", "Singular"])
def test_both_solvers_saturate_alike(monkeypatch, terms, equations, units, expected):
    monkeypatch.setattr(decomposition, "FEW_TERMS", terms)
    assert decomposition.Decomposer(msolve.solve, (1, 1, 1)).saturate(equations, units) == expected


@pytest.mark.parametrize("source", [[], [x**5 - x - 1]], ids=["curve", "points"])
def test_an_image_needs_no_second_groebner_basis(source):
    found = decomposition.image({0: x**2, 1: x**3 + x, 2: x**4 - x}, source, RING)
    plain = Stratum(found.values, found.basis)
    assert decomposition.canonical(found) == decomposition.canonical(plain)


@pytest.mark.parametrize(
    "values", [{}, {1: x**3 + x}, {1: x**2, 2: x**4 - x}, {1: RING.constant(2), 2: x**2}]
)
@pytest.mark.parametrize("minimal", [x**5 - x - 1, x**6 - 2])
def test_conjugate_points_get_the_basis_that_singular_gives(values, minimal):
    points = Stratum(values, (minimal,))
    expected = interreduce(singular.groebner_basis(points.equations()))
    assert decomposition.canonical(points).basis == tuple(reversed(expected))


def test_conjugate_points_are_reflected_like_their_equations():
    points, involution = Stratum({1: x**2, 2: x**4 - x}, (x**5 - x - 1,)), {1: 2 * x - y, 2: -z}
    equations = Stratum(basis=(2 * x - y - x**2, z + x**4 - x, x**5 - x - 1))
    assert reflected(points, involution) == decomposition.canonical(equations)
