"""Formulas in SymPy. Importing this module imports SymPy, which costs more than a small run."""

from collections.abc import Collection, Iterable
from functools import cache, partial
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from commutant.coefficients.evaluation import rational_value
from commutant.coefficients.field import DifferentialField, Symbols
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.generators import Generator, read_generator
from commutant.formulas.names import exchange
from commutant.formulas.parser import names_pi, parse, parse_once
from commutant.formulas.tree import Node
from commutant.symbolic import functions

Expr = Any


def to_sympy(text: str, symbols: Symbols) -> Expr:
    """The expression in the user's `symbols`, built from the tree of the text."""
    return _build(parse(text), {"I": sympy.I, **with_numbers(symbols, [text])}, {})


def with_numbers(symbols: Symbols, texts: Iterable[str], numbers: Collection[str] = ()) -> Symbols:
    """The symbols, and π if that is what pi means in these texts."""
    return {"pi": sympy.pi, **symbols} if numbers or names_pi(texts) else symbols


def _build(node: Node, symbols: Symbols, calls: dict[object, Expr]) -> Expr:
    """`calls` keeps those that were built: a long formula has few, and each is slow to make."""
    if node.kind == "number" and (number := rational_value(node)) is not None:
        return sympy.Rational(int(number.p), int(number.q))
    if node.kind == "name":
        return symbols[node.value] if node.value in symbols else sympy.Symbol(node.value)
    if node.kind == "call" and node.value != "Eq":
        if (key := node.signature()) not in calls:
            calls[key] = _call(node, symbols, calls)
        return calls[key]
    parts = [_build(child, symbols, calls) for child in node.children]
    if node.is_call("Eq"):
        return sympy.Eq(*parts, evaluate=False)
    if node.kind in ("negative", "inverse"):
        return -parts[0] if node.kind == "negative" else 1 / parts[0]
    return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[node.kind](*parts)


def _call(node: Node, symbols: Symbols, calls: dict[object, Expr]) -> Expr:
    is_partial = node.value == "diff" and node.children[0].children[1:]
    if node.value in ("diff", "prime") and not (node.children[2:] or is_partial):
        node = node.children[0]._replace(value=f"{node.children[0].value}_prime")
    arguments = [_build(child, symbols, calls) for child in node.children]
    if node.value in FUNCTIONS - {"wp"}:
        return getattr(sympy, node.value)(*arguments)
    function = symbols.get(f"{node.value}()", sympy.Function(node.value))
    if node.value.endswith("_prime") and f"{node.value}()" not in symbols:
        function._latex = _primed
    return function(*arguments)


def _primed(call: Expr, printer: Any, exp: str | None = None) -> str:
    """SymPy would print the "prime" of an undefined function as an index."""
    name = printer._print(sympy.Symbol(str(call.func).removesuffix("_prime")))
    text = rf"{name}'\left({', '.join(map(printer._print, call.args))}\right)"
    return text if exp is None else f"{{{text}}}^{{{exp}}}"


def explicit_functions(definitions: Definitions, variable: str, symbols: Symbols) -> dict[str, Any]:
    """The functions that know their derivatives, in the form of `symbols`."""
    found: dict[str, Any] = {
        f"{f.__name__}()": f for f in (functions.sn, functions.cn, functions.dn)
    }
    if definitions.invariants:
        pair = [to_sympy(exchange(text, variable), symbols) for text in definitions.invariants]
        found["wp()"] = lambda z: functions.wp(z, *pair)
        found["wp_prime()"] = lambda z: functions.wp_prime(z, *pair)
    if definitions.extension:
        relation = parse_once(exchange(definitions.extension, variable))
        used = [name for name in sorted(symbols) if name != variable and relation.has(name)]
        constants = tuple((name, symbols[name]) for name in used)
        found |= _own_functions(definitions.extension, variable, constants)
    return found


_Constants = tuple[tuple[str, Any], ...]


@cache
def _own_functions(extension: str, variable: str, constants: _Constants) -> dict[str, Any]:
    """One class for each relation, or SymPy would not see that two operators have the same η."""
    field, found = DifferentialField([], Definitions(extension)), dict[str, Any]()
    assert field.curve, "there is a generator"
    for generator in field.curve.names:
        text = exchange(field.print(field.element(parse_once(generator)).derivative()), variable)

        def slope(z: Expr, text: str = text) -> Expr:
            return to_sympy(text, {**dict(constants), **found, variable: z})

        name = field.curve.name + "_prime" * field.tower.generators[generator].order
        relation = exchange(extension, variable)
        rebuilt = partial(_own_call, extension, variable, constants, name)
        found[f"{name}()"] = functions.own_function(name, relation, slope, rebuilt)
    return found


def _own_call(extension: str, variable: str, constants: _Constants, name: str, z: Expr) -> Expr:
    return _own_functions(extension, variable, constants)[f"{name}()"](z)


def made_explicit(expression: Expr, explicit: Symbols) -> Expr:
    """With the `explicit_functions` in the place of the undefined ones."""

    def is_known(call: Expr) -> bool:
        name = f"{call.func}()" if isinstance(call, AppliedUndef) else ""
        return name in explicit and len(call.args) == (2 if name in ("sn()", "cn()", "dn()") else 1)

    return expression.replace(is_known, lambda call: explicit[f"{call.func}()"](*call.args))


def place_to_sympy(function: str, value: str | None, variable: str, symbols: Symbols) -> Expr:
    right = sympy.oo if value is None else to_sympy(value, symbols)
    if read_generator(function) == Generator.of("wp", variable) and value is None:
        return sympy.Integer(0)
    left = to_sympy(function, symbols)
    return right if function == variable else sympy.Eq(left, right, evaluate=False)


def roots_to_sympy(
    roots: Iterable[str], equations: Iterable[str], unknown: str, symbols: Symbols
) -> list[Expr]:
    """Quadratics are solved by radicals. A higher equation stands for each of its roots."""
    found = [to_sympy(root, symbols) for root in roots]
    for equation in (to_sympy(text, symbols) for text in equations):
        polynomial = sympy.Poly(equation, to_sympy(unknown, symbols))
        if polynomial.degree() == 2:
            found += sympy.roots(polynomial, multiple=True)
        elif polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
            found += polynomial.all_roots(radicals=False)
        else:
            found += [sympy.Eq(equation, 0)] * polynomial.degree()
    return found


def apply_operator(
    coefficients: Iterable[str], definitions: Definitions, function: object, x: str, own: Symbols
) -> Expr:
    """Σ aₖ·f⁽ᵏ⁾, in the symbols of f. ℘ and sn are explicit in the result if they are in f."""
    if isinstance(function, str):
        raise InputError("an operator is applied to a SymPy expression, not to text")
    term = sympy.sympify(function, strict=True)
    names = {symbol: name for name, symbol in own.items()}
    symbols = {
        **own,
        **{names.get(s, str(s).replace("lambda", "lamda")): s for s in term.free_symbols},
    }
    explicit = explicit_functions(definitions, x, symbols)

    def plain(call: Expr) -> Expr:
        function = symbols.get(f"{call.func}()", sympy.Function(str(call.func)))
        return function(*call.args[: 2 if len(call.args) == 2 else 1])

    is_explicit, variable = term.has(functions.Special), to_sympy(x, symbols)
    term = made_explicit(term, explicit)
    total = sympy.Integer(0)
    for k, text in enumerate(coefficients):
        term = term.diff(variable) if k else term
        total += to_sympy(exchange(text, x), {**symbols, **explicit}) * term
    return (
        total if is_explicit else total.replace(lambda f: isinstance(f, functions.Special), plain)
    )
