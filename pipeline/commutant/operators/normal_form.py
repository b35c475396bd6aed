"""Any admissible operator as a constant times an operator in normal form."""

import itertools
import math
from collections.abc import Sequence
from functools import cached_property, reduce

from msgspec import Struct

from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.operators.ring import Listed, Operator, combination
from commutant.operators.systems import collect, constant_solution
from commutant.polynomials.rings import Polynomial

MOST_ROOT_TERMS = 1000


class NoRootError(InputError):
    """The field does not hold the root of a leading coefficient."""


class NormalForm(Struct, frozen=True, dict=True):
    """L = constant·(∂ⁿ + u₂∂ⁿ⁻² + … + uₙ), where ∂ = r·D + w acts on functions as r·d/dx.

    This is a change of variable and a gauge transformation at once, and needs no integral.
    """

    constant: Element
    monic: Operator
    derivation: Operator
    potentials: dict[int, Element]

    @property
    def order(self) -> int:
        return self.monic.order

    @property
    def operator(self) -> Operator:
        return self.monic if self.constant == 1 else self.monic.scaled(self.constant)

    @cached_property
    def is_plain(self) -> bool:
        """Whether ∂ is D."""
        return self.derivation == Operator.derivation(self.monic.field)

    def operator_with(self, coefficients: Sequence[Element]) -> Operator:
        """Σ aₖ∂ᵏ, where the last aₖ is not zero."""
        field, powers = self.monic.field, self._derivations
        if self.is_plain:
            return Listed(coefficients, field)
        while len(powers) < len(coefficients):
            powers.append(self.derivation * powers[-1])
        return combination(zip(coefficients, powers, strict=False), field)

    @cached_property
    def _derivations(self) -> list[Operator]:
        return [Operator(self.monic.field.one)]


def normal_form(operator: Operator, root: Element | None = None) -> NormalForm:
    """The normal form, with r = `root` if that is given."""
    field, n = operator.field, operator.order
    if not root and operator.leading_coefficient == 1 and not operator.coefficient(n - 1):
        potentials = {j: operator.coefficient(n - j) for j in range(2, n + 1)}
        return NormalForm(field.one, operator, Operator.derivation(field), potentials)
    root = root or root_up_to_constant(operator.leading_coefficient, n)
    constant = operator.leading_coefficient / root**n
    monic = operator.scaled(1 / constant)
    derivation = Operator.derivation(field).scaled(root)
    subleading = (monic - derivation**n).coefficient(n - 1) / root ** (n - 1)
    derivation += Operator(subleading / n)
    powers = [Operator(field.one)]
    for _ in range(n):
        powers.append(derivation * powers[-1])
    remainder, potentials = monic - powers[n], {}
    for j in range(2, n + 1):
        potentials[j] = remainder.coefficient(n - j) / root ** (n - j)
        remainder -= powers[n - j].scaled(potentials[j])
    return NormalForm(constant, monic, derivation, potentials)


def root_up_to_constant(leading: Element, n: int) -> Element:
    """An r with leading/rⁿ constant: a solution of the linear equation n·a·r′ = a′·r."""
    field = leading.field
    if leading.is_constant():
        return field.one
    below = math.prod(
        (p ** -(-e // n) for p, e in leading.denominator.factor_squarefree()[1]),
        start=field.one.numerator,
    )
    power = leading * field(below) ** n
    monomials = _monomials_of_root(power, n)
    slope = power.derivative()
    equation = [power * m.derivative() * n - slope * m for m in monomials]
    solution = constant_solution([Operator(term) for term in equation], field)
    if solution is None:
        raise NoRootError(
            f"the leading coefficient is not a constant times a power with exponent {n} in the "
            "field of the coefficients, so the operator has no normal form there"
        )
    above = sum((c * m for c, m in zip(solution, monomials, strict=True)), field.zero)
    return _without_content(above) / _without_content(field(below))


def missing_root(leading: Element, n: int) -> tuple[Element, int]:
    """A small function, and the order of its root, that give the field an r. Order 1 means none."""
    field = leading.field
    for found in reversed([d for d in range(1, n + 1) if n % d == 0]):
        try:
            base = root_up_to_constant(leading, found) if found > 1 else leading
        except NoRootError:
            continue
        break
    order = n // found
    if order == 1:
        return field.one, 1
    number, above = base.numerator.factor()
    factors = [*above, *((f, -e) for f, e in base.denominator.factor()[1])]
    left = [(field(f), e % order) for f, e in factors if e % order and not field(f).is_constant()]
    radicand = math.prod((f ** (e if left[1:] else 1) for f, e in left), start=field.one)
    return -radicand if number < 0 and len(radicand.numerator) > 1 else radicand, order


def _monomials_of_root(power: Element, n: int) -> list[Element]:
    """Monomials enough to hold an n-th root. An algebraic generator counts as its relation."""
    field, degrees = power.field, power.numerator.degrees()
    ranges = []
    for index in range(1, len(field.functions) + 1):
        hidden = sum(r.degrees()[index] for i, r in field.relations.items() if degrees[i] > 0)
        relation = field.relations.get(index)
        count = relation.degrees()[index] if relation else (degrees[index] + hidden) // n + 1
        ranges.append(range(count))
    if math.prod(map(len, ranges)) > MOST_ROOT_TERMS:
        raise InputError(f"the leading coefficient's root could have over {MOST_ROOT_TERMS} terms")
    return [field.monomial(exponents) for exponents in itertools.product(*ranges)]


def _without_content(function: Element) -> Element:
    """The numerator without constant factors, which vanish at some values of the parameters."""
    field = function.field
    content = reduce(Polynomial.gcd, collect(function.numerator, field).values())
    return field(function.numerator) / field(content)
