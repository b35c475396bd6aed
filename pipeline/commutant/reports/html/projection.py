"""Which points of a result can be drawn in a plane, and where."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from flint import acb
from msgspec import Struct

from commutant.formulas.numerical import number, value
from commutant.formulas.parser import parse
from commutant.records.display import ShownRun
from commutant.records.families import Component
from commutant.reports.html.curves import Line, branches, grid, real_roots
from commutant.results.census import census
from commutant.writing.prose import counted

Values = dict[str, complex | None]

CANDIDATE_AXES = 6
"""The axes are chosen among this many parameters, the first ones."""


class Dot(Struct, frozen=True):
    component: int
    x: float
    y: float


class Projection(Struct, frozen=True):
    """With a single axis, y is the imaginary part. `omitted` names all that has no dot."""

    axes: tuple[str, ...]
    dots: list[Dot]
    omitted: list[str]
    lines: list[tuple[int, Line]]
    """The real branches of curves, each with the position of its component."""

    @property
    def is_line(self) -> bool:
        return len(self.axes) == 1 and not any(dot.y for dot in self.dots)


def project(result: ShownRun) -> Projection:
    """Onto the first two parameters that show the most points and, if they can, vary."""
    names, components = result.parameters[:CANDIDATE_AXES], result.components or ()
    points = [
        (index, values)
        for index, component in enumerate(components)
        if not component.dimension
        for values in _conjugates(component, names)
    ]

    curves = {i: _samples(c, result, names) for i, c in enumerate(components) if c.dimension == 1}
    seen = [values for _, values in points]
    seen += (values for samples in curves.values() for row in samples[::40] for values in row)

    def faults(axes: Sequence[str]) -> tuple[int, int]:
        left_out = sum(_obstacle(values, axes) is not None for values in seen)
        return left_out, sum(len({values[name] for values in seen}) == 1 for name in axes)

    axes = min(itertools.combinations(names, min(len(names), 2)), key=faults)
    dots, obstacles = [], Counter[str]()
    for index, values in points:
        if obstacle := _obstacle(values, axes):
            obstacles[obstacle] += 1
        elif axes:
            x, *y = (values[name] or 0j for name in axes)
            dots.append(Dot(index, x.real, y[0].real if y else x.imag))
    lines = [
        (index, line)
        for index, samples in curves.items()
        for line in branches(_places(row, axes) for row in samples)
        if line[0] != line[-1]
    ]
    drawn = {index for index, _ in lines}
    undrawn = (c for i, c in enumerate(components) if c.dimension and i not in drawn)
    omitted = [census(undrawn, result)]
    omitted += [f"{counted(count, 'point')} with {why}" for why, count in obstacles.items()]
    return Projection(axes, dots, list(filter(None, omitted)), lines)


def _samples(curve: Component, result: ShownRun, names: Sequence[str]) -> list[list[Values]]:
    """Its real points at each value of the free parameter, around those where the level drops."""
    (free,) = curve.free(result.parameters)
    trees = {name: parse(curve.point[name]) for name in names}
    equations = (equation for part in curve.excluded for equation in part)
    own = (parse(e) for e in equations if re.findall(r"[A-Za-z]\w*", e) == [free])
    marks = [root for equation in own for root in real_roots(equation, free, {})]
    field, samples = curve.field, []
    minimal = parse(field.minimal_polynomial) if field else None
    for t in grid([*marks, *([-10, 10] if len(marks) < 2 else [])], margin=0.3):
        places = [{free: acb(t)}]
        if field and minimal:
            roots = real_roots(minimal, field.generator, places[0])
            places = [places[0] | {field.generator: acb(root)} for root in roots]
        samples.append([{n: number(tree, place) for n, tree in trees.items()} for place in places])
    return samples


def _places(row: Sequence[Values], axes: Sequence[str]) -> Line:
    real = ([values[name] or 0j for name in axes] for values in row if not _obstacle(values, axes))
    return [(x.real, y[0].real if y else 0.0) for x, *y in real]


def _conjugates(component: Component, names: Sequence[str]) -> Iterator[Values]:
    for decimals in component.numerical or [{}] * component.degree:
        yield {name: value(decimals.get(name, component.point[name])) for name in names}


def _obstacle(values: Values, axes: Sequence[str]) -> str | None:
    for name in axes:
        if (number := values[name]) is None:
            return "a coordinate that depends on the constants or has no decimal value"
        if len(axes) > 1 and abs(number.imag) > 1e-12 * abs(number):
            return "a coordinate that is not real"
    return None
