"""The generators that stand for each kind of function, with their relations and derivatives."""

from dataclasses import dataclass

from flint import fmpq, fmpz_poly

from commutant.algebra.fields import Element, Field
from commutant.coefficients.printing import call_text
from commutant.coefficients.survey import Survey
from commutant.formulas.names import HYPERBOLIC, TRIGONOMETRIC


def _quotient(position: int, odd: Element, even: Element) -> Element:
    """The function at this position of HYPERBOLIC or TRIGONOMETRIC, from the first two."""
    if position < 2:
        return (odd, even)[position]
    one = odd.field.one
    above, below = [(odd, even), (one, odd), (one, even), (even, odd)][position - 2]
    return above / below


@dataclass(frozen=True)
class Exponential:
    """t = exp(ωx). If the text has exp at all, it serves for the hyperbolic functions too."""

    rate: fmpq
    functions = ("exp", *HYPERBOLIC)

    @property
    def names(self) -> tuple[str, ...]:
        return (call_text("exp", self.rate),)

    def install(self, field: Field) -> dict[str, Element]:
        return {self.names[0]: field.generator(self.names[0]) * field(self.rate)}

    def value(self, field: Field, function: str, rate: fmpq) -> Element:
        t = field.generator(self.names[0]) ** int(rate / self.rate)
        if function == "exp":
            return t
        return _quotient(HYPERBOLIC.index(function), (t - 1 / t) / 2, (t + 1 / t) / 2)


@dataclass(frozen=True)
class Circular:
    """S = sin(ωx) and C = cos(ωx), or their hyperbolic kin, with C² + sign·S² = 1."""

    rate: fmpq
    functions: tuple[str, ...]
    sine_first: bool
    """Whether S is the algebraic one, so that denominators are written in C."""

    @property
    def sign(self) -> int:
        return 1 if self.functions == TRIGONOMETRIC else -1

    def name(self, position: int) -> str:
        return call_text(self.functions[position], self.rate)

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name(0), self.name(1)) if self.sine_first else (self.name(1), self.name(0))

    def install(self, field: Field) -> dict[str, Element]:
        sine, cosine, rate = *map(field.generator, map(self.name, (0, 1))), field(self.rate)
        relation = (cosine**2 + sine**2 * self.sign - 1).numerator
        field.impose(self.names[0], relation / relation.leading_coefficient())
        return {self.name(0): cosine * rate, self.name(1): sine * rate * -self.sign}

    def value(self, field: Field, function: str, rate: fmpq) -> Element:
        sine, cosine = map(field.generator, map(self.name, (0, 1)))
        if (k := int(rate / self.rate)) != 1:
            second = fmpz_poly.chebyshev_u(abs(k) - 1) * (1 if k > 0 else -1) if k else fmpz_poly()
            sine, cosine = sine * _at(second, cosine), _at(fmpz_poly.chebyshev_t(abs(k)), cosine)
        return _quotient(self.functions.index(function), sine, cosine)


def _at(polynomial: fmpz_poly, generator: Element) -> Element:
    terms = (c * generator.numerator**k for k, c in enumerate(polynomial.coeffs()) if c)
    return generator.field(sum(terms, generator.field.zero.numerator))


def elementary_generators(survey: Survey, finer: int) -> list[Exponential | Circular]:
    """Algebraically independent generators for the exponential functions in a text."""
    groups: list[Exponential | Circular] = []
    for functions in (HYPERBOLIC, TRIGONOMETRIC):
        if functions == HYPERBOLIC and "exp" in survey.rates:
            groups.append(Exponential((survey.base_rate(Exponential.functions) or fmpq(1)) / finer))
        elif rate := survey.base_rate(functions):
            groups.append(Circular(rate / finer, functions, _prefers_cosine(survey, functions)))
    return groups


def _prefers_cosine(survey: Survey, functions: tuple[str, ...]) -> bool:
    """Whether the text divides by the cosine or, if it divides by neither, has it at all."""
    sine, cosine, tangent, cosecant, secant, cotangent = functions
    if cosine in survey.divisors or not survey.rates.keys().isdisjoint((tangent, secant)):
        return True
    if sine in survey.divisors or not survey.rates.keys().isdisjoint((cosecant, cotangent)):
        return False
    return cosine in survey.rates
