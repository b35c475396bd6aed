"""The curve's geometry, eigenfunctions, and the centralizer at special points."""

import pytest
import sympy

import commutant
from support import read


def curve(text):
    return commutant.centralizer(text, spectrum=True).spectral_curve


@pytest.mark.parametrize("g", [1, 2, 3, 6])
def test_lames_curve_is_smooth(g):
    found = curve(f"-D^2 + {g * (g + 1)}*wp(x)")
    assert (found["geometric_genus"], found["singular_points"]) == (g, [])
    assert sympy.expand(read("G1**2") - found["factored"] - found["plane"]) == 0


@pytest.mark.parametrize(
    ("text", "genus", "eigenvalues"),
    [
        ("D^2 - 6*wp(x,0,1)", 1, [0]),
        ("D^2 + 6*k^2*sech(k*x)^2", 0, ["k**2", "4*k**2"]),
        ("D^3 - 48/x^2*D + 48/x^3", 0, [0]),
        ("D^3 + 6/cosh(x)^2*D", 0, [None]),
        ("(D^2 + x^3 + h)^2 + 2*x", 1, []),
        ("(D^2 + x^3)^2 + 2*x", 0, [0]),
        ("(D^2 - 2*wp(x))^2", 1, []),
    ],
)
def test_genus_and_singular_points(text, genus, eigenvalues):
    found = commutant.centralizer(text, spectrum=True)
    points = found.spectral_curve["singular_points"]
    assert found.spectral_curve["geometric_genus"] == genus
    assert {point["L"] for point in points} == {read(e) for e in eigenvalues}
    assert genus + sum(p["delta"] for p in points) == found.spectral_curve["arithmetic_genus"]
    assert bool(found.right_factor) == (genus > 0 or found.rank > 1)
    assert commutant.verify(found).startswith("Proved")
