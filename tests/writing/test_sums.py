"""What is shown is the sum that was typed, and is equal to what is stored."""

import pytest

import commutant
from commutant.errors import CheckError
from commutant.forms import sums
from commutant.formulas.definitions import Definitions


def echo(answer):
    return next(line for line in str(answer).splitlines() if "L = " in line).partition("L = ")[2]


@pytest.mark.parametrize(
    "text",
    [
        "D^2 - 2/x^2 - 2/(x - 1)^2 - a/(x^2 + 1)",
        "D^2 + x^2 + 1/(x - 3)^3 + 5/(x - 3)",
        "Dz^2 - 2/z^2 - 2/(z - x)^2",
        "D^2 - 2*wp(x) - 6*wp(x - c)",
        "D^2 - 2*wp(x) + a*wp(2*x)",
        "D^2 + 6/cosh(x)^2 - 2/sinh(x)^2",
        "D^2 + a/sin(x)^2 + b/cos(x - c)^2",
        "D^2 + a*sn(x, k)^2 + b*sn(x + c, k)^2",
        "D^2 + a*sn(x, k)^2 + b*ns(x, k)^2 + c*cd(x, k)^2 + d*dc(x, k)^2",
    ],
)
def test_an_operator_is_echoed_as_typed(text):
    found = commutant.centralizer(text, max_order=1)
    assert commutant.Operator(echo(found)) == commutant.Operator(text)
    assert len(echo(found)) <= len(text)
    assert str(commutant.load(found.to_json())) == str(found)


@pytest.mark.parametrize(
    "text",
    [
        "D^2 + a/x^2 + b/(x - c)^2",
        "Dt^2 + a*wp(t) + b*wp(t + c)",
        "D^2 + a/cosh(x)^2 + b/sinh(x - c)^2",
        "D^2 + a/sin(x)^2 + b/sin(x - c)^2",
        "D^2 + a/x^2 + b/(x - sqrt(c))^2",
    ],
)
def test_a_family_is_echoed_as_typed(text):
    assert echo(commutant.run(ansatz=text, level=1, until="hierarchy")) == text


def test_a_shift_on_a_given_lattice_is_written_in_every_format(tmp_path):
    commutant.run(ansatz="D^2 + a*wp(x, 0, 1) + b*wp(x - c, 0, 1)", level=1, out=tmp_path)
    assert r"b \wp(x - c)" in next(tmp_path.glob("*.tex")).read_text()


def test_no_form_divides_by_a_new_constant():
    """Its partial fractions are shorter, but have no value at c = 0."""
    stored = ("(x**4 + 3*c*x**3 - 4*c**2*x**2 + 1)/(x*(x - c))",)
    assert sums.shortest(stored, Definitions()) == stored


def test_a_wrong_form_is_never_shown(monkeypatch):
    right = sums.partial_fractions
    monkeypatch.setattr(sums, "partial_fractions", lambda element: right(element * 2))
    with pytest.raises(CheckError):
        sums.shortest(("(2*x + 17)/(x*(x + 17))",), Definitions())
