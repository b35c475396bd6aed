"""SymPy's objects as text. This module imports SymPy, which costs more than a small run."""

import sympy
from sympy.holonomic import DifferentialOperator, HolonomicFunction

from commutant.errors import InputError
from commutant.reading.lexer import plain_tokens


def coefficient_text(value: object) -> str:
    """Text for a number or an expression, for our parser to read."""
    try:
        expression = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr):
        raise InputError(
            f"a coefficient must be text, a number or an expression, not {value!r:.40}"
        )
    return _text(expression, ("D", "I"))


def operator_text(value: object) -> str | None:
    """Text for a polynomial in the symbol D, an equation, or a holonomic operator or function."""
    if isinstance(value, HolonomicFunction):
        value = value.annihilator
    if isinstance(value, DifferentialOperator):
        ring = value.parent.base
        terms = (_text(ring.to_sympy(c), ("D", "I")) for c in value.listofpoly)
        return " + ".join(f"({c})*D_{ring.gens[0]}^{k}" for k, c in enumerate(terms))
    if isinstance(value, sympy.MatrixBase):
        raise InputError("this is a matrix; only scalar operators are supported")
    if isinstance(value, sympy.Eq):
        return f"{_text(value.lhs, ('D', 'I'))} = {_text(value.rhs, ('D', 'I'))}"
    if not isinstance(value, sympy.Expr):
        return None
    derivation = next((s for s in value.free_symbols if str(s) in _DERIVATIONS), None)
    if derivation is None or not derivation.is_commutative:
        return _text(value, ("I",))
    if (polynomial := value.as_poly(derivation)) is None:
        raise InputError(f"the expression is not a polynomial in {derivation}")
    terms = (_text(c, ("D", "I")) for c in reversed(polynomial.all_coeffs()))
    return " + ".join(f"({c})*{derivation}^{k}" for k, c in enumerate(terms))


_DERIVATIONS = ("D", "Dx", "Dz", "Dt")


def _text(expression: sympy.Expr, forbidden: tuple[str, ...]) -> str:
    if expression.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise InputError("a coefficient is not finite")
    for symbol in expression.free_symbols:
        name = str(symbol)
        tokens = plain_tokens(name) if name.isidentifier() and name[0] != "_" else []
        if [token.kind for token in tokens] != ["name", "end"] or tokens[0].value in forbidden:
            raise InputError(f'a coefficient cannot have a symbol called "{symbol}"')
    return str(expression.doit())
