"""What the poles of a family ask of its constants, if the level is coprime to the order.

These conditions are far smaller than the level matrix, which then has little left to decide. See
"Conditions at the poles" in docs/mathematics.md.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flint import fmpq_poly

from commutant import limits
from commutant.coefficients.ansatz import Ansatz
from commutant.levels.descent import Start, undivided
from commutant.levels.infinity import at_infinity
from commutant.levels.matrix import LevelMatrix
from commutant.local import exponents
from commutant.local.exponents import Exponents
from commutant.local.logarithms import without_logarithms
from commutant.local.poles import RegularPole
from commutant.polynomials.ideals import Decompose, Stratum
from commutant.polynomials.rings import (
    Polynomial,
    constant_value,
    is_number,
)
from commutant.varieties.collisions import poles_on

Chosen = Mapping[RegularPole, Exponents]
"""The exponents at some poles."""


class Poles:
    """Covers the operators of each level by starts for the descent."""

    def __init__(self, ansatz: Ansatz, decompose: Decompose) -> None:
        self._ansatz, self._decompose, self._undefined = ansatz, decompose, ansatz.undefined

    def starts(self, matrix: LevelMatrix, stratum: Stratum) -> Iterator[Start]:
        """Together they hold each operator of the matrix's level in the stratum."""
        return self.without_logarithms(self.with_exponents(matrix, stratum), matrix.level)

    def with_exponents(self, matrix: LevelMatrix, stratum: Stratum) -> list[tuple[Start, Chosen]]:
        """Such starts, on each of which the poles have fixed exponents. The general come first."""
        if not are_useful(self._ansatz, matrix.level):
            return [(start, {}) for start in undivided(matrix, stratum)]
        parts = filter(matrix.is_defined_on, at_infinity(matrix, stratum))
        starts = (start for part in parts for start in undivided(matrix, part))
        return [case for start in starts for case in self._with_exponents(matrix.level, start, {})]

    def without_logarithms(
        self, cases: Iterable[tuple[Start, Chosen]], level: int
    ) -> Iterator[Start]:
        for start, chosen in cases:
            parts = without_logarithms(chosen, start.stratum, start.units, self._decompose)
            is_exact = bool(chosen) and exponents.has_level(list(chosen.values()), level)
            yield from (Start(part, start.units, is_exact) for part in parts)

    def _with_exponents(
        self, level: int, start: Start, chosen: Chosen
    ) -> Iterator[tuple[Start, Chosen]]:
        """Take the pole with the fewest patterns. It has one of them, or else it meets another."""
        stratum = start.stratum
        poles = (pole for pole in poles_on(self._ansatz, stratum) if pole not in chosen)
        patterns = {pole: _patterns(pole, level, stratum) for pole in poles}
        if not patterns:
            yield start, chosen
            return
        pole = min(patterns, key=lambda pole: (len(patterns[pole]), len(pole.units)))
        new = [unit for unit in pole.units if unit not in start.units]
        for pattern, equations in patterns[pole].items():
            for part in self._cut(Start(stratum, (*start.units, *new)), equations):
                yield from self._with_exponents(level, part, {**chosen, pole: pattern})
        for k, unit in enumerate(new):
            for part in self._cut(Start(stratum, (*start.units, *new[:k])), [unit]):
                yield from self._with_exponents(level, part, {})

    def _cut(self, start: Start, equations: Sequence[Polynomial]) -> Iterator[Start]:
        stratum = start.stratum
        if not (new := [e for e in map(stratum.reduce, equations) if e]):
            yield start
            return
        for found in self._decompose([*stratum.basis, *new]):
            part = found.within(stratum.values)
            if all(map(part.reduce, start.units)) and not any(map(part.lies_in, self._undefined)):
                yield Start(part, start.units)


def are_useful(ansatz: Ansatz, level: int) -> bool:
    n = ansatz.operator.order
    return math.gcd(n, level) == 1 and exponents.pattern_count(n, level) <= limits.PATTERNS


def start_count(ansatz: Ansatz, level: int) -> int:
    """A guess that costs nothing, to share the starts out. With 0, the poles are of no use.

    Each n − 1 parameters that move no pole can give one pole every pattern.
    """
    field, n, below = ansatz.field, ansatz.operator.order, ansatz.operator.symbol.denominator
    if not are_useful(ansatz, level) or (field(below).is_constant() and not field.curve):
        return 0
    free = set(ansatz.parameters) - field(below).names()
    return int(exponents.pattern_count(n, level) ** (len(free) // (n - 1)))


def _patterns(pole: RegularPole, level: int, stratum: Stratum) -> dict[Exponents, list[Polynomial]]:
    """Those that the pole can have on the stratum, each with its equations."""
    fractions = [(stratum.reduce(top), stratum.reduce(bottom)) for top, bottom in pole.indicial]
    n = len(fractions) - 1
    if all(is_number(top) and is_number(bottom) for top, bottom in fractions):
        indicial = fmpq_poly([constant_value(top / bottom) for top, bottom in fractions])
        roots = exponents.integer_roots(indicial)
        return {roots: []} if roots and exponents.has_order(roots, level) else {}
    found = {}
    for pattern in sorted(exponents.patterns(n, level)):
        numbers = exponents.with_roots(pattern).coeffs()
        equations = [top - bottom * c for (top, bottom), c in zip(fractions, numbers, strict=True)]
        if not any(equation and is_number(equation) for equation in equations):
            found[pattern] = equations
    return found
