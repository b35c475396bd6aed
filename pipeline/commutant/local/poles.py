"""The series of L at its regular poles, exactly, for all values of its constants at once."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cached_property

from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.local.polygons import exactly_in_theta
from commutant.local.singularities import Singularity, singularities
from commutant.operators.normal_form import NormalForm
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    distinct_factors,
    horner,
    lcm,
    numbered_ring,
    renamed,
)


class RegularPole:
    """Here t is a local coordinate, and L is a constant times t⁻ⁿ·Σ tʷp_w(θ), with θ = t·d/dt.

    The constants are the variables of `ring`. The series hold wherever none of the `units` is 0.
    """

    def __init__(self, point: Singularity, ring: Ring) -> None:
        self._place, self._form, self.ring = point.place, point.form, ring
        source = point.place.source
        self._rate = (
            source.generator(source.ring.name(point.place.base)).derivative() * point.form.r
        )
        self._indicial, self._depth, self._terms = point.indicial, 0, list[Polynomial]()
        self.with_theta = numbered_ring(ring.nvars() + 1)

    @cached_property
    def indicial(self) -> list[tuple[Polynomial, Polynomial]]:
        """The coefficients of the monic p₀, as fractions; none if they need further constants."""
        first = univariate.coefficients(univariate.monic(self._indicial, T), T)
        first = first if self._is_ours(first) else []
        return [(self._moved(c.numerator), self._moved(c.denominator)) for c in first]

    @cached_property
    def units(self) -> list[Polynomial]:
        """The factors of the first terms that the series divide by. Most say where poles meet."""
        place, functions = self._place, (self._rate, *self._form.potentials.values())
        inverted = [self._rate.numerator, *(function.denominator for function in functions)]
        inverted += [radical.radicand for radical in place.radicals]
        firsts = [place.leading(polynomial)[1] for polynomial in inverted]
        parts = [*map(univariate.norm, firsts), *(f.denominator for f in (*firsts, place.centre))]
        return distinct_factors(map(self._moved, parts))

    def terms(self, depth: int) -> list[Polynomial]:
        """p₁, p₂, … up to this weight, or as far as they need no further constant.

        They lie in `with_theta`. t is scaled by units, so that they have no denominator.
        """
        if self._depth < depth:
            self._depth, terms = depth, self._expanded(depth)
            found = list(enumerate(itertools.takewhile(self._is_ours, terms), start=1))
            below = (
                factor ** -(-exponent // weight)
                for weight, term in found
                for coefficient in term
                for factor, exponent in coefficient.denominator.factor_squarefree()[1]
            )
            scale = lcm(below, self._place.residues.ring)
            cleared = ([self._moved(c.over(scale**w)) for c in term] for w, term in found)
            ring = self.with_theta
            self._terms = [horner([renamed(c, ring) for c in p], ring.gens()[-1]) for p in cleared]
        return self._terms[:depth]

    def _is_ours(self, term: Sequence[Element]) -> bool:
        return all(coefficient.names().issubset(self.ring.names()) for coefficient in term)

    def _moved(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.project_to_context(self.ring)

    def _expanded(self, depth: int) -> list[list[Element]]:
        """p₁, p₂, … up to this weight, over the residue field."""
        form = self._form
        parts = exactly_in_theta(
            self._place, self._rate, form.order, form.potentials, -form.order, depth + 1
        )
        columns = [univariate.coefficients(part, T) for part in parts]
        scale, zero = 1 / columns[-1][0], self._place.residues.zero
        return [
            [c[w] * scale if w < len(c) else zero for c in columns] for w in range(1, depth + 1)
        ]


def regular_poles(form: NormalForm, ring: Ring) -> list[RegularPole]:
    """Those whose exponents can be written in the variables of `ring`."""
    points = (p for p in singularities(form) if p and p.is_regular and p.slope and p.step == -1)
    # The branches of a ramified place differ only in the sign of t.
    distinct = {
        (p.place.base, str(p.place.zero), p.place.ramification > 1 or k): p
        for k, p in enumerate(points, start=2)
        if not p.place.others
    }
    poles = (RegularPole(point, ring) for point in distinct.values())
    return [pole for pole in poles if pole.indicial]
