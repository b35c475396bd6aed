import commutant
from commutant.reports.html import operator_page
from support import says


def test_the_page_of_an_operator(cli, tmp_path):
    done = cli("centralizer", "D^2 + 6*sech(x)^2", "--spectrum", "--out", "o")
    (page,), (saved,) = (list((tmp_path / "o").glob(f"*.{end}")) for end in ("html", "json"))
    assert page.stem in done.err and commutant.verify(saved).startswith("Proved")
    page = page.read_text()
    assert all(says(page, words) for words in ("Exponents where", "Eigenfunction", "of order 0"))
    assert page.count("<circle") == 2 and "Gaps: 1, 3" in page
    trivial = operator_page(commutant.centralizer("D^2 + a*x")._for_page())
    assert says(trivial, "Proof: the coefficients grow") and says(trivial, "no free constant")
