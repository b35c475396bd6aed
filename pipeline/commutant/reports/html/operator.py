"""The page of one operator."""

from collections.abc import Iterator

from flint import acb
from markupsafe import Markup

from commutant.formulas.numerical import ball, value
from commutant.formulas.parser import parse
from commutant.records.centralizers import Answer, SpectralCurve
from commutant.records.display import ShownAnswer
from commutant.records.variable import in_x
from commutant.reports.html.bands import bands
from commutant.reports.html.curves import branches, grid, real_roots
from commutant.reports.html.dispersion import dispersion
from commutant.reports.html.plot import graphs
from commutant.reports.html.rendering import render
from commutant.reports.html.semigroups import semigroup

REACH = 4
"""The coefficients are drawn from −4 to 4."""


def operator_page(answer: ShownAnswer) -> str:
    """Its verdict, poles, orders and basis; and where no constant is free, two drawings."""
    found, base_field = answer.centralizer, answer.base_field
    n = len(found.operator) - 1
    end = (max(found.orders, default=n) // n + 1) * n
    is_definite = not (base_field.constants or base_field.definitions.tower)
    curve, turns = found.spectral_curve, answer.display.turns
    return render(
        "operator.html",
        answer=answer,
        n=n,
        semigroup=semigroup(n, found.orders, end, [found]),
        row_end=end,
        bands=bands(found, answer.display),
        dispersion=dispersion(in_x(Answer(base_field, found)), answer.display),
        curve=_real_curve(curve, turns) if curve and turns else None,
        coefficients=list(_coefficients(in_x(Answer(base_field, found)))) if is_definite else [],
    )


def _real_curve(curve: SpectralCurve, turning: str) -> Markup | None:
    """Around the values of L where it turns or is singular."""
    plane, marks = parse(curve.plane), list[tuple[float, float]]()
    for point in curve.singular_points or ():
        for eigenvalue in real_roots(parse(point.equations[0]), "L", {}):
            roots = real_roots(parse(point.equations[1]), "G1", {"L": acb(eigenvalue)})
            marks += [(eigenvalue, root) for root in roots]
    turns = real_roots(parse(turning), "L", {})
    samples = grid([*turns, *(eigenvalue for eigenvalue, _ in marks)], margin=0.05)
    lines = branches(
        [(t, root) for root in real_roots(plane, "G1", {"L": acb(t)})] for t in samples
    )
    return graphs(lines, "The real spectral curve", marks) if lines else None


def _coefficients(answer: Answer) -> Iterator[tuple[int, Markup]]:
    """Each coefficient that varies and has real values, with the order that it stands at."""
    values = {"pi": acb.pi()}
    if invariants := answer.base_field.invariants:
        values |= {name: acb(value(text) or 0) for name, text in invariants.fields().items()}
    for order, text in reversed(list(enumerate(answer.centralizer.operator))):
        tree, steps = parse(text), [REACH * (k + 0.37) / 150 for k in range(-150, 150)]
        heights = [complex(ball(tree, values | {"x": acb(t)})) for t in steps if tree.has("x")]
        real = sorted(z.real for z in heights if abs(z.imag) <= 1e-9 * abs(z) < 1e90)
        if len(real) < 10:
            continue
        low, high = _window(heights, real)
        points = (
            [(t, z.real)] * (abs(z.imag) <= 1e-9 * abs(z) and low <= z.real <= high)
            for t, z in zip(steps, heights, strict=True)
        )
        yield order, graphs(branches(points), "A coefficient", [])


def _window(heights: list[complex], real: list[float]) -> tuple[float, float]:
    """Poles leave the picture. A pole is a peak that falls to half within one step."""
    low, middle, high = (real[len(real) * k // 4] for k in (1, 2, 3))
    sizes = [abs(z - middle) for z in heights]
    k = max(range(1, len(sizes) - 1), key=sizes.__getitem__)
    if sizes[k] <= 2 * min(sizes[k - 1], sizes[k + 1]):
        return real[0], real[-1]
    return low - 1.5 * (high - low), high + 1.5 * (high - low)
