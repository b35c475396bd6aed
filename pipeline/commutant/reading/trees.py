"""From what a user typed, in any dialect, to the tree of an operator or of a relation."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from commutant.coefficients.field import Symbols
from commutant.formulas.parser import parse_tokens, wrap
from commutant.formulas.tokens import Token, partners
from commutant.formulas.tree import Node
from commutant.reading import doubts, equations
from commutant.reading.brackets import Brackets
from commutant.reading.conventions import with_conventions
from commutant.reading.dialects import in_our_nodes, in_our_tokens
from commutant.reading.eigenvalues import weighted, without_eigenvalue
from commutant.reading.expansion import written_out
from commutant.reading.lexer import plain_tokens, within_limit
from commutant.reading.roles import OWN_D, Role, Roles, require_plain
from commutant.reading.statements import Statements, Text, sides, statements_of
from commutant.reading.subscripts import with_derivatives, with_repeated_subscripts, with_time_last
from commutant.reading.tex import is_tex, tex_tokens
from commutant.reading.unsupported import refuse_commands, refuse_other_kinds
from commutant.reading.variable import shared_variable, with_variable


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
    in_time: bool = False
    choose: Callable[[Sequence[set[str]]], str] = shared_variable
    """The variable, from the names in the arguments of functions, if nothing else shows it."""


@dataclass(frozen=True)
class Parsed:
    """A formula, or the two sides of an equation, before its operand and functions are known."""

    sides: Sequence[Node]
    roles: Roles
    is_sure: bool
    """Whether the variable was shown or given."""
    is_listed: bool = False
    """Whether it came as coefficients, and so has no operand."""
    unknown: str | None = None
    operands: Collection[str] = ()
    is_evolution: bool = False
    symbols: Symbols = field(default_factory=dict)
    numbers: tuple[str, ...] = ()

    @property
    def tree(self) -> Node:
        return _difference(self.sides)


class Shared(NamedTuple):
    """What the other operators of a problem decide. A function's `arguments` are for advice."""

    functions: Collection[str]
    arguments: str
    drops_eigenvalue: bool = True
    spectral: str | None = None


def typed(texts: Sequence[tuple[str, int]], context: Context, seeds: int = 0) -> list[Parsed]:
    """The formulas of one document. Each text holds so many, and the last texts are `seeds`."""
    notes: list[str] = []
    has_tex = any("\\" in text and is_tex(text) for text, _ in texts)
    given = [
        Text(tokens_of(text, notes, beside_tex=has_tex), count, index >= len(texts) - seeds)
        for index, (text, count) in enumerate(texts)
    ]
    ends = [text.tokens[-1] for text in given for _ in range(text.formulas)]
    document = statements_of(given, in_time=context.in_time)
    document, variable, is_sure = _in_x(document, ends, context)
    roles = [Roles(variable, context.generator) for _ in document]
    roles[0].notes += notes
    several = in_our_words(written_out(document, roles), roles[0])
    has_pi = context.is_ansatz and any(side.has("pi") for side in several[0])
    return [
        Parsed(
            trees,
            own,
            is_sure,
            unknown=each.unknown and own.shown(each.unknown),
            operands=each.operands,
            is_evolution=each.is_evolution,
            numbers=("pi",) * has_pi,  # Where the answer has conditions, pi must obey none.
        )
        for trees, own, each in zip(several, roles, document, strict=True)
    ]


def _in_x(
    document: Sequence[Statements], ends: Sequence[Token], context: Context
) -> tuple[list[Statements], str, bool]:
    """The statements in the parser's own tokens, each with an end; and as `with_variable`."""
    defined = {definition.name.value for each in document for definition in each.definitions}
    parts = []
    for statements, end in zip(document, ends, strict=True):
        for part in statements.parts:
            refuse_commands(part)
        own = [in_our_tokens([*part, end], context.generator) for part in statements.parts]
        if "D" in defined:
            own = [[t._replace(value=OWN_D) if t.value == "D" else t for t in p] for p in own]
        if not any(token.value in ("d", "D", "partial") for part in own[1:] for token in part):
            own[0] = with_derivatives(own[0], defined)
        parts += own
    shown = [each.variable for each in document if each.variable]
    parts, variable, is_sure = with_variable(
        parts, context.variable, defined, shown, context.choose
    )
    parts = with_repeated_subscripts(parts, variable, defined)
    rest = iter([with_time_last(part, defined) for part in parts] if context.in_time else parts)
    return (
        [each.with_parts([next(rest) for _ in each.parts]) for each in document],
        variable,
        is_sure,
    )


def in_our_words(several: Sequence[Sequence[Node]], roles: Roles) -> list[Sequence[Node]]:
    """The sides of some formulas, under the conventions that any of them shows."""
    whole = in_our_nodes(wrap("sum", *(wrap("sum", *trees) for trees in several)), roles.notes)
    formulas = with_conventions(whole, roles.notes).children
    formulas = tuple(equations.with_indices(each, roles.generator) for each in formulas)
    for each in formulas:
        refuse_other_kinds(each)
    return [each.children for each in formulas]


def alone(parsed: Parsed, context: Context) -> OperatorTree:
    """The operator, where no other is given and each function has a formula."""
    unknown = parsed.unknown
    if not (unknown or parsed.is_listed):
        unknown = equations.unknown_of(
            parsed.tree, context.generator, parsed.operands, is_equation=len(parsed.sides) > 1
        )
    return operator_of(parsed, unknown, context)


def operator_of(
    parsed: Parsed, unknown: str | None, context: Context, shared: Shared | None = None
) -> OperatorTree:
    """The operator that a formula applies to its `unknown`; without one, the formula itself."""
    roles, generator, notes = parsed.roles, context.generator, parsed.roles.notes
    functions = shared.functions if shared else ()
    tree = parsed.tree if unknown else roles.with_functions(parsed.tree, functions)
    roles.check_derivation(tree, unknown)
    if unknown is not None:
        tree = roles.with_functions(_of_equation(parsed, unknown, context, shared), functions)
    elif len(parsed.sides) > 1:
        raise parsed.sides[1].place.error(
            "this equation has no unknown function; type the operator alone"
        )
    elif context.coefficients_left and tree.place.text:
        tree = doubts.coefficients_to_the_left(tree, generator, notes)
    elif not parsed.is_listed:
        notes += doubts.compositions(tree, roles.variable, generator)
    roles.assign(tree)
    arguments = shared and shared.arguments
    notes += doubts.doubts(
        tree, generator, roles.variable, parsed.is_sure, parsed.numbers, arguments
    )
    return OperatorTree(
        tree, roles.variable, tuple(dict.fromkeys(notes)), parsed.symbols, parsed.numbers
    )


def _of_equation(parsed: Parsed, unknown: str, context: Context, shared: Shared | None) -> Node:
    """In a family, every name is to be solved for, so none is an eigenvalue."""
    trees, roles = parsed.sides, parsed.roles
    if shared:
        trees = [roles.with_functions(tree, {*shared.functions, unknown}) for tree in trees]
    for node in [n for tree in trees for n in tree.walk() if n.value == unknown][:1]:
        roles.claim(unknown, Role.UNKNOWN, node.place)
    weight, counted = None, trees
    if not context.is_ansatz:
        always = bool(shared and shared.drops_eigenvalue)
        weight, counted = without_eigenvalue(trees, unknown, always=always)
    is_spectral = bool(shared and shared.spectral)
    if weight and is_spectral:
        weight, counted = None, trees
    tree = _difference(counted)
    if tree.kind == "number" and tree.value == "0":
        return tree
    operator = equations.as_operator(tree, unknown)
    if weight is not None:
        return weight.like("product", "∘", wrap("inverse", weight), operator)
    roles.notes += () if is_spectral else weighted(trees, unknown)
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
    tree = in_our_nodes(Brackets([tree], (), []).resolved(tree), [])
    for node in tree.walk():
        require_plain(node)
    return tree


def tokens_of(text: str, notes: list[str], *, beside_tex: bool = False) -> list[Token]:
    """Those of TeX or of plain text. Doubts about the reading are added to `notes`."""
    is_taken_for_tex = beside_tex and "^{" in within_limit(text)
    if is_taken_for_tex or is_tex(within_limit(text)):
        return tex_tokens(text, notes, is_strict=is_taken_for_tex)
    return plain_tokens(text)


def _difference(trees: Sequence[Node]) -> Node:
    return trees[0] if len(trees) == 1 else wrap("sum", trees[0], wrap("negative", trees[1]))


def require_balanced(text: str) -> None:
    """Refuse a part of a text whose brackets do not close by themselves."""
    tokens = tokens_of(text, [])
    brackets = [token for token in tokens if token.kind in ("(", "[", "{", ")", "]", "}")]
    if len(brackets) != 2 * len(partners(tokens)):
        raise brackets[0].place.error("the brackets of this coefficient do not match")
