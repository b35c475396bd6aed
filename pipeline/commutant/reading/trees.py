"""From what a user typed, in any dialect, to the tree of an operator or of a relation."""

import itertools
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from commutant.coefficients.field import Symbols
from commutant.formulas.parser import parse_tokens, wrap
from commutant.formulas.tokens import Token, partners
from commutant.formulas.tree import Node
from commutant.reading import doubts, equations
from commutant.reading.brackets import Brackets
from commutant.reading.conventions import with_conventions
from commutant.reading.dialects import in_our_nodes, in_our_tokens, substitute
from commutant.reading.eigenvalues import weighted, without_eigenvalue
from commutant.reading.expansion import written_out
from commutant.reading.lexer import plain_tokens, within_limit
from commutant.reading.roles import OWN_D, Role, Roles, require_plain
from commutant.reading.statements import Statements, sides, statements_of
from commutant.reading.tex import is_tex, tex_tokens
from commutant.reading.unsupported import refuse_commands, refuse_other_kinds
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


@dataclass(frozen=True)
class Context:
    """What is known before a text is read. `generator` is the name that --field defines."""

    generator: str | None = None
    variable: str | None = None
    coefficients_left: bool = False
    is_ansatz: bool = False
    functions: frozenset[str] | None = None
    """Bare names that are functions. Unless it is None, so is each that has a derivative."""


def typed_operator(text: str, context: Context) -> OperatorTree:
    """The operator in a text of any dialect."""
    notes: list[str] = []
    tokens = tokens_of(text, notes)
    statements, variable, is_sure = _in_x(statements_of(tokens), tokens[-1], context)
    roles = Roles(variable, context.generator)
    roles.notes += notes
    trees = written_out(statements, roles)
    unknown = statements.unknown and roles.shown(statements.unknown)
    tree = operator_of(trees, unknown, roles, context, statements.operands)
    # Where the answer has conditions on the constants, pi must obey none.
    has_conditions = context.is_ansatz or context.functions is not None
    numbers = ("pi",) * (has_conditions and tree.has("pi"))
    roles.notes += doubts.doubts(tree, context.generator, variable, is_sure, numbers)
    return OperatorTree(tree, variable, tuple(dict.fromkeys(roles.notes)), numbers=numbers)


def _in_x(statements: Statements, end: Token, context: Context) -> tuple[Statements, str, bool]:
    """The statements in the parser's own tokens, each with an end; and as `with_variable`."""
    defined = {definition.name.value for definition in statements.definitions}
    parts = []
    for part in statements.parts:
        refuse_commands(part)
        parts.append(in_our_tokens([*part, end], context.generator))
    if "D" in defined:
        parts = [[t._replace(value=OWN_D) if t.value == "D" else t for t in p] for p in parts]
    if not any(token.value in ("d", "D", "partial") for part in parts[1:] for token in part):
        parts[0] = _subscript_derivatives(parts[0], defined)
    parts, variable, is_sure = with_variable(parts, context.variable, defined, statements.variable)
    return statements.with_parts(parts), variable, is_sure


def operator_of(
    trees: Sequence[Node],
    unknown: str | None,
    roles: Roles,
    context: Context,
    operands: Collection[str] = (),
) -> Node:
    """The operator that one formula, or the two sides of an equation, stand for."""
    generator, notes = context.generator, roles.notes
    whole = with_conventions(wrap("sum", *map(in_our_nodes, trees)), notes)
    whole = equations.with_indices(whole, generator)
    refuse_other_kinds(whole)
    trees, tree = whole.children[: len(trees)], _difference(whole.children)
    if context.functions is None:
        is_equation = len(trees) > 1
        unknown = unknown or equations.unknown_of(
            tree, generator, operands, is_equation=is_equation
        )
    else:
        unknown = unknown or equations.operand_of(tree)
    if unknown is None:
        tree = with_functions(tree, roles, context)
    roles.check_derivation(tree, unknown)
    if unknown is not None:
        tree = with_functions(_of_equation(trees, unknown, roles, context), roles, context)
    elif len(trees) > 1:
        raise trees[1].place.error("this equation has no unknown function; type the operator alone")
    elif context.coefficients_left:
        tree = doubts.coefficients_to_the_left(tree, generator, notes)
    elif any(doubts.trailing_functions(node, generator) for node in tree.walk()):
        notes.append(
            "a function to the right of D is composed with it, so D*x is x*D + 1; "
            "give --coefficients-left if it is a coefficient"
        )
    roles.assign(tree)
    return tree


def with_functions(tree: Node, roles: Roles, context: Context) -> Node:
    if context.functions is None:
        return roles.with_functions(tree)
    return roles.with_functions(tree, {*context.functions, *roles.differentiated(tree)})


def _of_equation(trees: Sequence[Node], unknown: str, roles: Roles, context: Context) -> Node:
    """In a family, every name is to be solved for, so none is an eigenvalue."""
    for node in [n for tree in trees for n in tree.walk() if n.value == unknown][:1]:
        roles.claim(unknown, Role.UNKNOWN, node.place)
    weight, counted = None, trees
    if not context.is_ansatz:
        weight, counted = without_eigenvalue(trees, unknown, always=context.functions is not None)
    tree = _difference(counted)
    if tree.kind == "number" and tree.value == "0":
        return tree
    operator = equations.as_operator(tree, unknown)
    if weight is not None:
        return weight.like("product", "∘", wrap("inverse", weight), operator)
    roles.notes += weighted(trees, unknown)
    return operator


def typed_relation(text: str, variable: str | None) -> Node:
    """The tree of the left side less the right; without "=", the right side is 0."""
    tokens = tokens_of(text, [])
    if not any(token.kind == "'" or token.value == "diff" for token in tokens):
        stems = [t.value[:-2] for t in tokens if t.kind == "name" and t.value.endswith("_p")]
    else:
        stems = []
    while tokens[1:] and tokens[-2].kind in (",", ".", ";"):
        del tokens[-2]
    refuse_commands(tokens)
    (tokens,), _, _ = with_variable([in_our_tokens(tokens, next(iter(stems), None))], variable)
    tree = _difference([parse_tokens(side) for side in sides(tokens)])
    tree = in_our_nodes(Brackets([tree], (), []).resolved(tree))
    for node in tree.walk():
        require_plain(node)
    return tree


def tokens_of(text: str, notes: list[str]) -> list[Token]:
    """Those of TeX or of plain text. Doubts about the reading are added to `notes`."""
    return tex_tokens(text, notes) if is_tex(within_limit(text)) else plain_tokens(text)


def _difference(trees: Sequence[Node]) -> Node:
    return trees[0] if len(trees) == 1 else wrap("sum", trees[0], wrap("negative", trees[1]))


def _subscript_derivatives(tokens: list[Token], defined: Collection[str]) -> list[Token]:
    """y_xx, y^(4) and xy′, in a text that has no D."""
    names = [token.value for token in tokens if token.kind == "name" and token.value not in defined]
    if any(re.fullmatch(r"D|D_?[a-z]+|d[a-z]|partial\w*|diff", name) for name in names):
        return tokens
    primed = {a.value for a, b in itertools.pairwise(tokens) if b.kind == "'" and a.kind == "name"}
    primed -= set(defined)
    unknowns = "|".join(map(re.escape, sorted(primed - {"x", "wp"} | {"y"})))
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
    tokens = tokens_of(text, [])
    brackets = [token for token in tokens if token.kind in ("(", "[", "{", ")", "]", "}")]
    if len(brackets) != 2 * len(partners(tokens)):
        raise brackets[0].place.error("the brackets of this coefficient do not match")
