"""The operator of a built-in family as a Laurent series at its pole."""

from collections import defaultdict
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly

from commutant.coefficients.ansatz import Ansatz
from commutant.errors import CheckError
from commutant.fields.field import Element
from commutant.formulas.parser import parse

CUBICS = {
    "rational": ("1/x**2", ("0", "0", "0", "4")),
    "hyperbolic": ("1/cosh(x)**2", ("0", "0", "4", "-4")),
    "trigonometric": ("1/cos(x)**2", ("0", "0", "-4", "4")),
    "elliptic": ("wp(x)", ("-g3", "-g2", "0", "4")),
    "elliptic-monic": ("eta(x)", ("g3", "g2", "0", "1")),
}
"""The function f of each family, and the γₖ in f′² = γ₀ + γ₁f + γ₂f² + γ₃f³."""

Series = list[fmpq_mpoly]
"""The first coefficients of a power series in t²."""


@dataclass(frozen=True)
class Expansion:
    """L = Σ terms[w][k]·tʷ⁻ⁿ⁺ᵏDᵏ. Only even weights w occur, and those of zeros are left out."""

    n: int
    terms: dict[int, list[fmpq_mpoly]]


def expansion(family: str, ansatz: Ansatz, highest_weight: int) -> Expansion:
    text, cubic = CUBICS[family]
    n, ring, function = ansatz.operator.order, ansatz.ring, ansatz.field.element(parse(text))
    even = _solution([ansatz.polynomial(gamma) for gamma in cubic], highest_weight // 2 + 1)
    odd = _derivative(even)
    terms: dict[int, list[fmpq_mpoly]] = defaultdict(lambda: [ring.constant(0)] * (n + 1))
    terms[0][n] = ring.constant(1)
    for k, coefficient in enumerate(ansatz.operator.coefficients):
        is_odd = (n - k) % 2
        for name in coefficient.names().intersection(ansatz.parameters):
            part = coefficient.field(coefficient.numerator.derivative(name))
            part /= coefficient.field(coefficient.denominator)
            scale, power = _as_power(part / function.derivative() ** is_odd, function, n)
            series = odd if is_odd else [ring.constant(int(i == 0)) for i in range(len(even))]
            for _ in range(power):
                series = _product(series, even)
            first = n - k - 2 * power - 3 * is_odd
            for weight, c in zip(range(first, highest_weight + 1, 2), series, strict=False):
                if not c.is_zero():
                    terms[weight][k] += c * scale * ring.gen(ring.variable_to_index(name))
    return Expansion(n, dict(terms))


def _as_power(value: Element, function: Element, n: int) -> tuple[fmpq, int]:
    """The c and k with value = c·fᵏ."""
    for power in range(n // 2 + 1):
        if (scale := (value / function**power).rational()) is not None:
            return scale, power
    raise CheckError("the ansatz is not that of its family")


def _solution(cubic: list[fmpq_mpoly], length: int) -> Series:
    """t²f, for the solution of f′² = Σ γₖfᵏ with a pole at t = 0.

    It starts with ρ = 4/γ₃. Its term of index i changes that of t⁶·(f′² − Σ γₖfᵏ) by −(8i + 4)ρ
    times itself.
    """
    zero, residue = cubic[3] * 0, 4 / cubic[3]
    series = [residue]
    for i in range(1, length):
        series.append(zero)
        slope = _derivative(series)
        error, power = _product(slope, slope)[i], [residue**0] + [zero] * i
        for k, gamma in enumerate(cubic):
            error -= gamma * power[i + k - 3] if i + k >= 3 else zero
            power = _product(power, series)
        series[i] = error / (residue * (8 * i + 4))
    return series


def _derivative(series: Series) -> Series:
    """t³f′ from t²f."""
    return [c * (2 * i - 2) for i, c in enumerate(series)]


def _product(first: Series, second: Series) -> Series:
    zero = first[0] * 0
    return [sum((first[k] * second[i - k] for k in range(i + 1)), zero) for i in range(len(first))]
