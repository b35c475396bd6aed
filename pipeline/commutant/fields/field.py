"""Differential fields with an exact zero test.

They include the hyperelliptic extensions of the paper's section "Linearly computable differential
fields".
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_mpoly_ctx

from commutant.polynomials.rings import (
    Polynomial,
    constant_value,
    evaluate,
    is_number,
    lcm,
    variables,
)

SYMBOL = "D"
"""The first variable of every field. It stands for the derivation in the symbol of an operator."""


class Field:
    """The fractions of ℚ[D, functions, constants], modulo monic relations.

    A relation is monic in its own generator and involves only later ones. So remainders in the
    lexicographic order are normal forms, and an element is zero just when its numerator is.

    >>> field = Field(["sinh", "cosh"], [])
    >>> sinh, cosh = field.generator("sinh"), field.generator("cosh")
    >>> field.impose("sinh", (sinh**2 - cosh**2 + 1).numerator)
    >>> field.set_derivatives({"sinh": cosh, "cosh": sinh})
    >>> (sinh / cosh).derivative() == 1 / cosh**2
    True
    """

    def __init__(self, functions: Sequence[str], constants: Sequence[str]) -> None:
        self.functions = tuple(functions)
        self.constants = tuple(constants)
        self.ring = fmpq_mpoly_ctx.get((SYMBOL, *functions, *constants), "lex")
        self._indices = {name: i for i, name in enumerate((SYMBOL, *functions, *constants))}
        self.relations: dict[int, Polynomial] = {}
        self._degrees: dict[int, int] = {}
        self.derivatives: dict[int, Polynomial] = {}
        self._slopes: dict[str, Element] = {}
        self.derivation_denominator = self._one = self.ring.constant(1)
        self._rationalized: list[int] = []
        self.zero = self(0)
        self.one = self(1)

    def __call__(self, value: int | fmpq | Polynomial) -> Element:
        """A number, or a polynomial in variables that have the names of our generators."""
        if not isinstance(value, Polynomial):
            return Element(self, self.ring.constant(value), self._one)
        if is_number(value):
            return self(constant_value(value))
        return Element(self, self.reduce(value.project_to_context(self.ring)), self._one)

    def index(self, name: str) -> int:
        return self._indices[name]

    def generator(self, name: str) -> Element:
        return Element(self, self.ring.gen(self.index(name)), self._one)

    def monomial(self, exponents: Sequence[int]) -> Element:
        """The product of the functions with these exponents."""
        return self(self.ring.term(1, (0, *exponents, *(0,) * len(self.constants))))

    def impose(self, name: str, relation: Polynomial, *, rationalize: bool = True) -> None:
        """Make a generator algebraic. With `rationalize` it is kept out of denominators."""
        self.relations = dict(sorted({**self.relations, self.index(name): relation}.items()))
        self._degrees[self.index(name)] = int(relation.degrees()[self.index(name)])
        if rationalize:
            self._rationalized = sorted([*self._rationalized, self.index(name)])

    def set_derivatives(self, derivatives: Mapping[str, Element]) -> None:
        """Give some generators their derivatives. The others keep theirs."""
        slopes = self._slopes = {**self._slopes, **derivatives}
        common = lcm((value.denominator for value in slopes.values()), self.ring)
        self.derivation_denominator = common
        self.derivatives = {self.index(name): value.over(common) for name, value in slopes.items()}

    def extended(
        self,
        functions: Sequence[str] = (),
        constants: Sequence[str] = (),
        *,
        without: Sequence[str] = (),
        rationalize: bool = True,
    ) -> Field:
        """This field with more generators in front, and `without` some that the others do not need.

        `rationalize` is for the algebraic constants.
        """
        field = Field(
            [name for name in (*functions, *self.functions) if name not in without],
            [name for name in (*constants, *self.constants) if name not in without],
        )
        field.inherit(self, rationalize=rationalize)
        return field

    def inherit(self, source: Field, *, rationalize: bool = True) -> None:
        """Take over the relations and the derivatives of the generators that we share."""
        for index, relation in source.relations.items():
            if (name := source.ring.name(index)) in self._indices:
                moved = relation.project_to_context(self.ring)
                self.impose(name, moved, rationalize=rationalize or name in source.functions)
        slopes = source._slopes.items()
        self.set_derivatives({n: self.convert(slope) for n, slope in slopes if n in self._indices})

    def with_functions(self, functions: Sequence[str]) -> Field:
        """The field of rational functions in new variables over our other constants."""
        field = Field(functions, [name for name in self.constants if name not in functions])
        for index, relation in self.relations.items():
            if (name := self.ring.name(index)) in self.constants:
                field.impose(name, relation.project_to_context(field.ring))
        return field

    def convert(self, element: Element) -> Element:
        """An element of another field that involves only generators which we have too."""
        if element.field is self:
            return element
        if element.denominator.is_one():
            return self(element.numerator)
        numerator = element.numerator.project_to_context(self.ring)
        return self.fraction(numerator, element.denominator.project_to_context(self.ring))

    def evaluate(self, polynomial: Polynomial, values: Mapping[str, Element]) -> Element:
        """A polynomial of any ring at values for its variables, by Horner's rule."""
        name = polynomial.context().name
        return evaluate(polynomial, {i: values[name(i)] for i in variables(polynomial)}, self)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        for index, relation in self.relations.items():
            # A division costs far more than a look at the degrees, unless the polynomial is short.
            if len(polynomial) < 20 or polynomial.degrees()[index] >= self._degrees[index]:
                polynomial = polynomial % relation
        return polynomial

    def derive(self, polynomial: Polynomial) -> Polynomial:
        """The derivative times `derivation_denominator`, not reduced."""
        total, degrees = self.zero.numerator, polynomial.degrees()
        for index, image in self.derivatives.items():
            if degrees[index] > 0:
                term = polynomial.derivative(index) * image
                total = total + term if total else term
        return total

    def fraction(self, numerator: Polynomial, denominator: Polynomial) -> Element:
        """The element in lowest terms, given a denominator that is already rationalized."""
        return self.in_lowest_terms(self.reduce(numerator), denominator)

    def in_lowest_terms(self, numerator: Polynomial, denominator: Polynomial) -> Element:
        """The same for a numerator that is already reduced."""
        if denominator.is_one():
            return Element(self, numerator, denominator)
        common, leading = numerator.gcd(denominator), denominator.leading_coefficient()
        common = common if leading == 1 else common * leading
        if common.is_one():
            return Element(self, numerator, denominator)
        return Element(self, numerator / common, denominator / common)

    def invert(self, element: Element) -> Element:
        """1/a is the product of the other conjugates of a over its norm."""
        numerator, denominator = element.denominator, element.numerator
        if denominator and is_number(denominator):
            return Element(self, self.reduce(numerator) / constant_value(denominator), self._one)
        for index in self._rationalized:
            if denominator.degrees()[index] > 0:
                cofactor = self._conjugates(denominator, index)
                numerator, denominator = numerator * cofactor, self.reduce(denominator * cofactor)
        if denominator.is_zero():
            raise ZeroDivisionError("division by zero in a differential field")
        return self.fraction(numerator, denominator)

    def _conjugates(self, polynomial: Polynomial, index: int) -> Polynomial:
        """The product of the other conjugates, up to sign, by Faddeev and LeVerrier's recursion.

        Modulo a monic f of degree n, the trace of b is the coefficient of degree n − 1 in b·f′.
        """
        relation = self.relations[index]
        degree, slope = self._degrees[index], relation.derivative(index)
        product, top = self._one, self.ring.gen(index) ** (degree - 1)
        for k in range(1, degree):
            product = self.reduce(product * polynomial)
            product = product - self.reduce(product * slope) // top / k
        return product


class Element:
    """A reduced numerator over a monic denominator."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: Field, numerator: Polynomial, denominator: Polynomial) -> None:
        self.field = field
        self.numerator = numerator
        self.denominator = denominator

    def __repr__(self) -> str:
        if self.denominator.is_one():
            return str(self.numerator)
        return f"({self.numerator})/({self.denominator})"

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element | int) and not self - other

    def __neg__(self) -> Element:
        return Element(self.field, -self.numerator, self.denominator)

    def __add__(self, other: Element | int) -> Element:
        other = self._coerce(other)
        ours, theirs = self.denominator, other.denominator
        if not other.numerator:
            return self
        if not self.numerator:
            return Element(self.field, other.numerator, theirs)
        if ours == theirs:
            return self.field.in_lowest_terms(self.numerator + other.numerator, ours)
        common = ours.gcd(theirs)
        ours, theirs = ours / common, theirs / common
        numerator = self.numerator * theirs + other.numerator * ours
        return self.field.fraction(numerator, self.denominator * theirs)

    def __sub__(self, other: Element | int) -> Element:
        other = self._coerce(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return Element(self.field, self.numerator - other.numerator, self.denominator)
        return self + -other

    def __mul__(self, other: Element | int) -> Element:
        if isinstance(other, int) and other:
            return Element(self.field, self.numerator * other, self.denominator)
        other = self._coerce(other)
        field, numerator = self.field, self.numerator * other.numerator
        if field.relations and not (is_number(self.numerator) or is_number(other.numerator)):
            numerator = field.reduce(numerator)
        if other.denominator.is_one():
            return field.in_lowest_terms(numerator, self.denominator)
        return field.in_lowest_terms(numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Element | int) -> Element:
        return self * self.field.invert(self._coerce(other))

    def __rtruediv__(self, other: int) -> Element:
        return self.field(other) / self

    def __pow__(self, exponent: int) -> Element:
        if exponent < 0:
            return self.field.invert(self) ** -exponent
        if not self.field.relations:
            return Element(self.field, self.numerator**exponent, self.denominator**exponent)
        if exponent <= 1:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _coerce(self, other: Element | int) -> Element:
        return other if isinstance(other, Element) else self.field(other)

    def derivative(self) -> Element:
        field, top, bottom = self.field, self.numerator, self.denominator
        numerator = field.derive(top) * bottom - top * field.derive(bottom)
        return field.fraction(numerator, bottom * bottom * field.derivation_denominator)

    def over(self, denominator: Polynomial) -> Polynomial:
        """The numerator over a multiple of our denominator."""
        if denominator == self.denominator:
            return self.numerator
        return self.field.reduce(self.numerator * (denominator / self.denominator))

    def is_constant(self) -> bool:
        count = len(self.field.functions) + 1
        parts = (self.numerator, self.denominator)
        return all(is_number(part) or max(part.degrees()[:count]) <= 0 for part in parts)

    def names(self) -> set[str]:
        """The generators that occur."""
        return {self.field.ring.name(i) for i in variables(self.numerator, self.denominator)}

    def rational(self) -> fmpq | None:
        """The rational number that this is, if it is one."""
        if is_number(self.numerator) and self.denominator.is_one():
            return constant_value(self.numerator)
        return None
