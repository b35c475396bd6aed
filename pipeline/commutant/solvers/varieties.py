"""From the level matrix to the components of X_M that are not in X_{M−1}, by each route."""

import math
from collections.abc import Iterable, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

from commutant.algebra import exponents
from commutant.algebra.ideals import Stratum, codimension
from commutant.algebra.level import LevelMatrix, descend, level_drops, level_variety
from commutant.algebra.polynomials import Polynomial
from commutant.errors import CheckError
from commutant.solvers import msolve
from commutant.solvers.components import Component, describe, describe_integer_point
from commutant.solvers.decomposition import Decomposer, maximal
from commutant.solvers.exponents import Pole, integer_points, pole_strata
from commutant.syntax.ansatz import Ansatz

FINITE_SOLVERS = ("msolve", "homotopy", "bertini")
"""Modules of this package, each with `solve`, `require` and `version`."""

Variety = dict[str, Any]


def finite_solver(name: str) -> ModuleType:
    return import_module(f"commutant.solvers.{name}")


def by_minors(
    ansatz: Ansatz, matrix: LevelMatrix, minors: Sequence[Polynomial], solver: str
) -> Variety:
    decompose = Decomposer(finite_solver(solver).solve, ansatz.weights())
    strata = level_variety(matrix, [*ansatz.space.basis, *minors], decompose)
    return _variety(_components(strata, matrix, ansatz), decompose.complete)


def by_descent(
    ansatz: Ansatz,
    matrix: LevelMatrix,
    equations: Sequence[Polynomial],
    solver: str,
    pole: Pole | None,
) -> Variety:
    """Start at the pole. If its parameters are given, the closed form solves for them."""
    decompose = Decomposer(finite_solver(solver).solve, ansatz.weights())
    if pole is None:
        starts = decompose([*ansatz.space.basis, *equations])
    else:
        choices = exponents.choices(ansatz.operator.order, matrix.level)
        starts = pole_strata(choices, pole, ansatz.ring)
    strata = [found for start in starts for found in descend(matrix, start, decompose)]
    return _variety(_components(strata, matrix, ansatz), decompose.complete)


def by_exponents(
    ansatz: Ansatz, matrix: LevelMatrix, equations: Sequence[Polynomial], pole: Pole
) -> Variety:
    """The rational family, which is its own pole."""
    n, level = ansatz.operator.order, matrix.level
    if (g := math.gcd(n, level)) > 1:
        choices = (c for c in exponents.choices(n, level) if exponents.has_level(c, level // g))
        strata = pole_strata(choices, pole, ansatz.ring)
        if not all(stratum.lies_in(equations) for stratum in strata):
            raise CheckError("the closed form does not solve the equations at the pole")
        return _variety(_components(strata, matrix, ansatz), True)
    points = (
        dict(zip(ansatz.parameters, p, strict=True)) for p in integer_points(n, level, equations)
    )
    return _variety([describe_integer_point(point) for point in points], True)


def _variety(components: list[Component], complete: bool) -> Variety:
    return {"complete": complete, "components": components}


def _components(strata: Iterable[Stratum], matrix: LevelMatrix, ansatz: Ansatz) -> list[Component]:
    return [describe(s, _excluded(s, matrix, ansatz), ansatz) for s in maximal(strata)]


def _excluded(stratum: Stratum, matrix: LevelMatrix, ansatz: Ansatz) -> list[Stratum]:
    """Where the level is lower or the ansatz has no value. This always takes the exact solvers."""
    if codimension(stratum.basis) == ansatz.ring.nvars():
        return []
    decompose = Decomposer(msolve.solve, ansatz.weights())
    parts = [part for place in matrix.undefined for part in decompose([*stratum.basis, *place])]
    return maximal([*parts, *level_drops(matrix, stratum, decompose)])
