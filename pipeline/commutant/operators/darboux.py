"""Darboux transformations, by seeds whose span an operator maps into itself."""

import itertools
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from commutant.errors import CheckError, InputError
from commutant.fields.field import Element
from commutant.fields.localized import Localized
from commutant.operators.division import right_divide
from commutant.operators.ring import Operator
from commutant.operators.systems import collect, constant_ratio
from commutant.polynomials.rings import Polynomial, primitive

MOST_EXPANDED = 10
"""Seeds up to which minors are expanded. Elimination divides, which is slow with many radicals."""


class Seed(NamedTuple):
    """The function amplitude·exp(∫rate), which need not lie in the field."""

    amplitude: Element
    rate: Element

    def derivatives(self, count: int) -> list[Element]:
        """The amplitudes of the function and of so many derivatives."""
        found = [self.amplitude]
        for _ in range(count):
            found.append(found[-1].derivative() + self.rate * found[-1])
        return found

    def under(self, operator: Operator) -> "Seed":
        terms = zip(operator.coefficients, self.derivatives(operator.order), strict=True)
        return Seed(sum((a * f for a, f in terms), self.rate.field.zero), self.rate)

    def eigenvalue(self, operator: Operator) -> Element | None:
        image = self.under(operator).amplitude
        value = constant_ratio(image, self.amplitude)
        return value if image == value * self.amplitude else None


class BadSeed(InputError):
    """The seed of this number will not do."""

    seed = 0


class Intertwiner:
    """The monic W that kills some seeds: W·f = Wr(seeds, f)/Wr(seeds).

    Their Wronskian is unit·core·exp(∫Σ rates), where the core is a polynomial without a constant or
    a monomial factor. W and all that follows are polynomials in 1/core.

    >>> x = operator_of("D + x").field.generator("x")
    >>> found = Intertwiner([Seed(x, x * 0), Seed(x**3 + 1, x * 0)])
    >>> new = found.dressed(Operator.derivation(x.field) ** 2)
    >>> found.core, found.field.cleared(new.coefficient(0))
    (2*x^3 - 1, (-24*x^4 - 24*x, 2))
    """

    def __init__(self, seeds: Sequence[Seed], names: Sequence[str] = ()) -> None:
        self._seeds, self._names = seeds, names
        self._numerator = Operator(self._wronskian())
        if any(seed.under(self._numerator).amplitude for seed in seeds):
            raise CheckError("the operator from the Wronskian does not kill the seeds")
        wronskian = self._numerator.leading_coefficient
        self.core = _core(wronskian)
        self.unit = wronskian.field.fraction(
            wronskian.numerator / self.core.numerator, wronskian.denominator
        )
        field = self.field = Localized(self.core)
        lower = (field.convert(w / self.unit) for w in self._numerator.coefficients[:-1])
        self.operator = Operator.from_coefficients([*(w * field.inverse for w in lower), field.one])

    def _wronskian(self) -> Element:
        """With the symbol of Dᵏ as the k-th derivative of a last function."""
        count, field = len(self._seeds), self._seeds[0].rate.field
        columns = [seed.derivatives(count) for seed in self._seeds]
        columns.append([Operator.derivation(field).symbol ** k for k in range(count + 1)])
        steps = _expanded(columns) if count <= MOST_EXPANDED else _eliminated(columns)
        for index, minor in enumerate(steps):
            if not minor:
                raise InputError(
                    f"the seed {self._name(index)} is a combination of those before it"
                )
        return minor

    def _name(self, index: int) -> str:
        return self._names[index][:80] if self._names else str(index + 1)

    def dressed(self, operator: Operator) -> Operator:
        """The L̃ with L̃·W = W·L, over `field`. W divides W·L just when L keeps the span."""
        for index, seed in enumerate(self._seeds):
            if seed.under(operator).under(self._numerator).amplitude:
                reason = f"the seed {self._name(index)} is no eigenfunction of the operator"
                error = BadSeed(
                    reason + ", and leaves the span of the seeds" * bool(self._seeds[1:])
                )
                error.seed = index
                raise error
        product = self.operator * Operator(self.field.convert(operator.symbol))
        new, rest = right_divide(product, self.operator)
        if not self.field.is_zero(rest.symbol):
            raise CheckError("the Darboux transformation does not intertwine the two operators")
        return new


def _expanded(columns: Sequence[Sequence[Element]]) -> Iterator[Element]:
    """The leading principal minors, by Laplace's expansion along one column after another."""
    zero = columns[0][0].field.zero
    minors: dict[tuple[int, ...], Element] = {(): zero + 1}
    for size, column in enumerate(columns, start=1):
        minors = {
            rows: sum(
                (
                    column[row] * minors[rows[:k] + rows[k + 1 :]] * (-1) ** (size - 1 - k)
                    for k, row in enumerate(rows)
                ),
                zero,
            )
            for rows in itertools.combinations(range(len(column)), size)
        }
        yield minors[tuple(range(size))]


def _eliminated(columns: Sequence[Sequence[Element]]) -> Iterator[Element]:
    """The same by Bareiss's elimination."""
    previous = columns[0][0].field.one
    while columns:
        (pivot, *first), *others = columns
        yield pivot
        columns = [
            [(pivot * a - top * b) / previous for a, b in zip(rest, first, strict=True)]
            for top, *rest in others
        ]
        previous = pivot


def _core(function: Element) -> Element:
    field = function.field
    content = reduce(Polynomial.gcd, collect(function.numerator, field).values())
    polynomial = function.numerator / content.project_to_context(field.ring)
    return field(primitive(polynomial / polynomial.term_content()))
