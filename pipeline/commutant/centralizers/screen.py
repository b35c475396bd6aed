"""Ruling orders out modulo a prime, so that exact arithmetic is spent only where it can succeed."""

import random
from collections.abc import Sequence

from flint import nmod, nmod_mat, nmod_poly

from commutant.errors import CommutantError
from commutant.fields.field import Element
from commutant.fields.modular import ATTEMPTS, SEED, random_point, random_prime
from commutant.operators.normal_form import NormalForm
from commutant.operators.root import Root
from commutant.polynomials.rings import Polynomial


class Screen:
    """Proves that no combination of some Bⱼ commutes with L.

    Σ cⱼBⱼ commutes just when the first n − 1 terms of its tail are constant. Independence of
    the tails' Taylor series at a point modulo a prime implies it in characteristic zero. So a bad
    choice of the point can only cost time.
    """

    def __init__(self, form: NormalForm, expected_order: int = 24) -> None:
        self._form, self._expected_order = form, expected_order
        self._reach = 0
        self._columns: dict[int, list[nmod]] = {}

    def excludes(self, orders: Sequence[int]) -> bool:
        if max(orders) > self._reach:
            self._expand(max(*orders, self._expected_order, 2 * self._reach))
        matrix = nmod_mat([self._column(m) for m in orders], self._series.prime)
        return matrix.rank() == len(orders)

    def _expand(self, reach: int) -> None:
        form, chooser = self._form, random.Random(SEED)
        for _ in range(ATTEMPTS):
            try:
                self._series = _Series(form, 2 * reach + form.order, chooser)
                potentials = {j: self._series.expand(u) for j, u in form.potentials.items()}
            except ZeroDivisionError:
                continue
            self._root = Root(potentials, self._series)
            self._reach, self._columns = reach, {}
            return
        raise CommutantError("found no prime modulo which the coefficients have a regular point")

    def _column(self, m: int) -> list[nmod]:
        """Each derivative costs one term of precision, which leaves `reach` of them sound."""
        if m not in self._columns:
            tails = [self._root.tail(m, m + k) for k in range(1, self._form.order)]
            self._columns[m] = [tail[i] for tail in tails for i in range(1, self._reach + 1)]
        return self._columns[m]


class _Series:
    """Taylor series of a field's elements, at a random point modulo a random prime."""

    def __init__(self, form: NormalForm, precision: int, chooser: random.Random) -> None:
        field = form.monic.field
        self.prime = random_prime(chooser)
        self.zero, self.one = nmod_poly([], self.prime), nmod_poly([1], self.prime)
        self._values = [self.one * value for value in random_point(field, self.prime, chooser)]
        self._precision = 1
        # Picard's iteration: each round adds one right term.
        start = list(self._values)
        while self._precision < precision:
            inverse = self._invert(field.derivation_denominator)
            slopes = {i: self._evaluate(d) * inverse for i, d in field.derivatives.items()}
            for index, slope in slopes.items():
                self._values[index] = start[index] + self.reduce(slope).integral()
            self._precision += 1
        self._speed = self.expand(form.derivation.leading_coefficient)

    def expand(self, element: Element) -> nmod_poly:
        return self.reduce(self._evaluate(element.numerator) * self._invert(element.denominator))

    def reduce(self, value: nmod_poly) -> nmod_poly:
        return value.truncate(self._precision)

    def derive(self, value: nmod_poly, weight: int) -> nmod_poly:
        return value.derivative() * self._speed

    def _invert(self, polynomial: Polynomial) -> nmod_poly:
        series = self._evaluate(polynomial)
        if not series[0]:
            raise ZeroDivisionError("the point is a pole")
        return series.inverse_series_trunc(self._precision)

    def _evaluate(self, polynomial: Polynomial) -> nmod_poly:
        total = self.zero
        for exponents, coefficient in polynomial.terms():
            term = self.one * (nmod(coefficient.p, self.prime) / nmod(coefficient.q, self.prime))
            for value, exponent in zip(self._values, exponents, strict=True):
                if exponent:
                    term = term.mul_low(value.pow_trunc(exponent, self._precision), self._precision)
            total += term
        return total
