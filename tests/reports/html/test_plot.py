import pytest

from commutant.reports.html.plot import ticks


@pytest.mark.parametrize("values", [[0], [-6], [1e-12, 2e-12], [-3e40, 5], [0.1, 0.3]])
def test_ticks_are_few_and_enclose_the_values(values):
    marks = ticks(values)
    assert marks[0] <= min(values) and max(values) <= marks[-1] and 2 <= len(marks) <= 8
