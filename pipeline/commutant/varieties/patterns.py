"""Where one pattern at the pole leaves the other parameters of a built-in family.

Most patterns are rigid, which is seen modulo a prime. The others get a small exact system. See
"Deformations of a pattern" in docs/mathematics.md.
"""

from collections.abc import Sequence
from functools import lru_cache

from commutant.coefficients.ansatz import Ansatz
from commutant.levels.descent import Start, descend
from commutant.levels.matrix import LevelMatrix
from commutant.local.deformations import Deformations, Family
from commutant.local.exponents import Exponents, has_level
from commutant.polynomials import forms
from commutant.polynomials.ideals import Decompose, Stratum, largest
from commutant.polynomials.rings import Polynomial, constant_value, is_number, numbered_ring
from commutant.solvers import msolve
from commutant.varieties.collisions import poles_on
from commutant.varieties.decomposition import Decomposer, image
from commutant.varieties.families import FAMILIES, Pole, member

SPARE = 6
"""Equations beyond twice the unknowns. With fewer, a solver finds points in vast number fields."""


class Patterns:
    def __init__(self, ansatz: Ansatz, pole: Pole) -> None:
        self._ring, regular = ansatz.ring, poles_on(ansatz, Stratum())[0]  # All are alike.
        leading = [ansatz.ring.variable_to_index(name) for name, _ in pole]
        self._modular = Family(regular, leading, forms.RESIDUES)
        self._exact = Family(regular, leading, forms.RATIONALS)

    def strata(
        self, choice: Sequence[Exponents], start: Stratum, matrix: LevelMatrix, decompose: Decompose
    ) -> list[Stratum] | None:
        """The variety inside the start of a pattern. None leaves that to the plain descent.

        A rigid pattern has only the point where every unknown is 0. That lies on the cusp, and is
        in the rational family; with a scale it is no point of the family at all.
        """
        pattern, *others = choice
        if others:
            return None
        if not self._is_rigid(pattern, start, matrix.level):
            if not self._exact.has_scale:  # The cones of the elliptic family take a solver long.
                return None
            return list(descend(matrix, self._starts(pattern, start, matrix.level), decompose))
        if self._exact.has_scale or not has_level([pattern], matrix.level):
            return []
        origin = dict.fromkeys(range(self._ring.nvars()), self._ring.constant(0))
        return [Stratum(origin | dict(start.values))]

    def _is_rigid(self, pattern: Exponents, start: Stratum, level: int) -> bool:
        family = self._modular
        system, goes_on = self._system(family, pattern, start, level), True
        needed = 0 if family.has_scale else max(family.weights.values())
        while goes_on:
            goes_on = system.deepen()
            if system.flags:
                break
            free, weight = tuple(system.free.items()), system.weight
            if weight >= needed and forms.have_only_zero(system.equations, free, weight):
                return True
        return False

    def _starts(self, pattern: Exponents, start: Stratum, level: int) -> list[Start]:
        """Together they hold each operator of this level in the start."""
        family, ring = self._exact, self._ring
        system, needed = self._system(family, pattern, start, level), max(family.weights.values())
        while system.deepen():
            if system.weight >= needed and len(system.equations) >= 2 * len(system.free) + SPARE:
                break
        free = [unknown for unknown in system.free if unknown != family.scale]
        small = numbered_ring(len(free))

        def polynomial(form: forms.Form) -> Polynomial:
            """In the free unknowns, with 1 for the scale."""
            return small.from_dict({forms.exponents(m, free): c for m, c in form.items()})

        decompose = Decomposer(msolve.solve, [system.free[u] // family.step for u in free])
        others = {i: forms.BASE**i for i in range(ring.nvars()) if i not in start.values}
        values = {i: polynomial(system.values.get(u, {u: 1})) for i, u in others.items()}
        equations = [polynomial(form) for _, form in system.equations]
        is_plain = len(equations) > len(free) > 1 and not any(map(is_number, equations))
        parts = [
            image({i: part.reduce(value) for i, value in values.items()}, part.basis, ring)
            for part in largest(decompose.strata(equations) if is_plain else decompose(equations))
        ]
        is_exact = has_level([pattern], level)
        return [Start(part.within(start.values), is_exact=is_exact) for part in largest(parts)]

    @staticmethod
    def _system(family: Family, pattern: Exponents, start: Stratum, level: int) -> Deformations:
        leading = {index: constant_value(value) for index, value in start.values.items()}
        return Deformations(family, pattern, leading, level)


@lru_cache(maxsize=4)
def patterns_of(ansatz: Ansatz, pole: Pole) -> Patterns | None:
    """None unless it is a built-in family, which is rational where its unknowns vanish."""
    is_built_in = any(ansatz.text == member(name, ansatz.text.order).ansatz for name in FAMILIES)
    return Patterns(ansatz, pole) if is_built_in and len(pole) < ansatz.ring.nvars() else None
