"""SymPy's objects as text. This module imports SymPy, which costs more than a small run."""

import sympy

from commutant.errors import InputError
from commutant.formulas.parser import parse


def from_sympy(value: object) -> str:
    """Text for a number or an expression, for our parser to read."""
    try:
        expression = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr):
        raise InputError(
            f"a coefficient must be text, a number or an expression, not {value!r:.40}"
        )
    if expression.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise InputError("a coefficient is not finite")
    for symbol in expression.free_symbols:
        tree = parse(str(symbol)) if str(symbol).isidentifier() else None
        if tree is None or tree.kind != "name" or tree.value in ("D", "I"):
            raise InputError(f'a coefficient cannot have a symbol called "{symbol}"')
    return str(expression.doit()).replace("Derivative(", "diff(")
