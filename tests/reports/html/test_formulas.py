import pytest

from commutant.reports.html.formulas import Typesetter
from support import bare


@pytest.mark.parametrize(
    ("coefficients", "expected"),
    [
        (["12/x**3", "-6/x**2", "0", "1"], "∂3−[6x2]∂+[12x3]"),
        (["-a + 1", "-a - 1", "-1"], "−∂2+(−a−1)∂−a+1"),
        (["-(a - 2)/(3*(x + 4))", "1"], "∂−[a−23(x+4)]"),
        (["5*sinh(2*x)/cosh(3*x)**4", "1"], "∂+[5sinh(2x)cosh4(3x)]"),
        (["7*a4_10*wp_prime(x)", "sqrt(2)*I"], "2i∂+7a4,10℘′(x)"),
        (["1/(" + " + ".join(map(str, range(12))) + ")"], "[10+1+2+3+4+5+6+7+8+9+10+11]"),
    ],
)
def test_operators_keep_their_signs_brackets_and_numbers(coefficients, expected):
    math = Typesetter()
    assert bare(math.shown(math.operator(coefficients))) == expected


def test_terms_that_differ_in_their_numbers_share_a_shape():
    math = Typesetter()
    before = len(math.shapes)
    assert bare(math.shown(math.formula("1.5e-07*I - 12*I"))) == "1.5e-07i−12i"
    assert len(math.shapes) == before + 1
