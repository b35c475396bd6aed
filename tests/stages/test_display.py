import contextlib

import pytest

import commutant
from commutant.coefficients.field import DifferentialField
from commutant.stages import display


def test_one_centralizer_builds_the_field_of_its_text_and_that_of_its_answer(monkeypatch):
    built, original = [], DifferentialField.__init__

    def counted(self, *arguments, typed=False, **options):
        built.append(typed)
        original(self, *arguments, typed=typed, **options)

    monkeypatch.setattr(DifferentialField, "__init__", counted)
    found = commutant.centralizer("D^2 + 17*tanh(x)^2 + k", cache=False)
    assert "Exponents" in str(found) and built == [True, False]


@pytest.mark.parametrize(
    "words",
    [
        ["centralizer", "-D^2 + 6*wp(x, 4, 0)", "--spectrum", "--out", "out"],
        ["run", "--ansatz", "D^2 + a*wp(x) + b*wp(x - c)", "--level", 3],
        ["conjecture", "w.toml"],
    ],
    ids=lambda words: words[0],
)
@pytest.mark.slow
def test_printing_again_does_no_algebra(cli, monkeypatch, tmp_path, words):
    (tmp_path / "w.toml").write_text('case = [{ansatz = "D^2 - 2/(x + a)^2", level = 3}]')
    first = cli(*words)
    for name in ("shortest", "poles", "points_of", "factored_equation", "edge_value"):
        monkeypatch.setattr(display, name, None)
    assert cli(*words)[:2] == (0, first.out)
    with contextlib.suppress(TypeError):
        assert cli(*words, "--no-cache").status != 0
