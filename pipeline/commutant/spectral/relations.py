"""Which elements of a filtered basis are polynomials in L and the earlier ones."""

import heapq
import itertools
import math
from collections.abc import Mapping

from msgspec import Struct

from commutant.fields.field import Element
from commutant.fields.linear import Vector, add_multiple
from commutant.local.semigroups import factorizations
from commutant.spectral.curve import SpectralCurve

MOST_TERMS = 1500
"""The search for a relation from cancellation stops at a polynomial of this many terms."""


class Relations(Struct):
    """Each G that is generated, with summands of its value; each G whose search was stopped."""

    found: list[tuple[Element, ...]] = []
    undecided: list[Element] = []


def relations(curve: SpectralCurve) -> Relations:
    """The paper's "Found Relations": each G that L and the earlier ones generate, with its value.

    The order of such a G need not be a sum of earlier ones, since leading terms can cancel. See
    "The filtered basis" in docs/mathematics.md.

    >>> relations(SpectralCurve(basis_of("D^3 - 48/x^2*D + 48/x^3"))).found
    [(G2, G1^2, 0)]
    """
    sums, result, earlier = factorizations(curve.orders), Relations(), dict[int, Element]()
    for index, (order, generator) in enumerate(zip(curve.orders, curve.generators, strict=True)):
        if index in sums:
            product = math.prod((curve.generators[i] for i in sums[index]), start=curve.field.one)
            lower = {o: c for o, c in curve.monomial(sums[index]).items() if o != order}
            result.found.append((generator, product, -curve.polynomial(lower)))
            continue
        if curve.is_graded:
            continue
        # With L and one G whose order is coprime to n, no leading terms can cancel.
        can_cancel = len(earlier) > 1 or math.gcd(curve.n, *earlier) > 1
        try:
            if can_cancel and (value := _Subalgebra(curve, earlier).express(order)) is not None:
                result.found.append((generator, value))
        except _TooLargeError:
            result.undecided.append(generator)
        earlier[order] = generator
    return result


class _TooLargeError(Exception):
    pass


_Member = tuple[Vector, Element]
"""An element of the ring, and a polynomial in the generators that equals it."""


class _Subalgebra:
    """What L and some G's generate, as a module over the polynomials in L.

    It has one member of least order in each residue class. Products are folded in only on demand,
    the lowest first, which keeps the expressions short. Unlike the modules of `normalization`, it
    cancels leading terms only, and keeps each member's expression: that is the relation printed.
    """

    def __init__(self, curve: SpectralCurve, generators: Mapping[int, Element]) -> None:
        self._curve = curve
        self._generators = generators
        self._members: dict[int, _Member] = {0: ({0: curve.field.one}, curve.field.one)}
        self._pending: list[tuple[int, int, int, _Member]] = []
        self._tickets = itertools.count()
        for order in generators:
            self._queue(order, self._members[0])

    def express(self, order: int) -> Element | None:
        """The G of this order as a polynomial in the generators, if it is one."""
        while True:
            vector, value = self._reduce(({order: self._curve.field.one}, self._curve.field.zero))
            if not vector:
                return -value
            if not self._grow():
                return None

    def _grow(self) -> bool:
        """Fold products in until one of them enlarges the module."""
        while self._pending:
            _, _, order, (vector, value) = heapq.heappop(self._pending)
            if self._insert((self._curve.times(order, vector), self._generators[order] * value)):
                return True
        return False

    def _insert(self, member: _Member) -> bool:
        vector, value = self._reduce(member)
        if not vector:
            return False
        scale = 1 / vector[max(vector)]
        member = (add_multiple({}, scale, vector), value * scale)
        displaced = self._members.get(max(vector) % self._curve.n)
        self._members[max(vector) % self._curve.n] = member
        for order in self._generators:
            self._queue(order, member)
        if displaced is not None:
            self._insert(displaced)
        return True

    def _queue(self, order: int, member: _Member) -> None:
        heapq.heappush(self._pending, (order + max(member[0]), next(self._tickets), order, member))

    def _reduce(self, member: _Member) -> _Member:
        (vector, value), n = member, self._curve.n
        while vector and (known := self._members.get(max(vector) % n)):
            shift, factor = max(vector) - max(known[0]), -vector[max(vector)]
            if shift < 0:
                break
            vector = add_multiple(vector, factor, known[0], shift)
            value += self._curve.times_power_of_l(factor * known[1], shift // n)
            if max(len(e.numerator) for e in (value, *vector.values())) > MOST_TERMS:
                raise _TooLargeError
        return vector, value
