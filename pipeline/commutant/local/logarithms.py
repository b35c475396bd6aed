"""Where Lψ = λψ has no logarithm at a regular pole, whatever λ is.

Rank 1 needs that. See "Conditions at the poles" in docs/mathematics.md.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from commutant.local.exponents import Exponents
from commutant.local.poles import RegularPole
from commutant.polynomials.ideals import Decompose, Stratum, largest, remainder
from commutant.polynomials.presolve import presolve, solve_linear
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    distinct,
    distinct_factors,
    is_number,
    monic,
    renamed,
    substitution,
    variables,
    without_units,
)

DEPTH = 14
"""The highest weight of a condition that is used. The level matrix implies the others."""
MOST_UNKNOWNS = 3
"""Conditions in more unknowns that are not linear are left to the level matrix."""
SPARE = 1
"""With more conditions than that beyond the unknowns, further ones seldom say anything new."""


class FormalSolutions:
    """Frobenius's solutions tᵉ + … for exponents that are distinct modulo n, term by term.

    Their part in a power of λ starts at some γ in Γ = exponents + nℕ. Its term of weight w is found
    by dividing by p₀(γ + w). Where that is zero, what it should divide must be zero too.
    """

    def __init__(
        self, exponents: Exponents, term: Callable[[int], Polynomial], depth: int, ring: Ring
    ) -> None:
        """`term` gives p_w for w from 1 to `depth`, in a `ring` that has θ as its last variable."""
        self._exponents, self._n, self._ring = exponents, len(exponents), ring
        self._least = {exponent % self._n: exponent for exponent in exponents}
        self._term, self.depth, self._theta = cache(term), depth, ring.gen(ring.nvars() - 1)
        self._values: dict[tuple[int, int], Polynomial] = {}
        self._known: dict[tuple[int, int], Polynomial | None] = {}

    @classmethod
    def at(cls, pole: RegularPole, exponents: Exponents) -> FormalSolutions:
        terms = pole.terms(min(exponents[-1] - exponents[0], DEPTH))
        return cls(exponents, lambda weight: terms[weight - 1], len(terms), pole.with_theta)

    def where(self, values: Mapping[int, Polynomial]) -> FormalSolutions:
        """The same at these values. What is known of the weights that they leave alone is kept."""
        image = substitution(values)
        new = FormalSolutions(
            self._exponents, lambda w: image(self._term(w)), self.depth, self._ring
        )
        reached = max((weight for _, weight in self._known), default=0)
        kept = next((w for w in range(reached) if new._term(w + 1) != self._term(w + 1)), reached)
        new._values = {key: value for key, value in self._values.items() if key[1] <= kept}
        new._known = {key: value for key, value in self._known.items() if key[1] <= kept}
        return new

    def conditions(self, weight: int) -> Iterator[Polynomial]:
        """Those of this weight that are not zero."""
        starts = (e - weight for e in self._exponents if weight <= self.depth)
        found = (self._dividend(s, weight) for s in starts if s >= self._least[s % self._n])
        return filter(None, found)

    def _dividend(self, start: int, weight: int) -> Polynomial | None:
        """None stands for zero, as half the terms are at an even pole."""
        total = None if start in self._exponents else self._coefficient(start - self._n, weight)
        for w in range(1, weight + 1):
            if self._term(w) and (lower := self._coefficient(start, weight - w)):
                product = self._value(start + weight - w, w) * lower
                total = -product if total is None else total - product
        return total

    def _coefficient(self, start: int, weight: int) -> Polynomial | None:
        if (start, weight) not in self._known:
            if divisor := math.prod(start + weight - exponent for exponent in self._exponents):
                dividend = self._dividend(start, weight)
                self._known[start, weight] = dividend / divisor if dividend else None
            else:  # It is free. Any other choice adds a solution with a higher exponent.
                self._known[start, weight] = None if weight else self._ring.constant(1)
        return self._known[start, weight]

    def _value(self, theta: int, weight: int) -> Polynomial:
        if (theta, weight) not in self._values:
            self._values[theta, weight] = self._term(weight) % (self._theta - theta)
        return self._values[theta, weight]


def without_logarithms(
    poles: Mapping[RegularPole, Exponents],
    stratum: Stratum,
    units: Sequence[Polynomial],
    decompose: Decompose,
) -> list[Stratum]:
    """Parts of the stratum that hold each such point of it at which no unit vanishes."""
    if not poles:
        return [stratum]
    ring, larger = next((pole.ring, pole.with_theta) for pole in poles)
    values = {index: renamed(value, larger) for index, value in stratum.values.items()}
    solutions = [FormalSolutions.at(*pair).where(values) for pair in poles.items()]
    basis = [renamed(polynomial, larger) for polynomial in stratum.basis]
    factors = [renamed(factor, larger) for factor in distinct_factors(map(stratum.reduce, units))]
    if (found := _conditions(solutions, basis, factors)) is None:
        return []
    steps, equations = found[0], [renamed(equation, ring) for equation in found[1]]

    def in_all_variables(part: Stratum) -> Stratum:
        for step in reversed(steps):
            part = part.within({index: renamed(value, ring) for index, value in step.items()})
        return part.within(stratum.values)

    if equations and factors:  # Poles move, and these are the equations of Calogero and Moser.
        left = distinct_factors(map(in_all_variables(Stratum()).reduce, units))
        parts = decompose.primes(decompose.saturate([*stratum.basis, *equations], left))
    elif basis or len(variables(*equations)) > MOST_UNKNOWNS:
        parts = [Stratum(basis=stratum.basis)]
    else:  # A solver would list spurious zeros in vast number fields, which the matrix rules out.
        parts = [Stratum(values) for values, _ in presolve(equations)]
    return list(map(in_all_variables, largest(parts)))


def _conditions(
    solutions: Sequence[FormalSolutions], basis: Sequence[Polynomial], units: Sequence[Polynomial]
) -> tuple[list[dict[int, Polynomial]], list[Polynomial]] | None:
    """Values for some unknowns, step by step, and equations in the others; None for no zero.

    An unknown mostly comes in linearly at its own weight. If the weights end at `DEPTH` with too
    few equations, those are left out: they have many zeros that later ones would rule out.
    """
    steps, known = list[dict[int, Polynomial]](), list[Polynomial]()
    for weight in range(1, 1 + max(each.depth for each in solutions)):
        found = (remainder(c, basis) for each in solutions for c in each.conditions(weight))
        count = len(known)
        for condition in filter(None, found):
            known = distinct([*known, monic(without_units(condition, units))])
            if _are_enough(known):
                break
        if len(known) == count:
            continue
        values, known = ({}, known) if basis else solve_linear(known)
        if values:
            steps.append(values)
            solutions = [each.where(values) for each in solutions]
            units = list(map(substitution(values), units))
        if any(map(is_number, known)) or not all(units):
            return None
        units = distinct_factors(units) if values else units
        if _are_enough(known):
            return steps, known
    return steps, [] if any(each.depth == DEPTH for each in solutions) else known


def _are_enough(equations: Sequence[Polynomial]) -> bool:
    return len(equations) > len(variables(*equations)) + SPARE
