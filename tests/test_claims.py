"""What results say: the same in every format, and nothing beyond what was computed."""

import re
import shlex

import pytest

import commutant
from commutant import InputError, Operator
from commutant.reports.html import case_page
from commutant.reports.tex import table_file
from commutant.results import claims
from commutant.results.census import points_in_all
from commutant.results.families import families
from commutant.workflow.conjecture import judge
from support import read
from test_pages import says

JACOBI = "eta'^2 = (1 - eta^2)*(1 - m*eta^2)"


def formats(result, folder):
    """The text of each format but the page."""
    files = {ending: next(folder.glob(f"*{ending}")).read_text() for ending in ("t.md", ".tex")}
    return {
        "terminal": str(result),
        "notebook": result._repr_markdown_(),
        "exported notebook": result._repr_latex_(),
        **files,
    }


@pytest.mark.parametrize(
    ("case", "phrases"),
    [
        (
            {"family": "rational", "n": 4, "level": 6},
            ["2 curves", "rank 2", "for general", "except where"],
        ),
        (
            {"ansatz": "((D^2 + x^3)^2 + 72*x)^2 + a*x", "level": 4},
            ["searched up to order 28", "leave rank 2 possible"],
        ),
        ({"ansatz": "D^2 + a*b/x^2", "level": 3}, ["for general"]),
        (
            {"family": "elliptic", "n": 4, "level": 5},
            ["on a general curve", "only there", "On a singular curve, where"],
        ),
        ({"ansatz": "D^2 + a*wp(x,3,1)", "level": 3}, ["on a singular curve"]),
        (
            {"ansatz": "D^2 + a*eta'", "field": JACOBI, "level": 3},
            ["no operator on a general curve", "Not covered", "commutant run"],
        ),
        (
            {"ansatz": "(D^2 + x^3)^2 + a*x", "level": 6, "curve": True},
            ["rank 2", "Spectral curve"],
        ),
        ({"ansatz": "D^2 + a/x^2 + c", "where": "c^3 = 2", "level": 3}, ["where", "1 point"]),
    ],
    ids=range(8),
)
def test_every_format_makes_the_same_claims(tmp_path, case, phrases):
    result = commutant.run(**case, out=tmp_path / "out")
    record, page = result._record, case_page(result._record)
    sentences = [*claims.findings(record), *claims.of_families(families(record))]
    sentences += [r for component in record.components for r in claims.remarks(component, record)]
    words = [piece for sentence in sentences for piece in sentence.pieces if isinstance(piece, str)]
    for phrase in (*phrases, *words):
        assert says(page, phrase), phrase
        for name, text in formats(result, tmp_path / "out").items():
            assert phrase.strip() in text, (name, phrase)
    assert not says(page, "for any")


def test_a_bounded_search_is_a_caveat_on_its_whole_row_in_every_format(tmp_path):
    result = commutant.run("rational", 4, 6, out=tmp_path).to_dict()
    for component in result["components"]:
        component["centralizer"] |= {"complete": False, "searched_to": 18, "proof": []}
    result = commutant.load(result)
    caveat = "In F1: rank 2, searched up to order 18. This is not proved to be the whole"
    texts = [str(result), result._repr_markdown_(), result._repr_latex_()]
    assert all(caveat in text for text in [*texts, table_file(result._record)])
    assert says(case_page(result._record), caveat)
    found = result.components[0].centralizer
    for text in (found._repr_markdown_(), *map(found.format, ("text", "latex", "maple", "sage"))):
        assert "not proved to be the whole centralizer" in text


def test_a_notebook_shows_the_points():
    for text in (
        commutant.run("rational", 3, 7)._repr_markdown_(),
        commutant.run("rational", 3, 7)._repr_latex_(),
    ):
        assert r"\left(-48, 48\right)" in text and r"\#" not in text


def test_the_terminal_shows_the_curve(cli):
    assert "G1^2 - L^3 = 0" in cli("run", "rational", 2, 3, "--curve").out


@pytest.mark.parametrize(("n", "level"), [(3, 4), (4, 5), (5, 7), (4, 7)])
def test_points_are_counted_by_curve(n, level):
    """Each count is that of a run on one such curve."""
    result = commutant.run("elliptic", n, level)
    curves = {
        "general curve": (5, 7),
        "g2 = 0:": (0, 1),
        "g3 = 0:": (1, 0),
        "g2 = 0, g3 = 0:": (0, 0),
    }
    for line in map(str, claims.findings(result._record)):
        (mark,) = [m for m in curves if f"here {m}" in line or f"a {m}" in line]
        ansatz = str(result.ansatz).replace("(x)", "(x, {}, {})".format(*curves[mark]))
        there = commutant.run(ansatz=ansatz, level=level, until="solve").components
        assert int(re.search(r"(\d+) point", line)[1]) == sum(c.degree for c in there), line


def test_the_headline_is_about_a_general_curve():
    assert "Level 7: 10 points in 3 families on a general curve." in str(
        commutant.run("elliptic", 5, 7)
    )


def test_conjugates_on_different_curves_are_not_added():
    text = str(commutant.run(ansatz="D^2 + a*wp(x) + (g2^3 - g3^2)*wp(x)^2", level=3))
    assert "Where g2^3 - g3^2 = 0: 1 point." in text and "2 points" not in text


def test_points_that_meet_on_a_special_curve_count_once():
    """At g2 = 0 the two roots of b² = g2 are one."""
    ansatz = "D^2 + (a - 2)*wp(x) + (b^2 - g2)*wp(x)^2"
    result = commutant.run(ansatz=ansatz, level=3)._record
    (general,) = result.components
    cusp = general.replace(point={"a": "0", "b": "0", "g2": "0", "g3": "g3"}, field=None, degree=1)
    assert points_in_all(cusp, [general], result) == 1


@pytest.mark.parametrize(("g2", "g3", "is_singular"), [(3, 1, True), (0, 0, True), (3, 2, False)])
def test_a_typed_curve_can_be_singular(g2, g3, is_singular):
    result = commutant.run(ansatz=f"D^2 + a*wp(x, {g2}, {g3})", level=3)
    assert [component.degenerate for component in result.components] == [is_singular]
    assert judge(result._record).verdict == "holds"
    assert "holds" in commutant.verify(result)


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


def irrational():
    (component,) = commutant.run(ansatz="D^2 + a^2/x^2 + a", level=3).components
    return component.centralizer.operator


def test_an_operator_keeps_its_minimal_polynomial():
    operator = irrational()
    assert repr(operator) == "Operator('D^2 + alpha - 2/x^2', where='alpha^2 + 2 = 0')"
    again = eval(repr(operator))
    for value in (
        operator,
        again,
        Operator(operator),
        0 - (0 - operator),
        operator**1,
        0 * again + again,
    ):
        assert (value - "D^2 - 2/x^2") ** 2 == -2
    assert commutant.centralizer(operator + "(alpha^2 + 2)/x").orders == [3]
    with pytest.raises(InputError, match="different fields"):
        operator + Operator("alpha", where="alpha^2 = 3")


def test_an_ansatz_keeps_its_minimal_polynomial():
    result = commutant.run(ansatz=irrational() + "(b - alpha)/x", level=3)
    assert (result.parameters, result.components[0].point) == (["b"], {"b": read("alpha")})
    assert "alpha^2 + 2 = 0" in str(result) and "holds" in commutant.verify(result)
    assert commutant.verify(result.components[0].centralizer).startswith("Proved")


def test_an_ansatz_over_a_function_field():
    operator = commutant.run("rational", 4, 6).components[1].centralizer.operator
    result = commutant.run(ansatz=operator, level=6)
    assert (result.parameters, [c.conditions for c in result.components]) == ([], [[]])
    assert "holds" in commutant.verify(result)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("c^2 = 4", "not irreducible"),
        (["c^2 = 2", "d^2 = 8"], "not irreducible"),
        ("c^2 + 2*I*c = 1", "not irreducible"),
        ("c^2 = x", "between constants"),
        ("1 = 2", "name of its own"),
        (["c^2 = d", "d^2 = c + 1"], "each other"),
        ("c^99 = 2", "more than 64"),
    ],
)
def test_equations_that_define_no_field_are_refused(where, message):
    with pytest.raises(InputError, match=message):
        Operator("D^2 + c", where=where)
