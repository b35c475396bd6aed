"""The paper's hyperelliptic extension: a generator η with an equation of degree 1 or 2 in η′."""

from dataclasses import dataclass
from functools import cache

from commutant.algebra import towers
from commutant.algebra.fields import Element, Field
from commutant.algebra.polynomials import Polynomial, coefficients_in
from commutant.coefficients.evaluation import order_of
from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, RESERVED, objection
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node


@dataclass(frozen=True)
class Extension:
    """A generator's name, and the tree of the expression in it and its derivative that vanishes."""

    name: str
    relation: Node

    @property
    def names(self) -> tuple[str, str]:
        return (f"{self.name}_prime(x)", f"{self.name}(x)")

    def install(self, field: Field, relation: Polynomial) -> tuple[dict[str, Element], Polynomial]:
        """Impose a·η′² + b·η′ + c = 0 or b·η′ + c = 0; give the derivatives, and a.

        Relations must be monic, so the first generator stands for a·η′.
        """
        prime, eta = map(field.index, self.names)
        *lower, scale = coefficients_in(relation, prime)
        w, degree = field.ring.gen(prime), len(lower)
        monic = w**degree + sum(c * scale ** (degree - 1 - k) * w**k for k, c in enumerate(lower))
        field.impose(self.names[0], monic)
        slope = field(w) / field(scale)
        try:
            second = -field(monic.derivative(eta)) * slope / field(monic.derivative(prime))
        except ZeroDivisionError:
            raise self._factors() from None
        return {self.names[0]: second, self.names[1]: slope}, scale

    def discriminant(self, relation: Polynomial) -> Polynomial:
        """The polynomial in η under the square root in η′; 1 if there is no root."""
        parts = coefficients_in(relation, relation.context().variable_to_index(self.names[0]))
        return parts[1] ** 2 - 4 * parts[0] * parts[2] if len(parts) == 3 else relation**0

    def _branches(self, relation: Element) -> list[tuple[Element, int]]:
        """The polynomial under the root as powers of square-free ones, over all our constants."""
        discriminant = relation.field(self.discriminant(relation.numerator))
        return towers.squarefree_parts(discriminant, self.names[1]) if discriminant else []

    def is_abelian(self, relation: Element) -> bool:
        """Whether dx is a holomorphic form on a curve of positive genus, as for ℘.

        Then neither x nor an exponential of x is algebraic over the curve.
        """
        prime, eta = self.names
        *lower, scale = towers.coefficients(relation, prime)
        if len(lower) != 2 or towers.degree(scale, eta) > 0 or lower[1]:
            return False
        is_smooth = [exponent for _, exponent in self._branches(relation)] == [1]
        return is_smooth and towers.degree(lower[0], eta) >= 3

    def check_form(self, relation: Polynomial) -> None:
        degree = relation.degrees()[relation.context().variable_to_index(self.names[0])]
        if degree not in (1, 2):
            raise InputError(f"--field must have degree 1 or 2 in {self.name}'")
        if degree == 2 and self.discriminant(relation).is_zero():
            raise self._factors()

    def check(self, relation: Element) -> None:
        """Refuse a relation that does not define a field with no new constants."""
        parts = towers.coefficients(relation, self.names[0])
        if len(parts) == 3 and not any(exponent % 2 for _, exponent in self._branches(relation)):
            raise self._factors()
        if not parts[0]:
            raise InputError(f"--field makes {self.name} a constant")

    def _factors(self) -> InputError:
        return InputError(f"--field factors; give the factor that is linear in {self.name}'")


@cache
def read_extension(text: str) -> Extension:
    return extension_of(parse(text))


def extension_of(tree: Node) -> Extension:
    """The generator is the one name that the relation differentiates."""
    derived = [n.children[0] for n in tree.walk() if n.kind == "call" and n.value == "diff"]
    names = {node.value for node in derived}
    if "diff" in names or any(order_of(n) > 1 for n in tree.walk() if n.value == "diff"):
        raise InputError("--field may have only the first derivative in it")
    if len(names) != 1 or not (name := names.pop()).isidentifier():
        raise InputError('--field needs a relation for one generator, as in "eta\'^2 = eta^3 + 1"')
    if name in FUNCTIONS or name in RESERVED or objection(name):
        raise InputError(f'--field cannot call its generator "{name}"; try eta')
    return Extension(name, tree)


def weierstrass_relation(field: Field, g2: Element, g3: Element) -> Polynomial:
    prime, wp = field.generator("wp_prime(x)"), field.generator("wp(x)")
    return (prime**2 - wp**3 * 4 + g2 * wp + g3).numerator
