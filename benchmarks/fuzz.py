"""Feed random text to the reader: it must answer or refuse, soon, and read back what it prints.

uv run python benchmarks/fuzz.py [SECONDS [SEED]]
"""

import random
import sys
import time
import warnings
from collections import Counter

import commutant

ATOMS = (
    "x D x D a h 0 1 2 3 7 1/2 0.5 1e2 999 I ∂ d/dx wp wp'(x) wp(x,0,1) wp(x,0,0) ℘(x) α λ "
    "sqrt(2) sqrt(-3) exp(x) exp(-x/2) cosh(x) sinh(2x) tanh(x) sech(x) sin(x) cos(3x) cot(x) "
    "eta eta' eta(x) sech(k*x+a) cos(x+pi/3) sin(a) exp(I*x) wp(x-a) wp(2*x+omega_1) sn(x,k) "
    "dn(2*x|k^2) sqrt(x) x^(2/3) sqrt(a) 2^(1/3) u(x) pi"
)
NOISE = (
    "( ) [ ] { } ^ ** * / + - − ' , ; = ² ⁻ . \\ # _ é \n \t log diff sqrt exp cosh^2 "
    "$ & := @ -> y "
    r"\frac \over \partial \cosh \\ \rm \mathrm \sqrt \dot \left \prime \wp "
    r"^{(2)} d/dz .diff( Eq( \sum_{j=1}^2 \hat \dv |\tau _x ,a=x ;h(z)=z DSolve[ (x)"
)
FIELDS = (None, None, None, "eta'^2 = eta^3 + 1", "eta' = 1/(2*eta)", "eta*eta'^2 + eta' = a")
SLOW_SECONDS = 3


def formula(chooser: random.Random, depth: int) -> str:
    if depth == 0 or chooser.random() < 0.15:
        return chooser.choice(ATOMS.split())
    left, right = formula(chooser, depth - 1), formula(chooser, depth - 1)
    exponent = chooser.choice(["2", "3", "-1", "-2", "0", "1/2", "-2/3", "17", "64", "900", right])
    return chooser.choice(
        [
            *(f"{left} {sign} {right}" for sign in ("+", "+", "-", "*", "/", "")),
            f"({left})({right})",
            f"({left})/({right})",
            f"({left})^({exponent})",
            f"diff({left}, x, {chooser.choice([1, 2, 40])})",
            f"diff(log({left}), x)",
            f"{chooser.choice(['sin', 'exp', 'wp', 'sqrt', 'f'])}({left})",
        ]
    )


def mutated(chooser: random.Random, text: str) -> str:
    for _ in range(chooser.choice([0, 0, 0, 1, 3])):
        cut = chooser.randrange(len(text) + 1)
        text = text[:cut] + chooser.choice(NOISE.split(" ")) + text[cut + chooser.randrange(3) :]
    return text


def trial(text: str, field: str | None) -> str:
    start = time.perf_counter()
    try:
        operator = commutant.Operator(text, field=field)
    except commutant.InputError:
        operator = None
    if time.perf_counter() - start > SLOW_SECONDS:
        return "slow"
    if operator is None:
        return "refused"
    if len(printed := str(operator)) > 2000:
        return "read"
    again = commutant.Operator(printed, field=field, variable=operator.variable)
    return "read" if again == operator else "misprinted"


def main(seconds: int = 180, seed: int = 1) -> int:
    warnings.simplefilter("ignore")
    chooser, counts, end = random.Random(seed), Counter[str](), time.monotonic() + seconds
    while time.monotonic() < end:
        text = mutated(chooser, formula(chooser, chooser.randrange(1, 5)))
        if chooser.random() < 0.2:  # As an equation, or in TeX.
            text = chooser.choice(
                [f"y'' + ({text}) y = 0", "\\partial + " + text.replace("*", " ")]
            )
        field = chooser.choice(FIELDS)
        try:
            outcome = trial(text, field)
        except Exception as error:
            outcome = f"crashed with {type(error).__name__}"
        counts[outcome] += 1
        if outcome not in ("read", "refused"):
            print(outcome, repr(text), field, flush=True)
    print(dict(counts))
    return int(bool(counts.keys() - {"read", "refused"}))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
