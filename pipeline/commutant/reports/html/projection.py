"""Which points of a result can be drawn in a plane, and where."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from commutant.formulas.numerical import ball
from commutant.formulas.parser import parse
from commutant.results.census import census
from commutant.results.records import Component, Run
from commutant.writing.prose import counted

Values = dict[str, complex | None]

LARGEST = 1e100
CANDIDATE_AXES = 6
"""The axes are chosen among this many parameters, the first ones."""


@dataclass(frozen=True)
class Dot:
    component: int
    x: float
    y: float


@dataclass(frozen=True)
class Projection:
    """With a single axis, y is the imaginary part. `omitted` names all that has no dot."""

    axes: tuple[str, ...]
    dots: list[Dot]
    omitted: list[str]

    @property
    def is_line(self) -> bool:
        return len(self.axes) == 1 and not any(dot.y for dot in self.dots)


def project(result: Run) -> Projection:
    """Onto the first two parameters that show the most points and, if they can, vary."""
    names, components = result.parameters[:CANDIDATE_AXES], result.components or ()
    points = [
        (index, values)
        for index, component in enumerate(components)
        if not component.dimension
        for values in _conjugates(component, names)
    ]

    def faults(axes: Sequence[str]) -> tuple[int, int]:
        left_out = sum(_obstacle(values, axes) is not None for _, values in points)
        return left_out, sum(len({values[name] for _, values in points}) == 1 for name in axes)

    axes = min(itertools.combinations(names, min(len(names), 2)), key=faults)
    dots, obstacles = [], Counter[str]()
    for index, values in points:
        if obstacle := _obstacle(values, axes):
            obstacles[obstacle] += 1
        elif axes:
            x, *y = (values[name] or 0j for name in axes)
            dots.append(Dot(index, x.real, y[0].real if y else x.imag))
    omitted = [census([component for component in components if component.dimension], result)]
    omitted += [f"{counted(count, 'point')} with {why}" for why, count in obstacles.items()]
    return Projection(axes, dots, list(filter(None, omitted)))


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


def value(text: str) -> complex | None:
    """The number that a formula stands for, if it has no unknown and is not enormous.

    >>> value("-15/2"), value("sqrt(4)*I"), value("3*g2")
    ((-7.5+0j), 2j, None)
    """
    number = complex(text) if text.lstrip("-").isdigit() else complex(ball(parse(text), {}))
    return number if abs(number) < LARGEST else None
