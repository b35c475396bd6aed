"""Ruling orders out modulo a prime, so that exact arithmetic is spent only where it can succeed."""

import contextlib
import random
from collections.abc import Sequence

from flint import nmod, nmod_mat, nmod_poly

from commutant.fields.field import Element
from commutant.fields.modular import SEED, random_points
from commutant.fields.series import Modular, Series, substituted
from commutant.operators.normal_form import NormalForm
from commutant.operators.root import Root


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
        matrix = nmod_mat([self._column(m) for m in orders], self._ring.domain.prime)
        return matrix.rank() == len(orders)

    def _expand(self, reach: int) -> None:
        form, field, aim = (
            self._form,
            self._form.monic.field,
            "the coefficients have a regular point",
        )
        for point in random_points(field, random.Random(SEED), aim):
            with contextlib.suppress(ZeroDivisionError):  # The point is a pole.
                self._ring = _TaylorRing(form, Modular(field, point, 2 * reach + form.order))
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
    """The differential ring of the Taylor series of the potentials at a regular point.

    The root takes their bare terms, since it keeps count of the precision itself.
    """

    def __init__(self, form: NormalForm, domain: Modular) -> None:
        field, self.domain = domain.field, domain
        self.zero, self.one = domain.number(field.zero), domain.number(field.one)
        slopes = {i: field.generator(field.ring.name(i)).derivative() for i in field.derivatives}
        change = dict.fromkeys(slopes, self.zero)
        for known in range(1, domain.precision + 1):  # Each of Picard's rounds adds a right term.
            self._values = {
                i: Series(domain, change[i] + domain.point[i], 0, known) for i in slopes
            }
            change = {i: self._terms(slope).integral() for i, slope in slopes.items()}
        self._speed = self._terms(form.derivation.leading_coefficient)
        self.potentials = {j: self._terms(u) for j, u in form.potentials.items()}

    def reduce(self, value: nmod_poly) -> nmod_poly:
        return value.truncate(self.domain.precision)

    def derive(self, value: nmod_poly, weight: int) -> nmod_poly:
        return value.derivative() * self._speed

    def _terms(self, function: Element) -> nmod_poly:
        above = substituted(function.numerator, self._values, self.domain)
        below = substituted(function.denominator, self._values, self.domain)
        return self.reduce((above * below.inverse()).terms)
