"""The centralizer as the coordinate ring of its spectral curve."""

import heapq
import itertools
import math
from collections.abc import Sequence

from commutant.algebra.fields import Element
from commutant.algebra.filtered_basis import FilteredBasis
from commutant.algebra.linear import Vector, add_multiple, first_dependency
from commutant.algebra.operators import Operator
from commutant.algebra.semigroups import factorizations
from commutant.errors import CheckError


def eigenvalue_names(count: int) -> list[str]:
    """The coordinates of a spectral curve, for a basis of `count` elements."""
    return ["L", *(f"G{i + 1}" for i in range(count))]


class SpectralCurve:
    """The ring with basis Lᵏ·Gᵢ. Just one of these has each order, so a vector is keyed by order.

    `field` holds the polynomials in L, G1, G2, … over the constants.
    """

    def __init__(self, basis: FilteredBasis) -> None:
        self._operator, self.n, self.orders = basis.operator, basis.operator.order, basis.orders
        names = eigenvalue_names(len(self.orders))
        self.field = basis.operator.field.with_functions(names[::-1])
        self.generators = [self.field.generator(name) for name in names[1:]]
        self._least = {order % self.n: order for order in (0, *self.orders)}
        self._operators = {element.operator.order: element.operator for element in basis.elements}
        self._operators[0] = Operator(basis.operator.field.one)
        self._products: dict[tuple[int, int], Vector] = {}

    def ideal(self) -> list[tuple[Element, Element]]:
        """The Burchnall-Chaundy ideal, as equalities: each Gᵢ·Gⱼ in terms of the basis."""
        pairs = itertools.combinations_with_replacement(range(len(self.orders)), 2)
        return [
            (self.generators[i] * self.generators[j], self.polynomial(self._monomial([i, j])))
            for i, j in pairs
        ]

    def plane(self) -> tuple[Element, Element]:
        """The irreducible relation between L and G1, as the least power of G1 in lower ones."""
        size, first = len(self._least), self.generators[0]
        powers = [self._monomial([0] * k) for k in range(size + 1)]
        columns = [self._by_class(power) for power in powers]
        rows = ({k: c[r] for k, c in enumerate(columns) if r in c} for r in self._least)
        relation = first_dependency(rows, size + 1, self.field)
        assert relation is not None, "there are more columns than rows"
        *lower, leading = (c * first**k for k, c in enumerate(relation) if c)
        return leading, -sum(lower, self.field.zero)

    def relations(self) -> list[tuple[Element, Element]]:
        """Each G that L and the earlier ones generate, with the polynomial in them that it equals.

        Its order need not be a sum of theirs, since leading terms can cancel.
        """
        sums, relations = factorizations(self.orders), []
        earlier = _Subalgebra(self)
        for index, (order, generator) in enumerate(zip(self.orders, self.generators, strict=True)):
            if index in sums:
                product = math.prod((self.generators[i] for i in sums[index]), start=self.field.one)
                lower = {o: c for o, c in self._monomial(sums[index]).items() if o != order}
                relations.append((generator, product - self.polynomial(lower)))
            elif (value := earlier.express(order)) is not None:
                relations.append((generator, value))
            else:
                earlier.adjoin(order, generator)
        return relations

    def times(self, order: int, vector: Vector) -> Vector:
        """The product of a vector with the G of this order."""
        product: Vector = {}
        for position, entry in vector.items():
            least = self._least[position % self.n]
            product = add_multiple(product, entry, self._product(order, least), position - least)
        return product

    def polynomial(self, vector: Vector) -> Element:
        basis = dict(zip(self.orders, self.generators, strict=True)) | {0: self.field.one}
        terms = (p * basis[self._least[r]] for r, p in self._by_class(vector).items())
        return sum(terms, self.field.zero)

    def _by_class(self, vector: Vector) -> dict[int, Element]:
        """The coefficient of each G, a polynomial in L, by the residue of its order."""
        classes: dict[int, Element] = {}
        for order, entry in vector.items():
            power, residue = divmod(order, self.n)
            term = entry * self.field.generator("L") ** (power - self._least[residue] // self.n)
            classes[residue] = classes.get(residue, self.field.zero) + term
        return classes

    def _monomial(self, positions: Sequence[int]) -> Vector:
        vector: Vector = {0: self.field.one}
        for position in positions:
            vector = self.times(self.orders[position], vector)
        return vector

    def _product(self, first: int, second: int) -> Vector:
        """Compose the two operators, and take leading terms off until nothing is left."""
        low, high = sorted((first, second))
        if low == 0:
            return {high: self.field.one}
        if (low, high) not in self._products:
            remainder, vector = self._operators[low] * self._operators[high], {}
            while remainder:
                known = self._basis_operator(remainder.order)
                factor = remainder.leading_coefficient / known.leading_coefficient
                if not factor.is_constant():
                    raise CheckError("a product of commuting operators does not commute")
                vector[remainder.order] = self.field.convert(factor)
                remainder -= known.scaled(factor)
            self._products[low, high] = vector
        return self._products[low, high]

    def _basis_operator(self, order: int) -> Operator:
        if order < 0:
            raise CheckError("a product of commuting operators lies outside the basis found")
        if order not in self._operators:
            self._operators[order] = self._operator * self._basis_operator(order - self.n)
        return self._operators[order]


_Member = tuple[Vector, Element]
"""An element of the ring, and a polynomial in the generators that equals it."""


class _Subalgebra:
    """What L and some G's generate, as a module over the polynomials in L.

    It has one member of least order in each residue class. Products are folded in only on demand,
    the lowest first, which keeps the expressions short.
    """

    def __init__(self, curve: SpectralCurve) -> None:
        self._curve = curve
        self._generators: dict[int, Element] = {}
        self._members: dict[int, _Member] = {0: ({0: curve.field.one}, curve.field.one)}
        self._pending: list[tuple[int, int, int, _Member]] = []
        self._tickets = itertools.count()

    def adjoin(self, order: int, generator: Element) -> None:
        self._generators[order] = generator
        for member in self._members.values():
            self._queue(order, member)

    def express(self, order: int) -> Element | None:
        """The G of this order as a polynomial in the generators, if it is one."""
        field = self._curve.field
        while True:
            vector, value = self._reduce(({order: field.one}, field.zero))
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
            value += factor * self._curve.field.generator("L") ** (shift // n) * known[1]
        return vector, value
