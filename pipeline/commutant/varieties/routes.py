"""From the level matrix to the components of X_M that are not in X_{M−1}, by each route."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from importlib import import_module
from types import ModuleType

from flint import fmpq

from commutant import limits
from commutant.coefficients.ansatz import Ansatz
from commutant.errors import CheckError
from commutant.formulas.text import read_polynomial
from commutant.levels.descent import Start, descend, level_drops, undivided
from commutant.levels.matrix import LevelMatrix, level_variety
from commutant.local import exponents
from commutant.local.semigroups import next_order
from commutant.polynomials.ideals import Stratum, codimension
from commutant.polynomials.rings import Polynomial, monic
from commutant.records.base import Texts
from commutant.records.families import Component, Matrix, Variety
from commutant.varieties.adjoints import Involution, adjoint_parameters
from commutant.varieties.charts import Chart, at_pole
from commutant.varieties.components import describe, describe_point, equations_of
from commutant.varieties.coverage import covering_commands, uncovered
from commutant.varieties.decomposition import Decomposer, canonical, maximal
from commutant.varieties.families import Pole
from commutant.varieties.patterns import patterns_of
from commutant.varieties.pieces import Piece
from commutant.varieties.poles import Chosen, Poles

TRACKERS = ("homotopy", "bertini")
"""Optional solvers: modules with `solve` and `version`, as msolve is, and `require`."""

_Start = tuple[tuple[exponents.Exponents, ...], int]


def finite_solver(name: str) -> ModuleType:
    return import_module(f"commutant.solvers.{name}")


def by_minors(
    ansatz: Ansatz, matrix: LevelMatrix, minors: Sequence[Polynomial], solver: str
) -> Variety:
    """The paper's Level_Variety: decompose the ideal of all the maximal minors."""
    decompose, chart = _decomposer(ansatz, solver), Chart(matrix, ansatz.ring)
    strata = level_variety(matrix, [*ansatz.space, *minors], decompose)
    return Variety(decompose.complete, _components([(chart, s) for s in strata], ansatz))


def by_descent(
    ansatz: Ansatz, matrix: LevelMatrix, equations: Sequence[Polynomial], solver: str
) -> Variety:
    """Solve the equations at the pole, and descend from each solution."""
    decompose, chart = _decomposer(ansatz, solver), Chart(matrix, ansatz.ring)
    parts = decompose([*ansatz.space, *equations])
    starts = (start for part in parts for start in undivided(matrix, part))
    found = [(chart, stratum) for stratum in descend(matrix, starts, decompose)]
    return Variety(decompose.complete, _components(found, ansatz))


def at_poles(ansatz: Ansatz, matrix: LevelMatrix) -> list[tuple[Start, Chosen]]:
    """The choices of exponents at all the poles, each of which starts a descent of its own."""
    poles = Poles(ansatz, decompose := _decomposer(ansatz, "msolve"))
    return [case for part in decompose(ansatz.space) for case in poles.with_exponents(matrix, part)]


def by_poles(ansatz: Ansatz, matrix: LevelMatrix, share: Sequence[tuple[Start, Chosen]]) -> Variety:
    """Descend from a share of those, where the poles have no logarithm."""
    decompose, chart = _decomposer(ansatz, "msolve"), Chart(matrix, ansatz.ring)
    starts = Poles(ansatz, decompose).without_logarithms(share, matrix.level)
    found = [(chart, stratum) for stratum in descend(matrix, starts, decompose)]
    return Variety(decompose.complete, _components(found, ansatz))


def by_patterns(ansatz: Ansatz, matrix: LevelMatrix, pole: Pole, share: slice) -> list[Piece]:
    """Descend from a share of the operators at the pole that the closed form lists.

    Where the family holds the adjoints, one of each two gives the components of both.
    """
    decompose, found = _decomposer(ansatz, "msolve"), list[Piece]()
    space, patterns = decompose(ansatz.space), patterns_of(ansatz, pole)
    for choice, step in _halved(ansatz, matrix)[0][share]:
        chart, start = at_pole(choice, pole, matrix, ansatz.ring)
        strata = patterns.strata(choice, start, matrix, decompose) if patterns else None
        if strata is None:
            poles = Poles(ansatz, decompose)
            parts = (poles.starts(chart.matrix, part.within(start.values)) for part in space)
            strata = [s for starts in parts for s in descend(chart.matrix, starts, decompose, step)]
        found += (Piece(tuple(choice), stratum) for stratum in strata)
    return found


def of_pieces(ansatz: Ansatz, matrix: LevelMatrix, pole: Pole, pieces: Sequence[Piece]) -> Variety:
    """The components that they give, with their equations."""
    choices = {piece.choice for piece in pieces}
    charts = {choice: at_pole(choice, pole, matrix, ansatz.ring)[0] for choice in choices}
    found = [(charts[piece.choice], piece.stratum) for piece in pieces]
    return Variety(True, _components(found, ansatz, _halved(ansatz, matrix)[1]))


def _halved(ansatz: Ansatz, matrix: LevelMatrix) -> tuple[list[_Start], Involution | None]:
    """The starts that are needed, and the involution that gives the others."""
    n, m = ansatz.operator.order, matrix.level
    highest = {j % n: j for j in matrix.last_block()[1] if j % math.gcd(n, m)}
    starts, halved = _starts(n, m, tuple(highest.values()))
    involution = adjoint_parameters(ansatz) if len(halved) < len(starts) else None
    return halved if involution else starts, involution


@lru_cache(maxsize=1)
def _starts(n: int, m: int, others: tuple[int, ...]) -> tuple[list[_Start], list[_Start]]:
    """Patterns at the pole, each with a number that divides the order of every Bⱼ in G.

    If G has one of the `others`, which gcd(n, M) does not divide, then L has a further order. That
    leaves the patterns fewer shifts, as is proved under "Level varieties" in docs/mathematics.md.
    The second list has one of each two that are adjoint.
    """
    further = (exponents.choices(n, m, next_order(n, m, j)) for j in others)
    special = list(itertools.islice(itertools.chain.from_iterable(further), limits.PATTERNS + 1))
    special = special if len(special) <= limits.PATTERNS else []
    starts = [(choice, math.gcd(n, m) if special else 1) for choice in exponents.choices(n, m)]
    starts += ((choice, 1) for choice in sorted(set(special)))
    return starts, [start for start in starts if start[0] <= exponents.of_adjoint(start[0])]


def union(ansatz: Ansatz, shares: Sequence[Variety]) -> Variety:
    """The shares as one variety, in the order that a single task would have given."""
    found = {}
    for component in (component for share in shares for component in share.components):
        if ansatz.space:
            basis = (*map(ansatz.polynomial, component.equations), *ansatz.space)
            stratum = canonical(Stratum(basis=basis))
        else:
            equations = (read_polynomial(text, ansatz.ring) for text in component.equations)
            stratum = Stratum(basis=tuple(map(monic, equations)))
        found[str(stratum.basis)] = stratum, component
    ordered = maximal(stratum for stratum, _ in found.values())
    return Variety(True, tuple(found[str(stratum.basis)][1] for stratum in ordered))


def by_exponents(
    ansatz: Ansatz, matrix: LevelMatrix, equations: Sequence[Polynomial], pole: Pole
) -> Variety:
    """The rational family, which is its own pole. The closed form is checked by substitution."""
    n, level = ansatz.operator.order, matrix.level
    g = math.gcd(n, level)
    choices = [c for c in exponents.choices(n, level) if exponents.has_level(c, level // g)]
    if g > 1:
        found = [at_pole(choice, pole, matrix, ansatz.ring) for choice in choices]
        is_right = all(s.lies_in(chart.matrix.pure_equations()) for chart, s in found)
        components = _components(found, ansatz)
    else:
        patterns = sorted((pattern for (pattern,) in choices), key=exponents.place)
        points = [[*map(fmpq, exponents.coordinates(pattern))] for pattern in patterns]
        is_right = not any(equation(*point) for point in points for equation in equations)
        components = tuple(describe_point(ansatz.parameters, point) for point in points)
    if not is_right:
        raise CheckError("the closed form does not solve the equations at the pole")
    return Variety(True, components)


def _decomposer(ansatz: Ansatz, solver: str) -> Decomposer:
    return Decomposer(finite_solver(solver).solve, ansatz.weights())


def covered(variety: Variety, ansatz: Ansatz, matrix: Matrix) -> Variety:
    """The variety less what lies where the matrix does not say what the level is."""
    gaps = uncovered(ansatz, [text for _, text in matrix.rows], _decomposer(ansatz, "msolve"))

    def is_kept(component: Component) -> bool:
        basis = (*map(ansatz.polynomial, component.equations), *ansatz.space)
        stratum = canonical(Stratum(basis=basis))
        return not (ansatz.is_impossible(basis) or any(stratum.lies_in(g.basis) for g in gaps))

    def own(gap: Stratum) -> Texts:
        texts = equations_of(gap, ansatz)
        return tuple(text for text in texts if not ansatz.is_implied(ansatz.polynomial(text)))

    return Variety(
        variety.complete,
        tuple(c for c in variety.components if not c.conditions or is_kept(c)),
        tuple(map(own, gaps)),
        tuple(covering_commands(gap, ansatz, matrix.orders[-1]) for gap in gaps),
    )


def _components(
    found: Iterable[tuple[Chart, Stratum]], ansatz: Ansatz, involution: Involution | None = None
) -> tuple[Component, ...]:
    """With an `involution`, their reflections too."""
    images = [(chart.image(stratum), chart, stratum) for chart, stratum in found]
    origins = {str(image.basis): (chart, stratum) for image, chart, stratum in images}
    components = []
    for component in maximal(image for image, _, _ in images):
        chart, stratum = origins[str(component.basis)]
        is_finite = codimension(component.basis) == ansatz.ring.nvars()
        parts = [] if is_finite else _excluded(chart, stratum, ansatz)
        sides = [(chart, component)]
        if involution:
            twin = (mirror := chart.reflected(involution)).image(stratum)
            sides += [(mirror, twin)] * (str(twin.basis) not in origins)
        for side, image in sides:
            excluded = maximal(map(side.image, parts))
            possible = [part for part in excluded if not ansatz.is_impossible(part.basis)]
            components.append(describe(image, possible, ansatz))
    return tuple(components)


def _excluded(chart: Chart, stratum: Stratum, ansatz: Ansatz) -> list[Stratum]:
    """Where the level is lower or the ansatz has no value. This always takes the exact solvers."""
    decompose, matrix = _decomposer(ansatz, "msolve"), chart.matrix
    places = ([*stratum.equations(), *place] for place in matrix.undefined)
    parts = [part for equations in places for part in decompose(equations)]
    starts = undivided if chart.coordinates else Poles(ansatz, decompose).starts
    parts += level_drops(matrix, stratum, decompose, starts)
    return maximal(map(canonical, parts))
