import re

import pytest

import commutant
from commutant.results import claims
from commutant.stages.counts import points_in_all

pytestmark = pytest.mark.shared_cache


@pytest.mark.slow
@pytest.mark.parametrize(("n", "level"), [(3, 4), (4, 5), (5, 7), (4, 7)])
def test_points_are_counted_by_curve(n, level):
    """Each count is that of a run on one such curve."""
    result = commutant.run("elliptic", n, level)
    curves = {
        "general constants": (5, 7),
        "g2 = 0:": (0, 1),
        "g3 = 0:": (1, 0),
        "g2 = 0, g3 = 0 (degenerate):": (0, 0),
    }
    for line in map(str, claims.findings(result._shown)):
        (mark,) = [m for m in curves if f"here {m}" in line or f"for {m}" in line]
        ansatz = str(result.ansatz).replace("(x)", "(x, {}, {})".format(*curves[mark]))
        there = commutant.run(ansatz=ansatz, level=level, until="solve").components
        assert int(re.search(r"(\d+) point", line)[1]) == sum(c.degree for c in there), line


def test_the_headline_is_about_a_general_curve():
    assert "Level 7: 10 points of 3 types for general constants." in str(
        commutant.run("elliptic", 5, 7)
    )


def test_conjugates_on_different_curves_are_not_added():
    text = str(commutant.run(ansatz="D^2 + a*wp(x) + (g2^3 - g3^2)*wp(x)^2", level=3))
    assert "Where g2^3 - g3^2 = 0: 1 point." in text and "2 points" not in text


def test_points_that_meet_on_a_special_curve_count_once():
    """At g2 = 0 the two roots of b² = g2 are one."""
    ansatz = "D^2 + (a - 2)*wp(x) + (b^2 - g2)*wp(x)^2"
    result = commutant.run(ansatz=ansatz, level=3)._record
    (general,) = result.components
    cusp = general.replace(point={"a": "0", "b": "0", "g2": "0", "g3": "g3"}, field=None, degree=1)
    assert points_in_all(cusp, [general], result) == 1
