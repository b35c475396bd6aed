"""What results say: the same in every format, and nothing beyond what was computed."""

import pytest

import commutant
from commutant.reports.html import case_page
from commutant.reports.tex import table_file
from commutant.results import claims
from commutant.results.families import families
from commutant.workflow.conjecture import judge
from support import says

pytestmark = pytest.mark.shared_cache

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
            {"ansatz": "((D^2 + x^3)^2 + 10^8*(10^8 + 1)*x)^2 + a*x", "level": 4},
            ["searched up to order 28", "leave rank 2 possible", "past the limits"],
        ),
        ({"ansatz": "D^2 + a*b/x^2", "level": 3}, ["for general"]),
        (
            {"family": "elliptic", "n": 4, "level": 5},
            ["for general constants", "only there", "(degenerate)"],
        ),
        ({"ansatz": "D^2 + a*wp(x,3,1)", "level": 3}, ["with degenerate functions"]),
        (
            {"ansatz": "D^2 + a*eta'", "field": JACOBI, "level": 3},
            ["no operator for general constants", "Not covered", "commutant run"],
        ),
        (
            {"ansatz": "(D^2 + x^3)^2 + a*x", "level": 6, "curve": True},
            ["rank 2", "Spectral curve"],
        ),
        ({"ansatz": "D^2 + a/x^2 + c", "where": "c^3 = 2", "level": 3}, ["where", "1 point"]),
    ],
    ids=range(8),
)
@pytest.mark.slow
def test_every_format_makes_the_same_claims(tmp_path, case, phrases):
    result = commutant.run(**case, out=tmp_path / "out")
    record, page = result._shown, case_page(result._shown)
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
    assert all(caveat in text for text in [*texts, table_file(result._shown)])
    assert says(case_page(result._shown), caveat)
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
    assert "G1^2 = L^3" in cli("run", "rational", 2, 3, "--curve").out


@pytest.mark.parametrize(("g2", "g3", "is_singular"), [(3, 1, True), (0, 0, True), (3, 2, False)])
def test_a_typed_curve_can_be_singular(g2, g3, is_singular):
    result = commutant.run(ansatz=f"D^2 + a*wp(x, {g2}, {g3})", level=3)
    assert [component.degenerate for component in result.components] == [is_singular]
    assert judge(result._record).verdict == "holds"
    assert "holds" in commutant.verify(result)
