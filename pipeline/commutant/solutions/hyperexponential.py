"""The right factors of order 1, over the rational functions of one generator u.

D − y′/y is one just when the solution y is a polynomial times exp(∫S), where S has one generalized
exponent of each singular point (Beke; van Hoeij). See "Factors" in docs/mathematics.md.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from commutant import limits
from commutant.errors import TooLarge
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.local import bounds
from commutant.local.indicial import classes_of
from commutant.local.places import Place
from commutant.local.polygons import LocalOperator
from commutant.operators.ring import Operator
from commutant.solutions.ansatz import Ansatz, Span, free_generator


class _Part(NamedTuple):
    """What an exponent and its conjugates add to (dy/du)/y, and to the sum of all the residues."""

    fraction: Element
    residue: Element


class FirstOrderFactors:
    """Those of a monic operator that need no further constant."""

    def __init__(self, monic: Operator) -> None:
        self._monic, self._u = monic, free_generator(monic.field)
        self.irrational: list[list[Element]] = []
        """The polynomials whose roots would give further exponents, at the rational points."""
        places = (place for _, over in bounds.fibres(monic) for place in over)
        singular = (p for p in places if p.zero is None or not bounds.is_ordinary(monic, p))
        self._parts = [list(self._parts_at(place)) for place in singular]

    def first(self) -> Operator | None:
        """One whose polynomial has a low degree. That is at most minus the sum of the residues."""
        field = self._monic.field
        if math.prod(map(len, self._parts)) > limits.COMBINATIONS:
            raise TooLarge(f"the exponents can be combined in over {limits.COMBINATIONS} ways")
        candidates = []
        for choice in itertools.product(*self._parts):
            total = sum((part.residue for part in choice), field.zero).rational()
            if total is not None and total.q == 1 and total <= 0:
                candidates.append((-int(total), choice))
        for degree, choice in sorted(candidates, key=lambda candidate: candidate[0]):
            rate = sum((part.fraction for part in choice), field.zero)
            rate *= field.generator(self._u).derivative()
            ansatz = Ansatz([self._monic.coefficients], [[Span(field.one, degree + 1)]], rate)
            for (polynomial,) in ansatz.solutions():
                slope = rate + polynomial.derivative() / polynomial
                return Operator.derivation(field) - Operator(slope)
        return None

    def _parts_at(self, place: Place) -> Iterator[_Part]:
        field, t = place.source, place.residues.generator(T)
        is_rational = self._u not in place.residues.functions
        values = {name: field.generator(name) for name in field.constants}
        values[T] = field.generator(self._u)

        def summed(element: Element) -> Element:
            """Over the conjugate points, with u for t."""
            element = element if is_rational else univariate.trace(element, self._u)
            top, bottom = element.numerator, element.denominator
            return field.evaluate(top, values) / field.evaluate(bottom, values)

        for exponent in self._exponents(LocalOperator.at(self._monic, place), is_rational):
            if place.zero is None:
                terms = [-c * t ** (s - 1) for s, c in exponent.items() if s]
            else:
                terms = [c / (t - place.centre) ** (s + 1) for s, c in exponent.items()]
            yield _Part(summed(sum(terms, t.field.zero)), summed(exponent[0]))

    def _exponents(
        self, local: LocalOperator, is_rational: bool, below: float = math.inf
    ) -> Iterator[dict[int, Element]]:
        """The c by their s in Σ c/tˢ. Of those that differ by an integer, only the least."""

        def linear(polynomial: Element) -> Iterator[tuple[Element, int]]:
            for prime, count in univariate.factor(polynomial, T):
                if univariate.degree(prime, T) == 1:
                    yield prime, count
                elif is_rational:
                    parts = univariate.coefficients(prime, T)
                    self.irrational.append([*map(self._monic.field.convert, parts)])

        t = local.field.generator(T)
        for prime, distances in classes_of(linear(local.indicial)):
            yield {0: t - prime + min(distances)}
        for edge in (edge for edge in local.edges(below) if edge.slope.denominator == 1):
            for prime, _ in linear(edge.polynomial):
                twisted, slope = local.twisted(t - prime, edge.slope), int(edge.slope)
                for rest in self._exponents(twisted, is_rational, slope):
                    yield {slope: t - prime, **rest}
