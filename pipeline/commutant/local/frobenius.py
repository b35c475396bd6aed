"""Logarithms and branching at a regular singular point, seen at a random point modulo a prime.

What is not zero there is not zero in characteristic 0. So a bad choice can only hide them.
Either rules rank 1 out: see "Singular points" in docs/mathematics.md.
"""

import random
from collections.abc import Sequence

from flint import nmod_poly

from commutant.fields.field import Element
from commutant.fields.modular import SEED, random_points
from commutant.fields.series import Modular, PrecisionError, Series, substituted
from commutant.local.singularities import Singularity
from commutant.polynomials.rings import Polynomial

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
            theta_tau = _theta(local) * self._quotient(rate.denominator, rate.numerator)
            for index, slope in slopes.items():
                change = _terms(self._series(slope) * theta_tau, 1, 0).integral()
                free[index] = Series.of(domain, start[index] + change.truncate(domain.precision))
        theta_tau = theta_tau.stripped()
        if theta_tau.start != -step:
            raise ZeroDivisionError("the point is special")
        self._theta_tau = theta_tau
        self._potentials = {j: self._series(u) for j, u in form.potentials.items()}
        _terms(theta_tau, -step, self._terms)
        for j, potential in self._potentials.items():
            _terms(potential, j * step, self._terms)

    def _on_place(self, base: Series, free: dict[int, Series]) -> Series:
        """The base generator at which the place's polynomial is one term, by Newton's method."""
        place, domain = self._singularity.place, self._domain
        zero = place.local_function.numerator
        order, first = place.leading(zero)
        target = Series.of(domain, domain.number(first), order)
        for _ in range(domain.precision.bit_length() + 1):
            values = {**free, place.base: base}
            slope = substituted(zero.derivative(place.base), values, domain)
            slope = Series(domain, _terms(slope, 0, 0), 0, domain.precision)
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
        terms = _terms(self._theta_tau, size, count).coeffs()
        tau = nmod_poly([c / (k + size) for k, c in enumerate(terms)], self._domain.prime)
        for j, potential in self._potentials.items():
            rest = _terms(potential, -j * size, count).mul_low(tau.pow_trunc(j, count), count)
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
        parts = self._in_theta()
        eigenvalue = nmod_poly([self._chooser.randrange(prime)], prime)
        parts[0] -= eigenvalue.left_shift(size * len(exponents))

        def image(power: int) -> nmod_poly:
            return sum((part * power**k for k, part in enumerate(parts[1:], 1)), parts[0])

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

    def _in_theta(self) -> list[nmod_poly]:
        """The pₖ with L = t^(n·step)·Σ pₖθᵏ, where θ = t·d/dt."""
        n, step, count = self._singularity.form.order, self._singularity.step, self._terms
        speed = _terms(self._theta_tau, -step, count).inverse_series_trunc(count)
        zero, power = speed * 0, [speed**0]
        total = [zero] * (n + 1)
        for k in range(n + 1):
            if k == n or n - k in self._potentials:
                u = speed**0 if k == n else _terms(self._potentials[n - k], (n - k) * step, count)
                for i, part in enumerate(power):
                    total[i] += part.mul_low(u, count)
            pairs = zip([*power, zero], [zero, *power], strict=True)
            power = [
                speed.mul_low(same.derivative().left_shift(1) + same * (k * step) + lower, count)
                for same, lower in pairs
            ]
        return total


def _theta(series: Series) -> Series:
    terms = series.terms.derivative().left_shift(1) + series.terms * series.start
    return Series(series.domain, terms, series.start, series.known)


def _terms(series: Series, start: int, count: int) -> nmod_poly:
    """The series over t^start, of which `count` terms must be known. No lower term is left."""
    known = series.start + series.known - start
    if known < max(count, 1):
        raise PrecisionError
    terms: nmod_poly = series.over(start, count or known)
    return terms
