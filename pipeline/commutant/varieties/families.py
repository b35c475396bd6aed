"""The built-in families of operators."""

import math
from functools import cache

from flint import fmpq
from msgspec import Struct

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse
from commutant.operators.systems import collect


class Family(Struct, frozen=True):
    """L = Dⁿ + Σ fⱼDⁿ⁻ʲ, with a parameter for each monomial of the (j − 2)-th derivative of f."""

    function: str
    residue: int
    """f is residue/t² + … near its pole."""
    extension: str | None = None


FAMILIES = {
    "rational": Family("1/x**2", 1),
    "hyperbolic": Family("1/cosh(x)**2", -1),
    "trigonometric": Family("1/cos(x)**2", 1),
    "elliptic": Family("wp(x)", 1),
    "elliptic-monic": Family("eta(x)", 4, "eta_prime(x)**2 - eta(x)**3 - g2*eta(x) - g3"),
}


Pole = tuple[tuple[str, fmpq], ...]
"""A parameter and a scale for each j: near the pole, fⱼ is scale·parameter/tʲ."""


class Member(Struct, frozen=True):
    """The ansatz of one order."""

    ansatz: OperatorText
    pole: Pole


@cache
def member(name: str, n: int) -> Member:
    """
    >>> member("elliptic", 5).ansatz.coefficients[:3]
    ('a5*wp(x)*wp_prime(x)', 'a4_1*wp(x)**2 + a4_0', 'a3*wp_prime(x)')
    """
    family = FAMILIES[name]
    tree, definitions = parse(family.function), Definitions(family.extension)
    field = DifferentialField([tree], definitions)
    derivative = field.element(tree)
    coefficients, pole = ["1", "0"], []
    for j in range(2, n + 1):
        terms = collect(derivative.numerator, field)
        # Rising pole order: falling degree over a denominator, and rising degree without one.
        monomials = sorted(terms, reverse=not derivative.denominator.is_one())
        functions = [field.monomial(m) / field(derivative.denominator) for m in monomials]
        texts = [field.print(f) for f in functions if j < n or not f.is_constant()]
        names = [f"a{j}_{k}" for k in range(len(texts))] if len(texts) > 1 else [f"a{j}"]
        coefficients.append(" + ".join(f"{a}*{f}" for a, f in zip(names, texts, strict=True)))
        leading = family.residue * (-1) ** j * math.factorial(j - 1)
        pole.append((names[-1], leading / terms[monomials[-1]].leading_coefficient()))
        derivative = derivative.derivative()
    written = OperatorText(tuple(reversed(coefficients)), definitions)
    return Member(OperatorText.of(written.read(ansatz=True)[0]), tuple(pole))
