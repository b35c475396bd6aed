"""Logarithms and branching at a regular singular point, seen at a random point modulo a prime.

What is not zero there is not zero in characteristic 0. So a bad choice can only hide them.
Either rules rank 1 out: see "Singular points" in docs/mathematics.md.
"""

import itertools
import random
from collections.abc import Mapping, Sequence

from flint import nmod_poly

from commutant.fields.field import Element
from commutant.fields.modular import SEED, random_points
from commutant.fields.series import Modular, PrecisionError, Series, substituted
from commutant.local.singularities import Singularity
from commutant.polynomials.rings import Polynomial, horner

BRANCH_TERMS = 12
"""The powers of τ, past the pole, among which a fractional one is looked for."""


class Expansion:
    """The uⱼ as series in t, along one solution curve through the place.

    With θ = t·d/dt and τ = ∫dx/r, the derivation is ∂ = θ/θ(τ). `theta_tau` is the series θ(τ).
    """

    def __init__(self, singularity: Singularity, terms: int) -> None:
        self._singularity, self._terms = singularity, terms
        self._valuations: dict[str, int] = {}
        place, self._chooser, precision = singularity.place, random.Random(SEED), terms + 8
        for point in random_points(
            place.residues, self._chooser, "a singular point can be expanded"
        ):
            try:
                self._expand(Modular(place.residues, point, precision))
                break
            except ZeroDivisionError:  # The point is special.
                continue
            except PrecisionError:
                precision *= 2

    def _expand(self, domain: Modular) -> None:
        place, form, step = self._singularity.place, self._singularity.form, self._singularity.step
        source, r, self._domain = place.source, form.r, domain
        names = {index: source.ring.name(index) for index in place.others}
        start = {i: domain.number(place.residues.generator(name)) for i, name in names.items()}
        slopes = {i: source.generator(name).derivative() * r for i, name in names.items()}
        rate = place.local_function.derivative() * r
        free = {i: Series.of(domain, value) for i, value in start.items()}
        base = place.base_series(domain)
        for _ in range(domain.precision if free else 1):  # Each of Picard's rounds adds a term.
            base = self._on_place(base, free) if free and place.zero else base
            self._values = place.completed({**free, place.base: base}, domain)
            local = self._polynomial(place.local_function.numerator)
            theta_tau = local.theta() * self._quotient(rate.denominator, rate.numerator)
            for index, slope in slopes.items():
                change = (self._series(slope) * theta_tau).first(1, 0).integral()
                free[index] = Series.of(domain, start[index] + change.truncate(domain.precision))
        theta_tau = theta_tau.stripped()
        if theta_tau.start != -step:
            raise ZeroDivisionError("the point is special")
        self._theta_tau = theta_tau
        self._potentials = {j: self._series(u) for j, u in form.potentials.items()}
        theta_tau.first(-step, self._terms)
        for j, potential in self._potentials.items():
            potential.first(j * step, self._terms)

    def _on_place(self, base: Series, free: dict[int, Series]) -> Series:
        """The base generator at which the place's polynomial is one term, by Newton's method."""
        place, domain = self._singularity.place, self._domain
        zero = place.local_function.numerator
        order, first = place.leading(zero)
        target = Series.of(domain, domain.number(first), order)
        for _ in range(domain.precision.bit_length() + 1):
            values = {**free, place.base: base}
            slope = substituted(zero.derivative(place.base), values, domain)
            slope = Series(domain, slope.first(0, 0), 0, domain.precision)
            base -= (substituted(zero, values, domain) - target) * slope.inverse()
        return base

    def _polynomial(self, polynomial: Polynomial) -> Series:
        return substituted(polynomial, self._values, self._domain)

    def _quotient(self, numerator: Polynomial, denominator: Polynomial) -> Series:
        below = self._polynomial(denominator).stripped()
        if (key := str(denominator)) not in self._valuations:
            self._valuations[key] = self._singularity.place.leading(denominator)[0]
        if below.start != self._valuations[key]:
            raise ZeroDivisionError("the point is special")
        return self._polynomial(numerator) * below.inverse()

    def _series(self, function: Element) -> Series:
        return self._quotient(function.numerator, function.denominator)

    def is_branched(self) -> bool:
        """Whether some uⱼ has a fractional power of τ."""
        size, count = -self._singularity.step, self._terms
        terms = self._theta_tau.first(size, count).coeffs()
        tau = nmod_poly([c / (k + size) for k, c in enumerate(terms)], self._domain.prime)
        for j, potential in self._potentials.items():
            rest = potential.first(-j * size, count).mul_low(tau.pow_trunc(j, count), count)
            power = tau**0
            for k in range(count):
                if k % size == 0:
                    rest -= power * (rest[k] / power[k])
                    power = power.mul_low(tau, count).left_shift(size)
                elif rest[k]:
                    return True
        return False

    def has_logarithm(self, exponents: Sequence[int]) -> bool:
        """Whether Frobenius's recursion for Lψ = λψ fails, at a random λ and distinct exponents."""
        size, count, prime = -self._singularity.step, self._terms, self._domain.prime
        n, speed = len(exponents), self._theta_tau.inverse()
        parts: list[nmod_poly] = [
            p.first(-size * n, count) for p in in_theta(n, speed, self._potentials)
        ]
        eigenvalue = nmod_poly([self._chooser.randrange(prime)], prime)
        parts[0] -= eigenvalue.left_shift(size * n)

        def image(power: int) -> nmod_poly:
            return horner(parts, nmod_poly([power], prime))

        resonant = [size * exponent for exponent in exponents]
        for first in resonant[:-1]:
            rest = image(first)
            for k in range(1, min(resonant[-1] - first + 1, count)):
                if rest[k] and first + k in resonant:
                    return True
                if rest[k]:
                    if not (next_image := image(first + k))[0]:
                        return False  # Two exponents differ by a multiple of the prime.
                    rest -= next_image.left_shift(k) * (rest[k] / next_image[0])
        return False


def in_theta(n: int, speed: Series, potentials: Mapping[int, Series]) -> list[Series]:
    """The pₖ with ∂ⁿ + Σ uⱼ∂ⁿ⁻ʲ = Σ pₖθᵏ, where ∂ = speed·θ and θ = t·d/dt."""
    one = Series.of(speed.domain, speed.domain.number(speed.domain.field.one))
    powers = [[one]]
    for _ in range(n):
        last = powers[-1]
        middle = (same.theta() + lower for lower, same in itertools.pairwise(last))
        powers.append([speed * part for part in (last[0].theta(), *middle, last[-1])])
    total = powers[n]
    for j, potential in potentials.items():
        for k, part in enumerate(powers[n - j]):
            total[k] += potential * part
    return total
