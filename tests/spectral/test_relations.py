import sympy

import commutant
from support import ideal, read


def test_the_burchnall_chaundy_ideal():
    """The generators are those that dalgebra gives."""
    curve = commutant.centralizer("D^3 + 6/cosh(x)^2*D").to_dict()["spectral_curve"]
    expected = [
        "G1**2 - G2*L + 8*L**2/3",
        "G1*G2 + 4*G1*L/3 - L**3 + 64*L/27",
        "G2**2 - 4*G2*L/3 - G1*L**2 + 64*G1/27 - 32*L**2/9",
    ]
    assert ideal(curve["ideal"], "G2 G1 L") == ideal(expected, "G2 G1 L")
    eliminated = sympy.groebner([read(e) for e in expected], *sympy.symbols("G2 G1 L"), order="lex")
    assert sympy.cancel(read(curve["plane"]) / eliminated.exprs[-1]).is_number
    assert curve["arithmetic_genus"] == 2
