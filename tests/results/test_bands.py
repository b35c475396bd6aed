import pytest
import sympy

import commutant
from commutant.errors import CheckError
from support import altered, read

pytestmark = pytest.mark.shared_cache

LAME = "-D^2 + 6*wp(x, 4, 1)"


def curve(text):
    return commutant.centralizer(text, spectrum=True).spectral_curve


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("-D^2 + 2*wp(x, 4, 0)", "-1, 0, 1"),
        ("-D^2 + 2*wp(x, 8, 0)", "-sqrt(2), 0, sqrt(2)"),
        ("-D^2 + 2*wp(x, 4, 0) + sqrt(2)", "sqrt(2) - 1, sqrt(2), sqrt(2) + 1"),
        ("-D^2 + sn(x, 1/2)^2/2", "1/4, 1, 5/4"),
        ("-D^2 - 6*sech(x)^2", "0,"),
    ],
)
def test_the_edges_are_exact_and_rising(text, edges):
    assert curve(text)["band_edges"] == list(read(edges))


def test_lames_edges_of_two_gaps():
    """They are ±√(3g₂) and the 3eᵢ."""
    t = sympy.Symbol("t")
    roots = [3 * e for e in sympy.Poly(4 * t**3 - 4 * t - 1).nroots()]
    expected = sorted(map(float, [*roots, 12**0.5, -(12**0.5)]))
    assert list(map(float, curve(LAME)["band_edges"])) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["-D^2 + 2*wp(x, 0, 1)", "-D^2 + 2*wp(x, -4, 0)", "D^3 - 6/x^2*D"])
def test_there_are_none_if_some_are_not_real_or_at_order_3(text):
    assert "band_edges" not in curve(text)


def test_verify_checks_them():
    document = commutant.centralizer(LAME, spectrum=True).to_dict()
    commutant.verify(document)
    with pytest.raises(CheckError, match="band_edges"):
        commutant.verify(altered(document, "spectral_curve/band_edges/0", "-4"))


@pytest.mark.parametrize(("text", "first"), [(LAME, "130.0"), ("D^2 - 6*wp(x, 4, 1)", "0")])
def test_the_infinite_band_is_on_the_side_of_the_spectrum(tmp_path, text, first):
    commutant.centralizer(text, spectrum=True, out=tmp_path)
    _, *bands = next(tmp_path.glob("*.html")).read_text().split('<rect class="band" x="')
    assert len(bands) == 3 and bands[0].startswith(f'{first}"')


def test_run_gives_the_spectrum_of_each_component(cli):
    words = ["run", "--ansatz", "-Dt^2 + a*wp(t, 4, 0)", "--level", 3, "--spectrum"]
    assert "Band edges" in cli(*words).out
    result = commutant.load(cli(*words, "--json").out)
    assert result.components[0].centralizer.spectral_curve["band_edges"] == [-1, 0, 1]
    assert "holds" in commutant.verify(result)


def test_what_is_printed_is_reachable():
    found = commutant.centralizer("D^2 - 2*wp(x)", spectrum=True)
    slope = found.spectral_curve["logarithmic_derivative"]
    assert sympy.cancel(slope + found.right_factor[0]) == 0
    assert [pole["exponents"] for pole in found.poles] == [[-1, 2]]
