import pytest

from commutant.formulas.generators import read_generator
from commutant.reading.inputs import Notation, read_operator


@pytest.mark.parametrize("ansatz", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "exp(x/(a + 1) + c) + cos(k*x)",
        "wp(x - c, 0, 1/g)",
        "sn(2*x - c, sqrt(1/(m + 1)))",
        "(x + 1)^(1/3) + sqrt(a/b) + c^(2/5)",
        "exp(sqrt(a)*x) + sqrt(wp(c))",
    ],
)
def test_a_generator_is_read_back_from_its_text(text, ansatz):
    generators = read_operator(f"D^2 + {text}", Notation(), ansatz=ansatz).field.tower.generators
    named = [generator for name, generator in generators.items() if name != "I"]
    assert len(named) > 1
    for generator in named:
        found = read_generator(generator.text)
        assert found.text == generator.text and found.scale == generator.scale
        assert found[:2] == generator[:2] and found.argument == generator.argument
