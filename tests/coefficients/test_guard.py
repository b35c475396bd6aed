"""Constants have the values that SymPy gives them, and a field with a fault is stopped."""

import random
import warnings

import pytest
import sympy
from flint import fmpq

import commutant
from commutant import CheckError, InputError, Operator
from commutant.fields.exponentials import Exponentials
from commutant.fields.jacobi import Jacobi
from commutant.fields.printing import Printer
from commutant.fields.roots import Roots
from commutant.fields.tower import Tower
from commutant.fields.weierstrass import Weierstrass
from support import read

ATOMS = ["2", "3", "(-1)", "(-2)", "(1/2)", "I", "(-I)", "(1+I)", "a", "x", "(1+x)", "8"]
EXPONENTS = ["2", "-1", "1/2", "1/2", "3/2", "-1/2", "1/3", "2/3", "1/4"]
POINT = {"a": sympy.Rational(-3, 7) + sympy.I / 3, "x": sympy.Rational(5, 9)}


def formula(chooser, depth):
    if not depth:
        return chooser.choice(ATOMS)
    left, right = formula(chooser, depth - 1), formula(chooser, chooser.randrange(depth))
    return chooser.choice(
        [
            f"({left})**({chooser.choice(EXPONENTS)})",
            f"sqrt({left})",
            f"({left} {chooser.choice('+-*/')} {right})",
            f"({left})*({right})**({chooser.choice(EXPONENTS)})",
            f"{chooser.choice(['exp', 'exp', 'cosh', 'sin'])}({left})",
            f"exp(I*pi*{chooser.choice(EXPONENTS)})*{left}",
        ]
    )


def compare(seed, count):
    """How many of these texts were read, each with the value that SymPy gives it."""
    chooser, accepted = random.Random(seed), 0
    for _ in range(count):
        text = formula(chooser, chooser.randrange(1, 4))
        try:
            with warnings.catch_warnings(action="ignore"):
                ours = Operator(text, variable="x").coefficients[0]
        except InputError:
            continue
        first, second = (value.subs(POINT).evalf(40, chop=True) for value in (ours, read(text)))
        assert abs(first - second) < 1e-25 * (1 + abs(second)), text
        accepted += 1
    return accepted


@pytest.mark.slow
def test_nested_roots_powers_and_exponentials_have_sympys_values():
    assert compare(1, 300) > 150


def test_the_roots_of_i():
    assert Operator("sqrt(I)") ** 2 == "I" and Operator("I^(3/2)") ** 2 == "-I"


def test_the_root_of_a_transcendental_square_is_the_principal_one():
    assert Operator("sqrt(exp(1/2)^2)") == "exp(1/2)"
    assert Operator("sqrt(cos(2)^2)") == "-cos(2)"


def negated(method):
    return lambda *arguments, **options: -method(*arguments, **options)


@pytest.mark.parametrize(
    ("kind", "name", "fault", "text"),
    [
        (Roots, "value", negated, "D^2 + sqrt(2)*x"),
        (Roots, "value", negated, "D^2 + x^(2/3)"),
        (Exponentials, "value", negated, "D^2 + tanh(k*x)"),
        (
            Weierstrass,
            "opposite",
            lambda _: lambda _, point: point,
            "D^2 + wp(x) + wp(x - a)*wp(a)",
        ),
        (Weierstrass, "slope", negated, "D^2 + wp'(2*x + omega_1)"),
        (Jacobi, "add", lambda _: lambda _, first, second: first, "D^2 + sn(x, k) + cn(2*x, k)"),
        (
            Tower,
            "derive",
            lambda old: lambda tower, slopes: old(tower, {n: s * 2 for n, s in slopes.items()}),
            "D^2 + exp(x)",
        ),
        (
            Tower,
            "impose",
            lambda old: lambda tower, name, relation: old(tower, name, relation + fmpq(1, 10**9)),
            "D^2 + sqrt(3)*x",
        ),
        (Printer, "__call__", lambda old: lambda p, e: old(p, e).replace("7", "8"), "D^2 + 7*x"),
    ],
)
def test_a_fault_in_a_field_stops_the_computation(monkeypatch, kind, name, fault, text):
    monkeypatch.setattr(kind, name, fault(getattr(kind, name)))
    with pytest.raises(CheckError, match="at a random point"):
        commutant.centralizer(text)
