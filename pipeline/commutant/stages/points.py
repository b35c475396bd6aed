"""What a sweep shows of a variety: its size, and the exponents and adjoint of each point."""

import math
from collections.abc import Sequence

from flint import fmpq

from commutant.coefficients.ansatz import Ansatz, read_ansatz
from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError
from commutant.formulas.parser import parse_once
from commutant.local import exponents
from commutant.records.base import Record, Texts
from commutant.records.families import Component, Problem, Variety
from commutant.stages.families import Descended
from commutant.stages.poles import poles
from commutant.stages.versions import stored_as
from commutant.varieties import pieces
from commutant.varieties.adjoints import adjoint_parameters
from commutant.varieties.components import describe_point
from commutant.varieties.families import FAMILIES, member

Row = tuple[list[int], list[int], list[int]]
"""The orders of a point, the `place` of its coordinates, and its exponents."""


class Points(Record, frozen=True):
    """Those that have the level, sorted, from so many `patterns`. One gives its adjoint too."""

    patterns: int
    rows: list[Row]


@stored_as("rational_points", version=1)
def rational_points(n: int, level: int, share: int, of: int) -> Points:
    """The rational family for coprime n and M, by the theorem in docs/mathematics.md."""
    patterns, rows = list(exponents.patterns(n, level, share=share, of=of)), []
    for pattern in patterns:
        adjoint = tuple([n - 1 - exponent for exponent in reversed(pattern)])
        if pattern <= adjoint and (orders := sorted(exponents.least_orders(pattern)))[0] == level:
            rows += [(orders, exponents.place(p), [*p]) for p in {pattern, adjoint}]
    return Points(len(patterns), sorted(rows))


def require_all(n: int, level: int, patterns: int) -> None:
    if patterns != exponents.pattern_count(n, level):
        raise CheckError("the patterns that were listed are not as many as the theorem says")


@stored_as("rational_variety", version=1)
def rational_variety(n: int, level: int, *shares: Points) -> Variety:
    """It has the key of `solve`, and so its version."""
    require_all(n, level, sum(share.patterns for share in shares))
    return variety_of(n, shares)


def variety_of(n: int, shares: Sequence[Points]) -> Variety:
    names, places = [f"a{j}" for j in range(2, n + 1)], (r[1] for s in shares for r in s.rows)
    points = ([fmpq(-value) for value in each[1::2]] for each in sorted(places))
    return Variety(True, tuple(describe_point(names, point) for point in points))


@stored_as("rational_outlines", version=1)
def rational_outlines(n: int, level: int) -> Variety:
    """For other n and M, each choice of patterns that has the level gives one component."""
    g = math.gcd(n, level)
    count = sum(exponents.has_level(choice, level // g) for choice in exponents.choices(n, level))
    return Variety(True, (pieces.outline(g - 1),) * count)


@stored_as("outlines", version=1)
def outlines(family: str, n: int, level: int, *shares: tuple[Descended, ...]) -> Variety:
    ansatz, pole = read_ansatz(member(family, n).ansatz), member(family, n).pole
    found = [each.piece(ansatz.ring) for share in shares for each in share]
    return Variety(True, tuple(pieces.outlines(ansatz, pole, found, math.gcd(n, level) == 1)))


class Facts(Record, frozen=True):
    """The exponents at each pole, and the place of the adjoint among the points, from 1."""

    exponents: tuple[Texts, ...]
    adjoint: int | None


@stored_as("facts_of_points", version=1)
def facts(text: OperatorText, problem: Problem, points: Sequence[Component]) -> tuple[Facts, ...]:
    ansatz, found = read_ansatz(text), []
    places = {tuple(each.point.values()): k for k, each in enumerate(points, start=1)}
    for component in points:
        operator = OperatorText(text.coefficients, problem.definitions_on(component))
        numbers = _numbers(component)
        roots = _at_pole(problem, numbers) or _at_poles(operator)
        if numbers:
            adjoint = places.get(_reflected(ansatz, numbers))
        else:
            adjoint = _reflected_in_field(ansatz, operator, component, points)
        found.append(Facts(roots, adjoint))
    return tuple(found)


def _numbers(component: Component) -> dict[str, fmpq]:
    """The coordinates, if all are rational."""
    is_rational = all(
        text.lstrip("-").replace("/", "", 1).isdecimal() for text in component.point.values()
    )
    return {name: fmpq(text) for name, text in component.point.items()} if is_rational else {}


def _at_pole(problem: Problem, numbers: dict[str, fmpq]) -> tuple[Texts, ...]:
    """Those of a built-in family, if they are integers that give rank 1."""
    if not numbers or problem.family not in FAMILIES:
        return ()
    lower = [numbers[name] * scale for name, scale in member(problem.family, problem.n).pole]
    roots = exponents.integer_exponents([*reversed(lower), fmpq(0)])
    return (tuple(map(str, roots)),) if roots else ()


def _at_poles(operator: OperatorText) -> tuple[Texts, ...]:
    """Each distinct list once. Nothing is said unless all lie in the field."""
    found = poles(operator)
    if not all(len(pole.exponents) == operator.order for pole in found):
        return ()
    ordinary = tuple(map(str, range(operator.order)))
    return tuple(dict.fromkeys(pole.exponents for pole in found)) or (ordinary,)


def _reflected(ansatz: Ansatz, numbers: dict[str, fmpq]) -> Texts:
    if (involution := adjoint_parameters(ansatz)) is None:
        return ()
    point = list(numbers.values())
    return tuple(str(involution[i](*point) if i in involution else v) for i, v in enumerate(point))


def _reflected_in_field(
    ansatz: Ansatz, operator: OperatorText, component: Component, points: Sequence[Component]
) -> int | None:
    """The first of the points, with its conjugates, whose equations the adjoint satisfies."""
    if (involution := adjoint_parameters(ansatz)) is None:
        return None
    field = operator.field(component.point.values(), root=operator.root())
    point = {name: field.element(parse_once(name)) for name in ansatz.ring.names()}
    image = point | {ansatz.ring.name(i): field.evaluate(p, point) for i, p in involution.items()}
    for k, other in enumerate(points, start=1):
        is_alike = (other.degree, other.conditions) == (component.degree, component.conditions)
        if is_alike and not any(
            field.evaluate(ansatz.polynomial(e), image) for e in other.equations
        ):
            return k
    return None
