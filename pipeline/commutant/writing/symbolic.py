"""Formulas in SymPy. Importing this module imports SymPy, which costs more than a small run."""

from typing import Any

import sympy

from commutant.coefficients.evaluation import rational_value
from commutant.coefficients.scope import Scope
from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, exchange
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node

Expr = Any


def to_sympy(text: str) -> Expr:
    """The expression, built from the tree of the text, which is never evaluated."""
    return _build(parse(text))


def _build(node: Node) -> Expr:
    if node.kind == "number" and (number := rational_value(node)) is not None:
        return sympy.Rational(int(number.p), int(number.q))
    if node.kind == "name":
        return sympy.I if node.value == "I" else sympy.Symbol(node.value)
    if node.value in ("diff", "prime"):
        call = node.children[0]
        return sympy.Function(f"{call.value}_prime")(_build(call.children[0]))
    arguments = [_build(child) for child in node.children]
    if node.kind == "call":
        is_known = node.value in FUNCTIONS and node.value != "wp"
        return (getattr(sympy, node.value) if is_known else sympy.Function(node.value))(*arguments)
    if node.kind in ("negative", "inverse"):
        return -arguments[0] if node.kind == "negative" else 1 / arguments[0]
    return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[node.kind](*arguments)


def apply_operator(coefficients: list[Expr], function: object, scope: Scope, variable: str) -> Expr:
    """Σ aₖ·f⁽ᵏ⁾, with the derivatives of wp or the user's generator known."""
    if isinstance(function, str):
        raise InputError("an operator is applied to a SymPy expression, not to text")
    term = sympy.sympify(function, strict=True)
    own = {sympy.Symbol(symbol.name): symbol for symbol in term.free_symbols}
    x = own.get(sympy.Symbol(variable), sympy.Symbol(variable))
    known = {}
    for name in scope.field.functions[:2] if scope.relation is not None else ():
        slope = scope.print(scope.element(parse(name)).derivative())
        value, slope = (to_sympy(exchange(text, variable)).xreplace(own) for text in (name, slope))
        known[value.diff(x)] = slope
    total = coefficients[0].xreplace(own) * term
    for coefficient in coefficients[1:]:
        term = term.diff(x).subs(known)
        total += coefficient.xreplace(own) * term
    return total
