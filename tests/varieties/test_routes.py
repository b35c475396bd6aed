"""tests/data/level_varieties.json holds components found independently, by Singular's prime
decomposition and Taylor series modulo a prime: [dimension, orders, equations, conditions, degree].
"""

import json
import math

import pytest
import sympy

import commutant
from support import DATA, ROOT, ideal, read

REFERENCE = json.loads((DATA / "level_varieties.json").read_text())


def name(case):
    return f"{case['family']}-{case['n']}-{case['level']}"


def assert_matches(result, case):
    names = result.parameters + result.constants
    assert result.complete
    found = {tuple(ideal(c["equations"], names)): c for c in result.to_dict()["components"]}
    assert len(found) == len(result.components) == len(case["components"])
    for dimension, orders, equations, conditions, degree in case["components"]:
        component = found[tuple(ideal(equations, names))]
        assert (component["dimension"], component["centralizer"]["orders"]) == (dimension, orders)
        assert sorted(component["conditions"]) == sorted(conditions)
        assert component["degenerate"] == (len(conditions) == 2)
        assert degree in (None, component["degree"])


@pytest.mark.slow
@pytest.mark.parametrize("case", REFERENCE, ids=name)
def test_reference(case):
    coefficients = [*reversed(case["coefficients"]), "0", "1"]
    if case["family"].endswith("derivatives"):
        result = commutant.run(ansatz=coefficients, level=case["level"])
    else:
        result = commutant.run(case["family"], case["n"], case["level"])
    assert result.ansatz == commutant.Operator(coefficients)
    assert_matches(result, case)


@pytest.mark.slow
def test_the_open_questions():
    results = commutant.run_workflow(ROOT / "workflows" / "open-questions.toml")
    cases = {name(case): case for case in REFERENCE}
    assert len(results) == 3
    for result in results:
        assert_matches(result, cases[name(result.to_dict())])


def components(*case, **options):
    return commutant.run(*case, cache=False, **options).to_dict()["components"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        *(("rational", n, m) for n, m in [(2, 7), (3, 7), (4, 2), (4, 5), (4, 6)]),
        *(("hyperbolic", n, m) for n, m in [(3, 4), (3, 5), (3, 7), (4, 2), (4, 3), (5, 3)]),
        ("trigonometric", 4, 3),
        ("elliptic", 3, 5),
        ("elliptic", 4, 3),
        ("elliptic-monic", 3, 4),
    ],
    ids=str,
)
def test_the_two_methods_agree(case, tmp_path):
    literal = components(*case, method="paper", out=tmp_path / "paper")
    assert literal == components(*case, method="tuned", out=tmp_path / "tuned")
    matrices = {path.read_text() for path in tmp_path.glob("*/*_matrix.md")}
    assert len(matrices) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        *(("rational", n, m) for n in (2, 3, 4, 5) for m in range(1, 9) if m % n),
        *(("rational", 6, m) for m in (2, 3, 4, 5)),
        ("rational", 4, 10),
        *((family, 5, 4) for family in ("hyperbolic", "trigonometric", "elliptic-monic")),
        *((family, 6, 5) for family in ("hyperbolic", "trigonometric")),
        ("hyperbolic", 5, 9),
        *((family, *case) for family in ("hyperbolic", "elliptic") for case in ((4, 6), (6, 3))),
        ("hyperbolic", 6, 4),
    ],
    ids=str,
)
def test_the_closed_form_agrees_with_the_general_solvers(case):
    assert components(*case, until="solve") == components(*case, until="solve", solver="msolve")


@pytest.mark.parametrize(("n", "m"), [(3, 10), (5, 4), (5, 6)])
def test_closed_form_centralizers_agree_with_the_general_ones(n, m):
    general = components("rational", n, m, curve=True)
    for component in general:
        del component["centralizer"]["spectral_curve"]
    assert components("rational", n, m) == general


@pytest.mark.parametrize(
    ("n", "m", "count", "lists"),
    [(5, 7, 43, 17), (5, 12, 199, 60), (7, 8, 349, 100), (3, 40, 27, 14)],
)
def test_counts_in_the_rational_family(n, m, count, lists):
    orders = [tuple(c["centralizer"]["orders"]) for c in components("rational", n, m)]
    assert (len(orders), len(set(orders))) == (count, lists)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "m", "count"), [(4, 10, 3), (6, 4, 2), (6, 9, 3)])
def test_the_rational_family_when_the_gcd_is_not_1(n, m, count):
    g, found = math.gcd(n, m), components("rational", n, m)
    assert [c["dimension"] for c in found] == [g - 1] * count
    for centralizer in (component["centralizer"] for component in found):
        assert (centralizer["rank"], centralizer["complete"]) == (g, True)
        assert [entry["ranks"][0] for entry in centralizer["proof"]] == [g]


def test_irrational_points_have_a_field_and_decimal_values():
    component = commutant.run("hyperbolic", 5, 3).components[0]
    assert component.field["minimal_polynomial"] == read("alpha**2 - 5")
    values = [read(row["a4_0"]) for row in component.to_dict()["numerical"]]
    exact = [20 - 4 * sympy.sqrt(5), 20 + 4 * sympy.sqrt(5)]
    assert [float(v) for v in sorted(values)] == pytest.approx([float(v) for v in exact])


@pytest.mark.slow
def test_the_level_drops_just_on_the_curves_excluded():
    seen = 0
    for component in (
        commutant.run("elliptic", 4, 5).components + commutant.run("elliptic", 5, 6).components
    ):
        for g2, g3 in ((0, 1), (1, 0), (0, 0)):
            curve = {read("g2"): g2, read("g3"): g3}
            if (
                component.dimension
                or component.field
                or any(c.subs(curve) for c in component.conditions)
            ):
                continue
            point = {read(name): value.subs(curve) for name, value in component.point.items()}
            is_excluded = any(not any(e.subs(point) for e in part) for part in component.excluded)
            operator = component.centralizer.operator
            wp = {read("wp(x)"): read(f"wp(x, {g2}, {g3})")}
            special = [c.subs(curve).subs(wp) for c in operator.coefficients]
            level = commutant.centralizer(special).level
            assert (level < component.centralizer.level) == is_excluded
            seen += is_excluded
    assert seen
