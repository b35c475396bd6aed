"""The Lax equation L_t = [P, L], solved for the time derivatives of the functions in L."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.operators.ring import Operator

Rate = tuple[str, int]
"""A function u and an order k, which stand for the k-th derivative in x of u_t."""


class Condition(NamedTuple):
    """Σ coefficient·rate = value. Each coefficient of the Lax equation is one."""

    rates: Mapping[Rate, Element]
    value: Element

    def given(self, function: str, slope: "Condition") -> "Condition":
        """The same, where the function has a rate that is `slope`, with the coefficient 1."""
        result, derivative = self, slope
        for k in range(max((k + 1 for name, k in self.rates if name == function), default=0)):
            derivative = derivative.derivative() if k else slope
            if (function, k) in self.rates:
                result = result.plus(derivative, -self.rates[function, k])
        return result

    def plus(self, other: "Condition", factor: Element) -> "Condition":
        rates = dict(self.rates)
        for rate, coefficient in other.rates.items():
            rates[rate] = coefficient * factor + rates.get(rate, 0)
        return Condition({r: c for r, c in rates.items() if c}, self.value + other.value * factor)

    def derivative(self) -> "Condition":
        zero, one = self.value.field.zero, self.value.field.one
        raised = Condition({(name, k + 1): c for (name, k), c in self.rates.items()}, zero)
        slopes = {rate: c.derivative() for rate, c in self.rates.items()}
        return Condition(slopes, self.value.derivative()).plus(raised, one)

    def solvable(self) -> list[str]:
        """The functions whose rate stands here, and no derivative of it."""
        derived = {name for name, k in self.rates if k}
        return sorted(name for name, _ in self.rates if name not in derived)


def linear_problem(operator: Operator, spectral: str) -> Operator:
    """Lψ = 0 if L holds the spectral parameter λ, and else Lψ = λψ."""
    is_pencil = spectral in operator.symbol.names()
    return operator if is_pencil else operator - Operator(operator.field.generator(spectral))


def with_spectral_parameter(
    conditions: Sequence[Condition], operator: Operator, spectral: str
) -> list[Condition]:
    """An operator's coefficients, the highest first, modulo the linear problem and for all λ."""
    field, rest = operator.field, list(conditions[::-1])
    multiples = [linear_problem(operator, spectral)]
    while multiples[-1].order < len(rest) - 1:
        multiples.append(Operator.derivation(field) * multiples[-1])
    for multiple in reversed(multiples):
        top, factors = rest.pop(), multiple.scaled(-1 / multiple.leading_coefficient)
        rest = [each.plus(top, factors.coefficient(k)) for k, each in enumerate(rest)]
    return [part for each in reversed(rest) for part in _by_powers(each, spectral)]


def _by_powers(condition: Condition, name: str) -> list[Condition]:
    field, scale = condition.value.field, condition.value.field.one
    for entry in (condition.value, *condition.rates.values()):
        scale *= field((entry * scale).denominator)
    value = dict(enumerate(univariate.coefficients(condition.value * scale, name)))
    rates = {r: univariate.coefficients(c * scale, name) for r, c in condition.rates.items()}
    return [
        Condition(
            {r: c[k] for r, c in rates.items() if any(c[k : k + 1])}, value.get(k, field.zero)
        )
        for k in reversed(range(max([len(value), *map(len, rates.values())])))
    ]


def evolution(conditions: Sequence[Condition]) -> tuple[dict[str, Element], list[Condition]]:
    """The rate of each function that has one, and the other conditions, which are constraints.

    This is Gaussian elimination over the operators, with functions as the only pivots. So together
    they say what the conditions say.
    """
    pending, solved = list(conditions), dict[str, Condition]()
    while pivot := next((each for each in pending if each.solvable()), None):
        name, zero = pivot.solvable()[0], pivot.value.field.zero
        slope = Condition({}, zero).plus(pivot, 1 / pivot.rates[name, 0])
        pending = [each.given(name, slope) for each in pending if each is not pivot]
        solved = {other: each.given(name, slope) for other, each in solved.items()} | {name: slope}
    rates = {name: each.value for name, each in solved.items() if len(each.rates) == 1}
    coupled = [each for name, each in solved.items() if name not in rates]
    return rates, [*coupled, *(each for each in pending if each.rates or each.value)]
