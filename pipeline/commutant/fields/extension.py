"""The paper's hyperelliptic extension: a generator η with an equation of degree 1 or 2 in η′."""

from __future__ import annotations

from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.tower import Tower
from commutant.formulas.functions import Kind
from commutant.formulas.generators import Generator
from commutant.polynomials.rings import Polynomial, coefficients_in, primitive


class Curve(Struct, frozen=True):
    """a·η′² + b·η′ + c = 0 or b·η′ + c = 0, in the generators η′ and η that `names` gives."""

    name: str
    names: tuple[str, str]
    relation: Polynomial

    @classmethod
    def adjoin(cls, name: str, tower: Tower, relation: Callable[[], Element]) -> Curve:
        """η and η′, with the `relation` that can be worked out once the tower has them."""
        generators = [Generator(Kind.USER, name, ("x",), order) for order in (1, 0)]
        prime, eta = tower.adjoin(generators, tower.field.generator("x"))
        tower.derive({eta: tower.field.generator(prime)})
        if "D" in (value := relation()).names():
            raise InputError("--field cannot have D in it")
        curve = cls(name, (prime, eta), primitive(value.numerator))
        curve.check_form()
        curve.install(tower, tower.field.one)
        return curve

    def within(self, field: Field) -> Curve:
        return replace(self, relation=self.relation.project_to_context(field.ring))

    def install(self, tower: Tower, rate: Element) -> Element:
        """Impose the relation, with an argument that grows at this rate, and give η′."""
        field, slope = tower.field, tower.impose(self.names[0], self.relation)
        monic = field.relations[field.index(self.names[0])]
        by_prime, by_eta = (field(monic.derivative(name)) for name in self.names)
        try:
            second = -by_eta * slope / by_prime
        except ZeroDivisionError:
            raise self._factors() from None
        tower.derive({self.names[0]: second * rate, self.names[1]: slope * rate})
        return slope

    def discriminant(self, relation: Polynomial | None = None) -> Polynomial:
        """The polynomial in η under the square root in η′; 1 if there is no root."""
        relation = self.relation if relation is None else relation
        parts = coefficients_in(relation, relation.context().variable_to_index(self.names[0]))
        return parts[1] ** 2 - 4 * parts[0] * parts[2] if len(parts) == 3 else relation**0

    def _branches(self, relation: Element) -> list[tuple[Element, int]]:
        """The polynomial under the root as powers of square-free ones, over all our constants."""
        discriminant = relation.field(self.discriminant(relation.numerator))
        return univariate.squarefree_parts(discriminant, self.names[1]) if discriminant else []

    def is_abelian(self, relation: Element) -> bool:
        """Whether dx is a holomorphic form on a curve of positive genus, as for ℘.

        Then neither x nor an exponential of x is algebraic over the curve.
        """
        prime, eta = self.names
        *lower, scale = univariate.coefficients(relation, prime)
        if len(lower) != 2 or univariate.degree(scale, eta) > 0 or lower[1]:
            return False
        is_smooth = [exponent for _, exponent in self._branches(relation)] == [1]
        return is_smooth and univariate.degree(lower[0], eta) >= 3

    def check_form(self) -> None:
        degree = self.relation.degrees()[self.relation.context().variable_to_index(self.names[0])]
        if degree not in (1, 2):
            raise InputError(f"--field must have degree 1 or 2 in {self.name}'")
        if degree == 2 and self.discriminant().is_zero():
            raise self._factors()

    def check(self, relation: Element) -> None:
        """Refuse a relation that does not define a field with no new constants."""
        parts = univariate.coefficients(relation, self.names[0])
        if len(parts) == 3 and not any(exponent % 2 for _, exponent in self._branches(relation)):
            raise self._factors()
        if not parts[0]:
            raise InputError(f"--field makes {self.name} a constant")

    def _factors(self) -> InputError:
        return InputError(f"--field factors; give the factor that is linear in {self.name}'")
