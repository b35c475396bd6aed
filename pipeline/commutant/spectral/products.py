"""Products in a filtered basis, at one regular point, as polynomials whose degree is the order."""

from collections.abc import Sequence

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.fields import univariate
from commutant.fields.field import SYMBOL, Element
from commutant.operators.matrices import LAMBDA, Matrix
from commutant.operators.ring import Operator
from commutant.polynomials.rings import Polynomial, coefficients_in, moved
from commutant.spectral.germs import Germs, RegularPoint


class ByGerms:
    """The polynomial is the symbol. Elements are named by their orders, and 1 has order 0."""

    def __init__(self, basis: FilteredBasis) -> None:
        self._operator = basis.operator
        self._elements = {g.operator.order: g.operator for g in basis.elements}
        self._elements[0] = Operator(basis.operator.field.one)
        self._germs = Germs([self._operator, *self._elements.values()])
        self._known: dict[tuple[int, int], Operator] = {}

    def product(self, low: int, high: int) -> Operator:
        return self._germs.times(self.multiple(high, 0), self._elements[low])

    def multiple(self, order: int, power: int) -> Operator:
        """An element times a power of L."""
        if (order, power) not in self._known:
            self._known[order, power] = (
                self._germs.times(self.multiple(order, power - 1), self._operator)
                if power
                else self._germs.of(self._elements[order])
            )
        return self._known[order, power]


class ByMatrices:
    """The same from the matrices of the elements. In Σ aₖ(λ)·ξᵏ, the variable λ becomes ξⁿ."""

    # A product has n terms, and multiplying by L is a shift. The relations of hyperbolic (8, 9)
    # take 0.36 s with this, and 0.6 s with `ByGerms`.

    def __init__(self, matrices: Sequence[Matrix]) -> None:
        solutions, self._matrices = matrices[0].solutions, {m.weight: m for m in matrices}
        form, names = solutions.form, solutions.field.ring.names()
        source = form.monic.field
        self._point = RegularPoint(source, [univariate.norm(source(solutions.d))])
        field = self._field = self._point.field
        self._strides = [form.order if name == LAMBDA else 1 for name in names]
        self._places = {
            i: 0 if name == LAMBDA else field.index(name) for i, name in enumerate(names)
        }
        self._inverse = 1 / field(self._at(solutions.d))
        self._l = (field.generator(SYMBOL) * self._inverse) ** form.order * field.convert(
            form.constant
        )
        self._left: dict[int, list[Polynomial]] = {}
        self._right: dict[int, list[Polynomial]] = {}
        self._known = {(0, 0): Operator(field.one)}
        self._scales: dict[int, Element] = {}
        for order, matrix in self._matrices.items():
            first = Operator(field(self._at(matrix.rows[0])))
            self._scales[order] = self._inverse**order / first.leading_coefficient
            self._known[order, 0] = first.scaled(self._scales[order])

    def _at(self, polynomial: Polynomial) -> Polynomial:
        value = self._point.at(polynomial).inflate(self._strides)
        return moved(value, self._field.ring, self._places)

    def product(self, low: int, high: int) -> Operator:
        """The first row of one matrix, times the other matrix."""
        if high not in self._left:
            self._left[high] = list(map(self._at, coefficients_in(self._matrices[high].rows[0], 0)))
        if low not in self._right:
            self._right[low] = list(map(self._at, self._matrices[low].rows))
        pairs = zip(self._left[high], self._right[low], strict=False)
        total = sum((entry * row for entry, row in pairs), self._field.zero.numerator)
        return Operator(self._field(total) * (self._scales[low] * self._scales[high]))

    def multiple(self, order: int, power: int) -> Operator:
        if (order, power) not in self._known:
            self._known[order, power] = self.multiple(order, power - 1).scaled(self._l)
        return self._known[order, power]
