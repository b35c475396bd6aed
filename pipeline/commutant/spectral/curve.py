"""The centralizer as the coordinate ring of its spectral curve."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.errors import CheckError
from commutant.fields.field import Element, Field
from commutant.fields.linear import Vector, add_multiple, first_relation
from commutant.operators.ring import Operator
from commutant.operators.systems import constant_ratio
from commutant.spectral.products import ByGerms, ByMatrices


def eigenvalue_names(count: int) -> list[str]:
    """The coordinates of a spectral curve, for a basis of `count` elements."""
    return ["L", *(f"G{i + 1}" for i in range(count))]


class FilteredRing(ABC):
    """A ring with a basis Lᵏ·Gᵢ. Just one of these has each order, so a vector is keyed by order.

    `field` holds the polynomials in L, G1, G2, … over the constants.
    """

    def __init__(self, constants: Field, n: int, orders: list[int]) -> None:
        self.n, self.orders, names = n, orders, eigenvalue_names(len(orders))
        self.field = constants.with_functions(names[::-1])
        self.generators = [self.field.generator(name) for name in names[1:]]
        self._least = {order % self.n: order for order in (0, *self.orders)}

    @abstractmethod
    def _product(self, first: int, second: int) -> Vector:
        """That of the G's of these orders."""

    def times(self, order: int, vector: Vector) -> Vector:
        """The product of a vector with the G of this order."""
        product: Vector = {}
        for position, entry in vector.items():
            least = self._least[position % self.n]
            product = add_multiple(product, entry, self._product(order, least), position - least)
        return product

    def times_power_of_l(self, polynomial: Element, k: int) -> Element:
        """No denominator involves L, so there is nothing to cancel."""
        if k == 0:
            return polynomial
        power = self.field.generator("L").numerator ** k
        return Element(self.field, polynomial.numerator * power, polynomial.denominator)

    def polynomial(self, vector: Vector) -> Element:
        basis = dict(zip(self.orders, self.generators, strict=True)) | {0: self.field.one}
        terms = (p * basis[self._least[r]] for r, p in self._by_class(vector).items())
        return sum(terms, self.field.zero)

    def _by_class(self, vector: Vector) -> dict[int, Element]:
        """The coefficient of each G, a polynomial in L, by the residue of its order."""
        classes: dict[int, Element] = {}
        for order, entry in vector.items():
            power, residue = divmod(order, self.n)
            term = self.times_power_of_l(entry, power - self._least[residue] // self.n)
            classes[residue] = classes.get(residue, self.field.zero) + term
        return classes

    def monomial(self, positions: Sequence[int]) -> Vector:
        """The product of the G's at these positions."""
        vector: Vector = {0: self.field.one}
        for position in positions:
            vector = self.times(self.orders[position], vector)
        return vector


class SpectralCurve(FilteredRing):
    """A centralizer, which has such a basis by Goodearl's theorem."""

    def __init__(self, basis: FilteredBasis) -> None:
        super().__init__(basis.operator.field, basis.operator.order, basis.orders)
        self._basis, self.is_graded = basis, basis.is_graded
        self._products: dict[tuple[int, int], Vector] = {}

    def ideal(self) -> list[tuple[Element, Element]]:
        """The Burchnall-Chaundy ideal, as equalities: each Gᵢ·Gⱼ in terms of the basis.

        >>> SpectralCurve(basis_of("D^2 - 2*wp(x)")).ideal()
        [(G1^2, L^3 - 1/4*L*g2 - 1/4*g3)]
        """
        pairs = itertools.combinations_with_replacement(range(len(self.orders)), 2)
        return [
            (self.generators[i] * self.generators[j], self.polynomial(self.monomial([i, j])))
            for i, j in pairs
        ]

    def plane(self) -> tuple[Element, Element]:
        """The irreducible relation between L and G1, as the least power of G1 in lower ones.

        >>> SpectralCurve(basis_of("D^3 - 18/x^2*D - 12/x^3")).plane()
        (G1^3, L^7)
        """
        size, first = len(self._least), self.generators[0]
        powers = [self.monomial([0] * k) for k in range(size + 1)]
        relation = first_relation([self._by_class(power) for power in powers], self.field)
        *lower, leading = (c * first**k for k, c in enumerate(relation) if c)
        return leading, -sum(lower, self.field.zero)

    def _product(self, first: int, second: int) -> Vector:
        """Compose the two at a point, and take leading terms off until nothing is left."""
        low, high = sorted((first, second))
        if low == 0 or self.is_graded:
            return {low + high: self.field.one}
        if (low, high) not in self._products:
            remainder, vector = self._at_point.product(low, high), {}
            while remainder:
                order = remainder.order
                known = self._of_order(order)
                factor = constant_ratio(remainder.leading_coefficient, known.leading_coefficient)
                remainder -= known.scaled(factor)
                if remainder.order == order:
                    raise CheckError("a product of commuting operators does not commute")
                vector[order] = self.field.convert(factor)
            self._products[low, high] = vector
        return self._products[low, high]

    @cached_property
    def _at_point(self) -> ByGerms | ByMatrices:
        matrices = [element.matrix for element in self._basis.elements if element.matrix]
        return ByMatrices(matrices) if matrices else ByGerms(self._basis)

    def _of_order(self, order: int) -> Operator:
        least = self._least.get(order % self.n)
        if least is None or least > order:
            raise CheckError("a product of commuting operators lies outside the basis found")
        return self._at_point.multiple(least, (order - least) // self.n)
