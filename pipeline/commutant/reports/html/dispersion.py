"""The quasi-momentum in each band, drawn from the monodromy in floating point."""

import cmath
import itertools
import math
from collections.abc import Sequence

from flint import acb, ctx
from markupsafe import Markup

from commutant.formulas.numerical import value
from commutant.formulas.periods import Functions, numbers_of
from commutant.records.centralizers import Answer
from commutant.records.display import Display
from commutant.reports.html.bands import real_edges
from commutant.reports.html.plot import graphs

STEPS, POINTS = 240, 24
"""Of the integration over one period; of the drawing of one band."""


def dispersion(answer: Answer, display: Display) -> Markup | None:
    """|k| against L, for a·D² + u with a real a and a real period."""
    found = answer.centralizer
    if not (ends := real_edges(found, display)) or found.operator[1] != "0":
        return None
    if not (leading := value(found.operator[2])) or leading.imag:
        return None
    with ctx.workprec(96):
        potential = Functions(found.operator[:1], numbers_of(answer.base_field.definitions))
        if not (period := potential.real_period()):
            return None
        samples = _samples(potential, period)
    length = float(period.real)
    beyond = max((ends[-1] - ends[0]) / 2, abs(leading) * (math.pi / length) ** 2)
    ends = [*ends, ends[-1] + beyond] if leading.real < 0 else [ends[0] - beyond, *ends]
    shares = [(1 - math.cos(math.pi * k / POINTS)) / 2 for k in range(POINTS + 1)]
    lines = []
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        values = [low + (high - low) * share for share in shares]
        traces = [_trace([(v - u) / leading for u in samples], length) for v in values]
        if not all(abs(t.imag) < 0.01 and abs(t) < 2.01 for t in traces):
            return None  # The potential is not real, or too steep for these steps.
        turns = (abs(cmath.acos(t.real / 2).real) / length for t in traces)
        lines.append(list(zip(values, turns, strict=True)))
    return graphs(lines, "The dispersion relation", [])


def _samples(potential: Functions, period: acb) -> list[complex]:
    """Along the parallel to the real axis that keeps farthest from the poles."""

    def along(height: float, count: int) -> list[complex]:
        places = (period * acb((k + 0.01) / count, height) for k in range(count + 1))
        return [complex(potential(x)[0]) for x in places]

    height = min((0, 0.05, 0.1, 0.15, 0.25), key=lambda h: max(map(abs, along(h, 40))))
    return along(height, 2 * STEPS)


def _trace(factors: Sequence[complex], length: float) -> complex:
    """Of the monodromy of y″ = factor·y, by Runge and Kutta's method. It is 2·cos kT."""
    h, trace = length / STEPS, 0j
    for column, (y, z) in enumerate(itertools.permutations((1 + 0j, 0j))):
        for a, b, c in zip(factors[::2], factors[1::2], factors[2::2], strict=False):
            first = a * y
            second = b * (y + h * z / 2 + h * h * first / 8)
            third = c * (y + h * z + h * h * second / 2)
            y, z = (
                y + h * (z + h * (first + 2 * second) / 6),
                z + h * (first + 4 * second + third) / 6,
            )
        trace += (y, z)[column]
    return trace
