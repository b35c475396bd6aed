"""From what a user typed, in any dialect, to the tree of an operator or of a relation."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from commutant.coefficients.field import Symbols
from commutant.formulas.parser import parse_tokens, wrap
from commutant.formulas.tokens import Token, partners
from commutant.formulas.tree import Node
from commutant.reading import doubts, equations
from commutant.reading.dialects import in_our_nodes, in_our_tokens, substitute
from commutant.reading.lexer import plain_tokens, within_limit
from commutant.reading.statements import refuse_unknown, sides, without_frame
from commutant.reading.tex import is_tex, tex_tokens
from commutant.reading.variable import with_variable


@dataclass(frozen=True)
class OperatorTree:
    """The tree is in x, whatever the user's `variable` is."""

    tree: Node
    variable: str
    notes: tuple[str, ...] = ()
    symbols: Symbols = field(default_factory=dict)
    numbers: tuple[str, ...] = ()
    """The names that stand for a number."""


def typed_operator(
    text: str, generator: str | None, variable: str | None, *, coefficients_left: bool = False
) -> OperatorTree:
    """The operator in a text of any dialect. `generator` is the name that `--field` defines."""
    notes: list[str] = []
    tokens, unknown = without_frame(_tokens(text, notes))
    tokens = _subscript_derivatives(in_our_tokens(tokens, generator))
    tokens, variable, is_sure = with_variable(tokens, variable)
    trees = [parse_tokens(side) for side in sides(tokens)]
    unknown = {"x": variable, variable: "x"}.get(unknown or "", unknown)
    tree = operator_of(trees, unknown, generator, notes, coefficients_left=coefficients_left)
    notes += doubts.doubts(tree, generator, variable, is_sure)
    return OperatorTree(tree, variable, tuple(dict.fromkeys(notes)))


def operator_of(
    trees: list[Node],
    unknown: str | None,
    generator: str | None,
    notes: list[str],
    *,
    coefficients_left: bool = False,
) -> Node:
    """The operator that one formula, or the two sides of an equation, stand for."""
    tree = equations.with_indices(_difference(list(map(in_our_nodes, trees))), generator)
    unknown = unknown or equations.unknown_of(tree, generator, is_equation=len(trees) > 1)
    if unknown is not None:
        is_zero = tree.kind == "number" and tree.value == "0"
        return tree if is_zero else equations.as_operator(tree, unknown)
    if len(trees) > 1:
        raise trees[1].place.error("this equation has no unknown function; type the operator alone")
    if coefficients_left:
        return doubts.coefficients_to_the_left(tree, generator, notes)
    if any(doubts.trailing_functions(node, generator) for node in tree.walk()):
        notes.append(
            "a function to the right of D is composed with it, so D*x is x*D + 1; "
            "give --coefficients-left if it is a coefficient"
        )
    return tree


def with_coefficients(coefficients: Sequence[Node]) -> Node:
    """Σ aₖ·Dᵏ."""
    terms = []
    for k, a in enumerate(coefficients):
        terms.append(
            a.like("product", "∘", a, wrap("power", a.like("name", "D"), a.like("number", str(k))))
        )
    return wrap("sum", *terms)


def typed_relation(text: str, variable: str | None) -> Node:
    """The tree of the left side less the right; without "=", the right side is 0."""
    tokens = _tokens(text, [])
    if not any(token.kind == "'" or token.value == "diff" for token in tokens):
        stems = [t.value[:-2] for t in tokens if t.kind == "name" and t.value.endswith("_p")]
    else:
        stems = []
    while tokens[1:] and tokens[-2].kind in (",", ".", ";"):
        del tokens[-2]
    refuse_unknown(tokens)
    tokens = with_variable(in_our_tokens(tokens, next(iter(stems), None)), variable)[0]
    return _difference([in_our_nodes(parse_tokens(side)) for side in sides(tokens)])


def _tokens(text: str, notes: list[str]) -> list[Token]:
    return tex_tokens(text, notes) if is_tex(within_limit(text)) else plain_tokens(text)


def _difference(trees: list[Node]) -> Node:
    return trees[0] if len(trees) == 1 else wrap("sum", trees[0], wrap("negative", trees[1]))


def _subscript_derivatives(tokens: list[Token]) -> list[Token]:
    """y_xx, y^(4) and xy′, in a text that has no D."""
    names = [token.value for token in tokens if token.kind == "name"]
    if any(re.fullmatch(r"D|D_?[a-z]+|d[a-z]|partial\w*|diff", name) for name in names):
        return tokens
    primed = {a.value for a, b in itertools.pairwise(tokens) if b.kind == "'" and a.kind == "name"}
    unknowns = "|".join(sorted(primed - {"x", "wp"} | {"y"}))
    for letter in sorted(name for name in primed - {"x"} if len(name) == 1)[:2]:
        tokens = substitute(tokens, rf"([A-Za-z][\d_]*)({letter}) ", lambda m: [m[1], m[2]])
    pattern = rf"({unknowns}) \^ \( ([0-9]{{1,2}}) \) "
    tokens = substitute(tokens, pattern, lambda m: [m[1], *"'" * int(m[2])])
    if primed or not any(re.fullmatch(r"[A-Za-z]+_([xzt])\1+", name) for name in names):
        return tokens
    return substitute(
        tokens,
        r"([A-Za-z]+)_(([xzt])\3{0,63}) ",
        lambda m: ["diff", "(", m[1], ",", m[3], ",", str(len(m[2])), ")"],
    )


def require_balanced(text: str) -> None:
    """Refuse a part of a text whose brackets do not close by themselves."""
    tokens = _tokens(text, [])
    brackets = [token for token in tokens if token.kind in ("(", "[", "{", ")", "]", "}")]
    if len(brackets) != 2 * len(partners(tokens)):
        raise brackets[0].place.error("the brackets of this coefficient do not match")
