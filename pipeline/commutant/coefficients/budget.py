"""Arithmetic that refuses, before it starts, an expansion past the stated limits."""

import math

from commutant import limits
from commutant.fields.field import Element
from commutant.formulas.tree import Place
from commutant.operators.ring import Operator


class Unlimited:
    """The arithmetic for text that this package printed."""

    largest_exponent = limits.PRINTED_EXPONENT
    largest_derivative = limits.PRINTED_NAMES

    def add(self, left: Element, right: Element, place: Place) -> Element:
        return left + right

    def multiply(self, left: Element, right: Element, place: Place) -> Element:
        return left * right

    def compose(self, left: Element, right: Element, place: Place) -> Element:
        if left.numerator.degrees()[0] <= 0:
            return left * right
        return (Operator(left) * Operator(right)).symbol

    def invert(self, element: Element, place: Place) -> Element:
        return element.field.invert(element)

    def derive(self, element: Element, place: Place) -> Element:
        return element.derivative()

    def check(self, element: Element, place: Place) -> Element:
        return element


class Budget(Unlimited):
    """The arithmetic for typed text. Each step is charged the products of terms it may need."""

    largest_exponent = limits.EXPONENT
    largest_derivative = limits.ORDER

    def __init__(self) -> None:
        self._left = limits.PRODUCTS
        self.divisors: list[Element] = []
        """All that the text divides by, whether or not it cancels."""

    def add(self, left: Element, right: Element, place: Place) -> Element:
        if left.denominator != right.denominator:
            self._spend(_size(left) * len(right.denominator), place)
            self._spend(_size(right) * len(left.denominator), place)
        return self.check(left + right, place)

    def multiply(self, left: Element, right: Element, place: Place) -> Element:
        self._spend(_size(left) * _size(right), place)
        return self.check(left * right, place)

    def compose(self, left: Element, right: Element, place: Place) -> Element:
        order = Operator(left).order
        if order + Operator(right).order > limits.ORDER:
            raise place.error(f"the order is above the limit of {limits.ORDER}")
        self._spend(_size(left) * _size(right), place)
        derivative = right
        for _ in range(order if len(right.denominator) > 1 or right.field.relations else 0):
            derivative = self.derive(derivative, place)
            self._spend(_size(left) * _size(derivative), place)
        return self.check(super().compose(left, right, place), place)

    def invert(self, element: Element, place: Place) -> Element:
        """Each algebraic generator that is cleared from a denominator can square its size."""
        self.divisors.append(element)
        degrees = element.numerator.degrees()
        copies = 2 ** sum(degrees[index] > 0 for index in element.field.relations)
        terms = len(element.numerator)
        box = math.prod(copies * int(degree) + 1 for degree in degrees)
        if copies > 1:
            self._spend(min(math.comb(terms + copies - 1, copies), box) * terms, place)
        return self.check(super().invert(element, place), place)

    def derive(self, element: Element, place: Place) -> Element:
        rules = sum(map(len, element.field.derivatives.values()))
        self._spend((3 + rules) * _size(element) * len(element.denominator), place)
        return self.check(element.derivative(), place)

    def check(self, element: Element, place: Place) -> Element:
        if _size(element) > limits.TERMS:
            raise place.error(f"this expands to more than {limits.TERMS:,} terms")
        if Operator(element).order > limits.ORDER:
            raise place.error(f"the order is above the limit of {limits.ORDER}")
        for part in (element.numerator, element.denominator):
            if max(part.degrees()) > limits.EXPONENT:
                raise place.error(f"this has a degree above the limit of {limits.EXPONENT}")
            if len(part) and part.coefficient(0).height_bits() > limits.DIGITS * math.log2(10):
                raise place.error(f"this has a number with more than {limits.DIGITS} digits")
        return element

    def _spend(self, products: int, place: Place) -> None:
        self._left -= products
        if self._left < 0:
            raise place.error(f"expanding this takes more than {limits.PRODUCTS:,} products")


def _size(element: Element) -> int:
    """The number of terms, counting one with long coefficients several times."""
    terms = len(element.numerator) + len(element.denominator) - 1
    if not element:
        return terms
    ends = (0, len(element.numerator) // 2, len(element.numerator) - 1)
    return terms * (1 + max(element.numerator.coefficient(i).height_bits() for i in ends) // 1024)
