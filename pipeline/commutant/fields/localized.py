"""A field with 1/τ as a generator, so that τ is never multiplied by its conjugates."""

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.polynomials.rings import horner

INVERSE = "(1/tau)"


class Localized(Field):
    """The generator s has the derivative −s²τ′. That sτ = 1 is used only by `cleared`.

    >>> field = Field(["x"], [])
    >>> field.set_derivatives({"x": field.one})
    >>> localized = Localized(field.generator("x") ** 2 + 1)
    >>> localized.cleared(localized.inverse.derivative() + localized.inverse)
    (x^2 - 2*x + 1, 2)
    """

    def __init__(self, tau: Element, name: str = INVERSE) -> None:
        self.source, self.tau, self._name = tau.field, tau, name
        constants = [other for other in tau.field.constants if other != name]
        super().__init__([name, *tau.field.functions], constants)
        self.inherit(tau.field)
        self.inverse = self.generator(name)
        self.set_derivatives({name: -(self.inverse**2) * self.convert(tau.derivative())})

    def by_powers(self, element: Element) -> list[Element]:
        """The factors of 1, 1/τ, 1/τ², … in a polynomial in 1/τ."""
        parts = univariate.coefficients(element, self._name) or [element]
        return list(map(self.source.convert, parts))

    def cleared(self, element: Element) -> tuple[Element, int]:
        """The N and k with element = N/τᵏ."""
        parts = self.by_powers(element)
        return horner(parts[::-1], self.tau), len(parts) - 1

    def is_zero(self, element: Element) -> bool:
        return not self.cleared(self(element.numerator))[0]
