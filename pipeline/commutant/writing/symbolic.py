"""Formulas in SymPy. Importing this module imports SymPy, which costs more than a small run."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from commutant.coefficients.evaluation import rational_value
from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, exchange
from commutant.formulas.parser import names_pi, parse
from commutant.formulas.tree import Node

Expr = Any


def to_sympy(text: str, has_pi: bool = False) -> Expr:
    """The expression, built from the tree of the text, which is never evaluated."""
    numbers = {"I": sympy.I} | ({"pi": sympy.pi} if has_pi or names_pi([text]) else {})
    return _build(parse(text), numbers)


def _build(node: Node, numbers: dict[str, Expr]) -> Expr:
    if node.kind == "number" and (number := rational_value(node)) is not None:
        return sympy.Rational(int(number.p), int(number.q))
    if node.kind == "name":
        return numbers.get(node.value) or sympy.Symbol(node.value)
    if node.value == "diff" and node.children[2:]:
        function, *variables = (_build(child, numbers) for child in node.children)
        return function.diff(*variables)
    if node.value in ("diff", "prime"):
        call = node.children[0]
        return sympy.Function(f"{call.value}_prime")(_build(call.children[0], numbers))
    arguments = [_build(child, numbers) for child in node.children]
    if node.kind == "call":
        is_known = node.value in FUNCTIONS and node.value != "wp"
        return (getattr(sympy, node.value) if is_known else sympy.Function(node.value))(*arguments)
    if node.kind in ("negative", "inverse"):
        return -arguments[0] if node.kind == "negative" else 1 / arguments[0]
    return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[node.kind](*arguments)


def place_to_sympy(function: str, value: str | None, variable: str) -> Expr:
    right = sympy.oo if value is None else to_sympy(value)
    if function == f"wp({variable})" and value is None:
        return sympy.Integer(0)
    return right if function == variable else sympy.Eq(to_sympy(function), right, evaluate=False)


def roots_to_sympy(roots: Iterable[str], equations: Iterable[str], unknown: str) -> list[Expr]:
    """Quadratics are solved by radicals. A higher equation stands for each of its roots."""
    found = [to_sympy(root) for root in roots]
    for equation in map(to_sympy, equations):
        polynomial = sympy.Poly(equation, sympy.Symbol(unknown))
        if polynomial.degree() == 2:
            found += sympy.roots(polynomial, multiple=True)
        elif polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
            found += polynomial.all_roots(radicals=False)
        else:
            found += [sympy.Eq(equation, 0)] * polynomial.degree()
    return found


def apply_operator(
    coefficients: list[Expr], function: object, field: DifferentialField, variable: str
) -> Expr:
    """Σ aₖ·f⁽ᵏ⁾, with the derivatives of the elliptic functions or the user's generator known."""
    if isinstance(function, str):
        raise InputError("an operator is applied to a SymPy expression, not to text")
    term = sympy.sympify(function, strict=True)
    own = {sympy.Symbol(symbol.name): symbol for symbol in term.free_symbols}
    x = own.get(sympy.Symbol(variable), sympy.Symbol(variable))
    slopes = {}
    for name in field.functions:
        texts = (name, field.print(field.element(parse(name)).derivative()))
        value, slope = (to_sympy(exchange(t, variable), field.has_pi).xreplace(own) for t in texts)
        if isinstance(value, AppliedUndef) and not slope.has(sympy.Derivative):
            slopes[value] = slope
    # SymPy's chain rule would hide wp(2*x) in a substitution, so a function of x stands in.
    plain = {value: sympy.Function(f"_{k}")(x) for k, value in enumerate(slopes)}
    back = {f.diff(x): slopes[value] for value, f in plain.items()}
    back |= {f: value for value, f in plain.items()}
    total = coefficients[0].xreplace(own) * term
    for coefficient in coefficients[1:]:
        term = term.xreplace(plain).diff(x).xreplace(back)
        total += coefficient.xreplace(own) * term
    return total
