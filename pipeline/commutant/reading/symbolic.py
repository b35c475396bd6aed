"""SymPy's objects as trees, by walking theirs. Importing SymPy costs more than a small run."""

import contextlib
import itertools
from collections.abc import Sequence
from typing import Any

import sympy
from flint import fmpz
from sympy.core.function import AppliedUndef
from sympy.holonomic import DifferentialOperator, HolonomicFunction

from commutant import limits
from commutant.coefficients.joins import shared_symbols
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS, JACOBI
from commutant.formulas.parser import with_coefficients, wrap
from commutant.formulas.tokens import Token
from commutant.formulas.tree import COMMUTING, Kind, Node, Place
from commutant.reading import doubts
from commutant.reading.dialects import OTHER_NAMES, in_our_nodes
from commutant.reading.roles import Roles
from commutant.reading.tex import is_tex
from commutant.reading.trees import Context, Parsed, in_our_words, tokens_of
from commutant.reading.variable import (
    checked,
    derivations,
    exchanged_name,
    shared_variable,
    shown_variable,
)

Expr = Any
NOWHERE = Place("", 0)


def symbolic(source: object, context: Context) -> Parsed:
    """The operator of a polynomial in the symbol D, an equation, a holonomic object, or a list.

    A commutative D stands to the right of its coefficients. Any other D is composed as it stands.
    """
    variable = context.variable
    if isinstance(source, sympy.Poly):
        source = source.as_expr()
    if isinstance(source, HolonomicFunction):
        source = source.annihilator
    if isinstance(source, DifferentialOperator):
        ring = source.parent.base
        variable = shown_variable({name_of(ring.gens[0]): NOWHERE}, variable)
        source = [ring.to_sympy(c) for c in source.listofpoly]
    is_list = isinstance(source, list)
    given = source if isinstance(source, list) and source else _sides(source)
    given = [_expression(part) for part in given]
    decimals = {number: str(number) for part in given for number in part.atoms(sympy.Float)}
    exact = {number: _exact(text) for number, text in decimals.items()}
    parts = [part.xreplace(exact).doit() for part in given]  # Before sums round anything.
    walk = _Walk(parts, variable)
    if walk.derivations and (is_list or len(parts) > 1):
        raise InputError(f'a coefficient cannot have a symbol called "{min(walk.derivations)}"')
    trees, roles = [walk.tree(part) for part in parts], Roles(walk.variable, context.generator)
    is_listed = is_list or bool(walk.derivations and parts[0].is_commutative)
    roles.notes += walk.notes
    roles.notes += doubts.rounded(sorted(text.lstrip("-") for text in decimals.values()))
    if is_listed:
        sides: Sequence[Node] = [
            in_our_nodes(with_coefficients(trees) if is_list else trees[0], [])
        ]
    else:
        (sides,) = in_our_words([trees], roles)
    symbols = shared_symbols(walk.symbols)
    return Parsed(sides, roles, walk.is_sure, is_listed, symbols=symbols, numbers=walk.numbers)


def own_relation(source: object) -> str | None:
    """The relation of the user's own generator, if it stands here as `Operator.explicit` has it."""
    parts = source if isinstance(source, list | tuple) else [source]
    calls = (c for p in parts if isinstance(p, sympy.Basic) for c in p.atoms(sympy.Function))
    return next((call.relation for call in calls if hasattr(call, "relation")), None)


def has_derivation(source: object) -> bool:
    """Whether this is an expression with D in it, or a holonomic operator."""
    if isinstance(source, sympy.Expr | sympy.Poly):
        return bool(derivations(map(name_of, source.free_symbols)))
    return isinstance(source, DifferentialOperator)


def name_of(symbol: Expr) -> str:
    r"""Our name for a symbol: λ and \lambda are lamda, and g_2 and g_{2} are g2."""
    name, tokens = str(symbol), list[Token]()
    if (name.isidentifier() and name[0] != "_") or is_tex(name):
        with contextlib.suppress(InputError):
            tokens = tokens_of(name, [])
    is_name = [token.kind for token in tokens] == ["name", "end"] and tokens[0].value.isidentifier()
    if not is_name or tokens[0].value == "I":
        raise InputError(f'a coefficient cannot have a symbol called "{symbol}"')
    return tokens[0].value


def _sides(source: object) -> list[Expr]:
    if isinstance(source, sympy.MatrixBase):
        raise InputError("this is a matrix; only scalar operators are supported")
    if not isinstance(source, sympy.Eq | sympy.Expr):
        raise InputError(
            "an operator is text, an Operator, a list of coefficients with order 0 first, "
            "or an expression, equation or holonomic operator of SymPy"
        )
    return list(source.args) if source.is_Equality else [source]


def _expression(value: object) -> Expr:
    try:
        expression = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError(
            f"a coefficient must be text, a number or an expression, not {value!r:.40}"
        )
    _require_small(expression)
    if expression.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise InputError("a coefficient is not finite")
    return expression


def _exact(decimal: str) -> Expr:
    if abs(int(decimal.partition("e")[2] or 0)) > limits.DIGITS:
        raise InputError(f"a number has more than {limits.DIGITS} digits")
    return sympy.Rational(decimal)


def _require_small(expression: Expr) -> None:
    """Level by level, since shared parts can make a small object a vast tree."""
    level, size = [expression], 0
    for depth in itertools.count():
        if not (level := [part for whole in level for part in whole.args]):
            return
        if (size := size + len(level)) > limits.CHARACTERS or depth > limits.NESTING:
            raise InputError("the expression is too large, or is nested too deep")


def _node(kind: Kind, value: str = "", *children: Node) -> Node:
    return Node(kind, value, children, NOWHERE)


class _Walk:
    """Turns expressions into trees in x and D, and keeps the objects that their names stand for."""

    def __init__(self, parts: Sequence[Expr], given: str | None) -> None:
        whole = sympy.Tuple(*parts)
        self._names = {s: name_of(s) for s in sorted(whole.free_symbols, key=sympy.srepr)}
        self.derivations = derivations(self._names.values())
        marks = [variable for variable, _ in self.derivations.values() if variable]
        derived = {v for each in whole.atoms(sympy.Derivative) for v in each.variables}
        marks += [self._names[v] for v in derived if v in self._names]  # Subs binds the others.
        shown = shown_variable(dict.fromkeys(sorted(marks), NOWHERE), given)
        arguments = [call.args[0] for call in whole.atoms(sympy.Function) if call.args]
        self.variable, self.is_sure = checked(shown or self._guess(arguments)), bool(shown)
        self.symbols = [
            {name: s} for s, name in self._names.items() if name not in self.derivations
        ]
        self.numbers: tuple[str, ...] = ("pi",) if whole.has(sympy.pi) else ()
        self.notes: list[str] = []
        self._has_pi_inside = any(argument.has(sympy.pi) for argument in arguments)

    def _guess(self, arguments: Sequence[Expr]) -> str:
        if "x" in self._names.values():
            return "x"
        names = ({name_of(symbol) for symbol in a.free_symbols} for a in arguments)
        return shared_variable([each for each in names if each])

    def tree(self, value: Expr) -> Node:
        """Terms and factors come in the order in which SymPy prints them."""
        if value.is_Rational:
            above = _node("number", str(fmpz(abs(value.p))))
            below = _node("inverse", "", _node("number", str(fmpz(value.q))))
            size = above if value.q == 1 else wrap("product", above, below)
            return wrap("negative", size) if value.p < 0 else size
        if value.is_Symbol:
            return self._symbol(name_of(value))
        if value.is_Add:
            return wrap("sum", *map(self.tree, value.as_ordered_terms()))
        sign = COMMUTING if value.is_commutative and self.derivations else ""
        if value.is_Mul:
            factors = [self.tree(factor) for factor in value.as_ordered_factors()]
            factors.sort(key=lambda factor: value.is_commutative and factor.kind == "inverse")
            return _node("product", sign, *factors)
        if value.is_Pow:
            return self._power(value.base, value.exp, sign)
        if isinstance(value, sympy.Derivative):
            order = _node("number", str(value.derivative_count))
            return _node("call", "diff", self.tree(value.expr), _node("name", "x"), order)
        if isinstance(value, sympy.Subs):
            return self._derivative_at(value)
        if value.is_Function:
            return self._call(value)
        return self._constant(value)

    def _derivative_at(self, value: Expr) -> Node:
        """SymPy writes ℘′(2x) as the derivative of ℘(ξ) in ξ, at ξ = 2x."""
        derivative, (bound, *others) = value.expr, value.variables
        is_plain = derivative.is_Derivative and not others and {*derivative.variables} == {bound}
        call = derivative.args[0]
        if not (is_plain and call.is_Function and _has_first_only(call, bound)):
            raise InputError("only the derivative of a function in its first argument is supported")
        return _primed(self.tree(call.subs(bound, value.point[0])), derivative.derivative_count)

    def _symbol(self, name: str) -> Node:
        if name in self.derivations:
            order = self.derivations[name][1]
            derivation = _node("name", "D")
            return (
                wrap("power", derivation, _node("number", str(order))) if order > 1 else derivation
            )
        return _node("name", exchanged_name(name, self.variable))

    def _power(self, base: Expr, exponent: Expr, sign: str) -> Node:
        if exponent.is_Rational and exponent < 0:
            return wrap("inverse", self._power(base, -exponent, sign))
        if exponent == sympy.S.Half:
            return _node("call", "sqrt", self.tree(base))
        if exponent == 1:
            return self.tree(base)
        return _node("power", sign, self.tree(base), self.tree(exponent))

    def _call(self, value: Expr) -> Node:
        word = type(value).__name__
        spelled = OTHER_NAMES.get(word, word).replace("'", "_prime")
        stem = name_of(spelled.removesuffix("_prime"))
        if not value.args:
            raise InputError(f"{word} has no argument")
        if (type(value).__module__ or "").startswith("sympy.") and stem not in FUNCTIONS:
            raise InputError(f"SymPy's function {word} is not supported in a coefficient")
        if isinstance(value, AppliedUndef) and stem not in ("wp", *JACOBI):
            self.symbols.append({f"{stem}{'_prime' * spelled.endswith('_prime')}()": value.func})
        call = _node("call", self._symbol(stem).value, *map(self.tree, value.args))
        return _primed(call, spelled.endswith("_prime"))

    def _constant(self, value: Expr) -> Node:
        """A number whose independence from the rest is not known is a general constant."""
        if value is sympy.I:
            return _node("name", "I")
        if value is sympy.E and not self._has_pi_inside:
            return _node("call", "exp", _node("number", "1"))
        if value.is_NumberSymbol and value.is_algebraic:
            return self.tree(value.rewrite(sympy.sqrt))
        if not value.is_NumberSymbol:
            raise InputError(f"SymPy's {type(value).__name__} is not supported in a coefficient")
        if value is not sympy.pi:
            self.notes.append(f"{value} is read as a general constant")
        self.symbols.append({str(value): value})
        return _node("name", str(value))


def _has_first_only(call: Expr, symbol: Expr) -> bool:
    first, *others = call.args
    return first == symbol and not any(other.has(symbol) for other in others)


def _primed(call: Node, order: int) -> Node:
    for _ in range(order):
        x = call.children[0] if call.value != "diff" else call.children[1]
        call = _node("call", "diff", call, x) if x.is_name("x") else _node("call", "prime", call)
    return call
