"""Ruling orders out modulo a prime, so that exact arithmetic is spent only where it can succeed."""

import contextlib
import random
from collections.abc import Sequence

from flint import nmod, nmod_mat, nmod_poly

from commutant.fields.field import Element
from commutant.fields.modular import SEED, random_points
from commutant.operators.normal_form import NormalForm
from commutant.operators.root import Root
from commutant.polynomials.rings import Polynomial


class Screen:
    """Proves that no combination of some Bⱼ commutes with L.

    Σ cⱼBⱼ commutes just when the first n − 1 terms of its tail are constant. Independence of
    the tails' Taylor series at a point modulo a prime implies it in characteristic zero. So a bad
    choice of the point can only cost time. See "The filtered basis" in docs/mathematics.md.
    """

    def __init__(self, form: NormalForm, expected_order: int = 24) -> None:
        self._form, self._expected_order = form, expected_order
        self._reach = 0
        self._columns: dict[int, list[nmod]] = {}

    def excludes(self, orders: Sequence[int]) -> bool:
        if max(orders) > self._reach:
            self._expand(max(*orders, self._expected_order, 2 * self._reach))
        matrix = nmod_mat([self._column(m) for m in orders], self._ring.one.modulus())
        return matrix.rank() == len(orders)

    def _expand(self, reach: int) -> None:
        form, aim = self._form, "the coefficients have a regular point"
        for point in random_points(form.monic.field, random.Random(SEED), aim):
            with contextlib.suppress(ZeroDivisionError):  # The point is a pole.
                self._ring = _TaylorRing(form, point, 2 * reach + form.order)
                break
        self._root = Root(self._ring.potentials, self._ring)
        self._reach, self._columns = reach, {}

    def _column(self, m: int) -> list[nmod]:
        """Each derivative costs one term of precision, which leaves `reach` of them sound."""
        if m not in self._columns:
            tails = [self._root.tail(m, m + k) for k in range(1, self._form.order)]
            self._columns[m] = [tail[i] for tail in tails for i in range(1, self._reach + 1)]
        return self._columns[m]


class _TaylorRing:
    """Taylor series of a field's elements at a regular point, modulo a prime."""

    # These are FLINT's truncated series as they come. Built on `fields.series.Series`, which
    # tracks valuation and precision, the screen of D³ + ℘·D + a·℘² takes 10 ms in place of 3.4.

    def __init__(self, form: NormalForm, point: Sequence[nmod], precision: int) -> None:
        field, prime = form.monic.field, point[0].modulus()
        self.zero, self.one = nmod_poly([], prime), nmod_poly([1], prime)
        self._values = [self.one * value for value in point]
        self._precision = 1
        # Picard's iteration: each round adds one right term.
        while self._precision < precision:
            inverse = self._invert(field.derivation_denominator)
            slopes = {i: self._evaluate(d) * inverse for i, d in field.derivatives.items()}
            for index, slope in slopes.items():
                self._values[index] = self.reduce(slope).integral() + point[index]
            self._precision += 1
        self._speed = self.expand(form.derivation.leading_coefficient)
        self.potentials = {j: self.expand(u) for j, u in form.potentials.items()}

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
            term = self.one * (self.one[0] * coefficient.p / coefficient.q)
            for value, exponent in zip(self._values, exponents, strict=True):
                if exponent:
                    term = term.mul_low(value.pow_trunc(exponent, self._precision), self._precision)
            total += term
        return total
