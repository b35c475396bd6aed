"""The HTML pages, read as text."""

import re
from functools import cache

import pytest
import sympy

import commutant
from commutant.records.sweeps import Sweep
from commutant.reports.html import case_page, sweep_page
from commutant.reports.html.projection import project
from commutant.stages.display import of_sweep
from commutant.workflow.conjecture import judge, witness
from support import read, says

HOSTILE = "</script><img src=x onerror=alert(1)>"


def drawn(sweep):
    return sweep_page(sweep, of_sweep(sweep))


@cache
def built_in(family, n, level):
    return commutant.run(family, n, level, cache=False)._shown


def typed(ansatz, level, field=None):
    return commutant.run(ansatz=ansatz, level=level, field=field, cache=False)._shown


def test_a_page_has_every_family_point_and_basis():
    page = case_page(built_in("rational", 3, 7))
    assert page.count("<tr data-family") == 3
    assert page.count('class="component"') == 5
    dots = re.findall(r'<circle [^>]*color="(.*?)" data-family="(\d)"', page)
    assert [family for _, family in dots] == list("11223")
    assert len(set(dots)) == len({colour for colour, _ in dots}) == 3
    assert "<title>Gaps: 1, 2, 4, 5, 8, 11</title>" in page
    assert says(page, "G2 − G12 = 0")
    assert not says(page, "Not plotted")
    assert not says(page, "INCOMPLETE")


def test_a_page_is_reproducible_and_refers_to_nothing_outside():
    page = case_page(built_in("rational", 3, 7))
    assert page == case_page(built_in("rational", 3, 7))
    assert "<!--" not in page
    assert not re.search(r"https?:|url\(|@import|src=", page)
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'href="(.*?)"', page))


def test_a_long_table_is_folded_and_loses_no_row():
    result = built_in("rational", 7, 8)
    page = case_page(result)
    orders = {tuple(c.centralizer.orders) for c in result.components}
    assert page.count("<tr data-family") == len(orders)
    assert f"The other {len(orders) - 60} types" in page


def test_curves_exclusions_and_proofs_are_stated():
    page = case_page(built_in("elliptic", 4, 6))
    assert says(page, "arcs of curves")
    assert says(page, "rank 2, the whole centralizer")
    assert says(page, "Proof: the exponents at the poles of")
    assert says(page, "for general a2 where α2 + 2a2 + 15 = 0")
    assert says(page, "(−20, −20, 0) except where g2 = 0")
    assert says(page, "flag of constants: c2 = [11g2 2]")


def test_curves_are_drawn_as_curves():
    result = built_in("rational", 4, 6)
    projection = project(result)
    assert {index for index, _ in projection.lines} == {0, 1} and not projection.omitted
    for index, line in projection.lines:
        equations = [read(e) for e in result.components[index].equations]
        (own,) = sympy.groebner(equations, *sympy.symbols("a4 a3 a2"), order="lex").exprs[-1:]
        values = [own.subs(dict(zip(projection.axes, point, strict=True))) for point in line[::50]]
        assert all(abs(value) < 1e-6 for value in values)


def test_families_on_a_singular_curve_stand_apart():
    result = built_in("elliptic", 5, 6)
    page = case_page(result)
    singular = sum(component.degenerate for component in result.components)
    assert page.count('class="dot singular"') == singular > 0
    assert page.count("<table>") == 4
    assert says(page, "Where g2 = 0, g3 = 0 (degenerate)")


@pytest.mark.parametrize(
    ("ansatz", "level", "places", "words"),
    [
        ("D^2 - 2/x^2", 3, [], "no parameters"),
        ("D^2 - 3/x^2", 3, [], "Level 3: no operator."),
        ("D^2 + a/x^2", 5, [(-6, 0)], "1 point, coloured"),
        ("D^2 + sqrt(2)*a/x^2", 3, [(-1.414, 0)], "(−2)"),
        ("D^2 + (a^2 - 1)/x^2", 3, [(0, -1), (0, 1)], "Re a"),
        ("D^2 - a^2/x^2", 3, [(-1.414, 0), (1.414, 0)], "a ≈ 1.41421356237"),
        ("D^2 - 2/(x + a)^2 + b", 3, [], "Not plotted: 1 surface."),
        ("D^2 + a*g2*wp(x)", 3, [], "1 point with a coordinate that depends on the constants"),
        (
            "D^3 + a*wp(x,0,1)*D + b^2*wp_prime(x,0,1)",
            4,
            [(-6, 0)],
            "4 points with a coordinate that is not real",
        ),
    ],
)
def test_what_is_plotted_and_what_is_not(ansatz, level, places, words):
    result = typed(ansatz, level)
    assert [(round(dot.x, 3), round(dot.y, 3)) for dot in project(result).dots] == places
    page = case_page(result)
    assert page.count("<circle") == len(places)
    assert says(page, words)


def axes(points):
    result = built_in("rational", 2, 3)
    components = tuple(result.components[0].replace(point=point) for point in points)
    return project(result.replace(parameters=("a", "b", "c"), components=components)).axes


def test_the_axes_avoid_a_coordinate_that_depends_on_the_curve():
    assert axes([{"a": "3*g2", "b": "1/2", "c": "-4"}]) == ("b", "c")


def test_the_axes_avoid_a_coordinate_that_does_not_vary():
    points = [{"a": "1", "b": "0", "c": "2"}, {"a": "3", "b": "0", "c": "4"}]
    assert axes(points) == ("a", "c")


def test_the_curve_of_a_typed_ansatz_is_stated():
    assert says(case_page(typed("D^2 + a*eta", 3, "eta'^2 = eta^3 + 1")), "−η(x)3 − 1 = 0")
    assert says(case_page(typed("D^2 + a*wp(x, 0, 1)", 3)), "g2 = 0 and g3 = 1")


def test_a_spectral_curve_is_shown_if_there_is_one():
    page = case_page(commutant.run("rational", 2, 3, curve=True)._shown)
    assert says(page, "Spectral curve, of arithmetic genus 1: G12 = L3")


def test_incomplete_and_unfinished_results_say_so():
    result = built_in("rational", 3, 7).replace(complete=False)
    assert says(case_page(result), "INCOMPLETE")
    failed = case_page(result.replace(components=None, error="time ran out"))
    assert says(failed, "Not finished: time ran out")
    stopped = commutant.run("rational", 3, 7, until="solve", cache=False)._shown
    assert says(case_page(stopped), "Stopped after the stage solve")


def with_witness(result):
    if (verdict := judge(result)).verdict != "fails":
        return verdict
    found = (component := result.components[0]).centralizer
    return verdict.replace(witness=witness(component, found.operator, found.orders, result))


def test_a_sweep_shows_each_verdict_in_its_cell():
    finite = built_in("rational", 3, 7)
    results = [
        finite,
        finite.replace(level=8, components=()),
        finite.replace(level=10, complete=False),
        finite.replace(level=11, complete=False, components=None, error="time ran out"),
        finite.replace(n=4, level=8),
        typed("D^2 - 2/(x + a)^2", 3),
        typed("D^2 + a/x^2", 3),
    ]
    page = drawn(Sweep(1, tuple(map(with_witness, results))))
    rows = re.findall(r'<tr><th scope="row">.*?</tr>', page, re.DOTALL)
    cells = [[re.findall(r"verdict (\w+)", td) for td in row.split("<td>")[1:]] for row in rows]
    assert cells == [
        [["holds"], ["empty"], ["unfinished"], ["unfinished"]],
        [[], ["fails"], [], []],
        [["fails", "holds"]],
    ]
    for words in (
        "no verdict on 2 cases",
        "time ran out",
        "for general a this",
        "not coprime, but",
    ):
        assert says(page, words)
    assert all(page.count(f'id="{name}"') == 1 for name in re.findall(r'href="#(.*?)"', page))


def test_names_and_messages_stay_text():
    result = built_in("rational", 3, 7).replace(family=HOSTILE)
    failed = result.replace(complete=False, components=None, error=HOSTILE)
    sweep = Sweep(1, (judge(result), judge(failed)))
    for page in (case_page(result), case_page(failed), drawn(sweep)):
        assert "<img" not in page
        assert says(page, HOSTILE)


def test_runs_and_sweeps_write_their_pages(tmp_path):
    result = commutant.run("rational", 2, 3, cache=False, out=tmp_path)
    sweep = commutant.conjecture("rational", 2, "3..5", cache=False, out=tmp_path)
    assert {path.name: path.read_text("utf-8") for path in tmp_path.glob("*.html")} == {
        "rational_2_3.html": case_page(result._shown),
        "rational_2-2_3-5_conjecture.html": drawn(sweep._record),
    }


def test_a_large_page_keeps_its_points_its_variable_and_its_caveats(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("commutant.results.claims.MOST_BASES", 0)
    family = ("--ansatz", "D^3 + a/t^2*D + b/t^3", "--variable", "t")
    assert cli("run", *family, "--level", 4, "--out", "a").status == 0
    (page,) = (path.read_text() for path in (tmp_path / "a").glob("*.html"))
    (report,) = (path.read_text() for path in (tmp_path / "a").glob("*_report.md"))
    assert page.count('class="component"') == report.count("G1 = ") == 3
    assert page.count("See the report.") == 3
    assert "<mi>t</mi>" in page
    assert "<mi>x</mi>" not in page
    assert says(case_page(built_in("rational", 4, 6)), "Level 6, orders 6: rank 2")


def test_a_dot_names_its_point():
    assert "<title>(−18, 48): F1, orders (7, 8)</title>" in case_page(built_in("rational", 3, 7))
