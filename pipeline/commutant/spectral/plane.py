"""A plane curve F(λ, μ) = 0 with one place at infinity, and its polynomial parametrization."""

import math
from typing import Any

from commutant import limits
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.linear import Vector, first_relation
from commutant.fields.series import T
from commutant.local.semigroups import genus
from commutant.polynomials.rings import horner
from commutant.spectral.curve import FilteredRing
from commutant.spectral.normalization import Normalization

_SEVERAL = "the curve has several places at infinity, and that of an operator has one"


class PlaneCurve(FilteredRing):
    """The order of a function is that of its pole, and so the degree of its norm in λ.

    >>> equation = operator_of("D + mu^2 - lamda*(lamda - 1)^2").coefficient(0)
    >>> PlaneCurve(equation).parametrization("z")
    [z^2, z^3 - z]
    """

    def __init__(self, equation: Element) -> None:
        self.source = equation.field
        self._plane = field = equation.field.with_functions([T, "mu", "lamda"])
        equation = field.convert(equation)
        if not univariate.coefficients(equation, "mu")[-1].is_constant():
            raise InputError(_SEVERAL)
        self._equation = equation = univariate.monic(equation, "mu")
        if univariate.degree(univariate.squarefree(equation, "mu"), "mu") < self._degree:
            raise InputError("the equation has a repeated factor")
        self._members = self._basis()
        super().__init__(self.source, self._degree, sorted(self._members)[1:])
        self.genus = genus(self.n, self.orders)

    @property
    def _degree(self) -> int:
        return univariate.degree(self._equation, "mu")

    def _reduced(self, function: Element) -> Element:
        return univariate.divide(function, self._equation, "mu")[1]

    def _norm(self, function: Element) -> list[Element]:
        """Up to a constant, by the powers of λ."""
        resultant = self._equation.numerator.resultant(function.numerator, "mu")
        if not (norm := self._plane(resultant)):
            raise InputError("the equation factors, so the curve has several places at infinity")
        return univariate.coefficients(norm, "lamda")

    def _basis(self) -> dict[int, Element]:
        """Functions whose orders are distinct modulo n, by taking off leading terms.

        At one place f − T·g has a lower order for just one T, if f and g have the same.
        """
        field, n = self._plane, self._degree
        lamda, mu, t = map(field.generator, ("lamda", "mu", T))
        members, latest = {0: field.one}, field.one
        for _ in range(n - 1):
            new = latest = self._reduced(latest * mu)
            while (order := self._order(new)) % n in {k % n for k in members}:
                known = next(k for k in members if (k - order) % n == 0)
                if order < known:
                    members[order], new, order, known = new, members.pop(known), known, order
                multiple = members[known] * lamda ** ((order - known) // n)
                leading = self._norm(new - t * multiple)[-1]
                if univariate.degree(leading, T) < n:
                    raise InputError(_SEVERAL)
                if univariate.degree(root := univariate.squarefree(leading, T), T) > 1:
                    raise InputError(_SEVERAL)
                new -= (t - root) * multiple
            members[order] = new
        order, function = next((k, f) for k, f in members.items() if k % n == 1 % n)
        if n > 1 and not self._is_ramified(function, order):
            raise InputError(_SEVERAL)
        return members

    def _order(self, function: Element) -> int:
        return len(self._norm(function)) - 1

    def _is_ramified(self, function: Element, order: int) -> bool:
        """Whether it grows like λ^(order/n) on every branch. Then there is only one."""
        n, parts = self._degree, self._norm(self._plane.generator(T) - function)
        terms = ((i, k) for i, part in enumerate(parts) for k in self._powers(part))
        return all(i * n + k * order <= n * order for i, k in terms)

    @staticmethod
    def _powers(polynomial: Element) -> list[int]:
        return [k for k, c in enumerate(univariate.coefficients(polynomial, T)) if c]

    def _vector(self, function: Element) -> Vector:
        functions = [*self._members.values(), self._reduced(function)]
        columns = [dict(enumerate(univariate.coefficients(f, "mu"))) for f in functions]
        vector: dict[int, Element] = {}
        for order, factor in zip(self._members, first_relation(columns, self._plane), strict=False):
            for k, c in enumerate(univariate.coefficients(factor, "lamda")):
                vector |= {order + k * self.n: self.field.convert(-c)} if c else {}
        return vector

    def _product(self, first: int, second: int) -> Vector:
        return self._vector(self._members[first] * self._members[second])

    def parametrization(self, name: str) -> list[Element]:
        """λ and μ as polynomials, with λ = c·zⁿ + 0·zⁿ⁻¹ + … and no n-th power in c."""
        require_low_genus(self.genus)
        field, n = self.source.with_functions([name]), self.n
        z = field.generator(name)
        if n == 1:
            values = [z]
        else:
            smooth = Normalization(self)
            if smooth.ring.genus:
                raise InputError(
                    f"the curve has geometric genus {smooth.ring.genus}; only genus 0 and a smooth "
                    "cubic mu^2 = lamda^3 + … are supported"
                )
            parts = [[*map(field.convert, p)] for p in smooth.in_powers({1: self.field.one})]
            *_, second, first = parts[0]
            values = [horner(p, z / root_part(first, n) - second / (first * n)) for p in parts]
        basis = {
            k % n: (k, g) for k, g in zip((0, *self.orders), (field.one, *values[1:]), strict=True)
        }
        mu = field.zero
        for order, c in self._vector(self._plane.generator("mu")).items():
            least, function = basis[order % n]
            mu += field.convert(c) * function * values[0] ** ((order - least) // n)
        is_negative = (
            mu and univariate.coefficients(mu, name)[-1].numerator.leading_coefficient() < 0
        )
        flip = n % 2 == 0 and is_negative and univariate.degree(mu, name) % 2
        return [univariate.at(p, name, -z) if flip else p for p in (values[0], mu)]


def require_low_genus(found: int) -> None:
    if found > limits.GENUS:
        raise InputError(f"the arithmetic genus {found} is above the limit of {limits.GENUS}")


def root_part(constant: Element, n: int) -> Element:
    """An r for which constant/rⁿ has no denominator and no n-th power, as far as is plain."""
    field = constant.field
    (number, above), (unit, below) = constant.numerator.factor(), constant.denominator.factor()
    number /= unit
    factors: list[tuple[Any, int]] = [*above, *abs(number.p).factor_smooth(20)]
    factors += [(f, -e) for f, e in (*below, *number.q.factor_smooth(20))]
    root = math.prod((field(f) ** (int(e) // n) for f, e in factors), start=field.one)
    return -root if number < 0 and n % 2 else root
