"""Real branches of algebraic curves, in floating point, for drawings alone."""

import cmath
import itertools
from collections.abc import Iterable, Mapping, Sequence

from flint import acb, acb_poly

from commutant.formulas.numerical import ball
from commutant.formulas.tree import Node

Line = list[tuple[float, float]]

STEPS = 400


def grid(marks: Sequence[float], margin: float) -> list[float]:
    """Evenly spaced numbers from below the marks to above them."""
    low, high = min(marks, default=0), max(marks, default=0)
    beyond = (high - low) * margin or 1
    return [low - beyond + (high - low + 2 * beyond) * (k + 0.41) / STEPS for k in range(STEPS)]


def real_roots(polynomial: Node, name: str, values: Mapping[str, acb]) -> list[float]:
    """By rising size. There are none to give where they meet, or have no value."""
    try:
        roots = _in_powers(polynomial, name, values).roots(tol=1e-9, maxprec=400)
    except ValueError:
        return []
    numbers = (complex(root) for root in roots)
    return sorted(z.real for z in numbers if abs(z.imag) <= 1e-8 * (1 + abs(z)))


def _in_powers(node: Node, name: str, values: Mapping[str, acb]) -> acb_poly:
    """Coefficients lose their error bounds, which would hold the roots' accuracy back."""
    if not node.has(name):
        number = complex(ball(node, values))
        if not cmath.isfinite(number):
            raise ValueError("a coefficient has no value")
        return acb_poly([acb(number)])
    if node.kind == "name":
        return acb_poly([0, 1])
    first, *others = (_in_powers(child, name, values) for child in node.children)
    if node.kind == "power":
        others = [first] * (int(node.children[1].value) - 1)
    for other in others:
        first = first + other if node.kind == "sum" else first * other
    sign = -1 if node.kind == "negative" else 1
    return acb_poly([acb(complex(c) * sign) for c in first.coeffs()])


def branches(samples: Iterable[Line]) -> list[Line]:
    """Join the k-th points of successive samples, while their number stays the same.

    Where two more appear or vanish, the two closest of them are joined, as the curve turns there.
    """
    lines: list[Line] = []
    current: list[Line] = []
    for index, points in enumerate(samples):
        if len(points) != len(current):
            ends = [line[-1] for line in current]
            if index and abs(len(points) - len(ends)) == 2:
                more, fewer = sorted((points, ends), key=len, reverse=True)
                gaps = [abs(complex(*a) - complex(*b)) for a, b in itertools.pairwise(more)]
                k = gaps.index(min(gaps))
                lines.append(more[k : k + 2])
                lines += map(list, zip(more[:k] + more[k + 2 :], fewer, strict=True))
            lines += (current := [[] for _ in points])
        for line, point in zip(current, points, strict=True):
            line.append(point)
    return [line for line in lines if len(line) > 1]
