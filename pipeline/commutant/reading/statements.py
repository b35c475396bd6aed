"""What stands around a formula: labels, definitions, and the call that solves an equation."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED
from commutant.formulas.tokens import CLOSERS, Token, partners, separated, top_level
from commutant.reading.unsupported import CONNECTIVES

_PUNCTUATION = (",", ".", "..", ";", ":", "$")
_SIGNS = ("+", "-", "*", "/", "^", "=", "∘")
_OPERATOR_NAMES = re.compile(r"(?:\\\w+ )*[LHMPQABT](?![a-z]).*")
_DERIVATIONS = re.compile(r"D|(?:partial|D)_\w+|partial|D[a-z]")
_RATE = re.compile(
    r"(\w+)_t(?:_?\d+)?|(?:partial|D)_t (\w+)|(\w+) dot"
    r"|(?:frac )?(?:partial |d ?)(\w+) (?:/ )?(?:partial t|d ?t)"
)
_SOLVERS = re.compile(r"N?DSolve(?:Value)?|dsolve|desolve|ode2|contrib_ode|odeadvisor|kovacicsols")


class Definition(NamedTuple):
    """name = body, or name(parameters) = body."""

    name: Token
    parameters: list[Token]
    body: list[Token]


class Statements(NamedTuple):
    """The `formula` of the operator, or its equation, and what the text says beside it."""

    formula: list[Token]
    definitions: list[Definition]
    unknown: str | None = None
    variable: Token | None = None
    operands: Collection[str] = ()
    """The names that a label applies the operator to, as in Lψ = …."""
    is_evolution: bool = False
    """Whether it is the P of ψ_t = Pψ."""

    @property
    def parts(self) -> list[list[Token]]:
        """The formula, then the head and the body of each definition."""
        pairs = (([d.name, *d.parameters], d.body) for d in self.definitions)
        return [self.formula, *itertools.chain(*pairs)]

    def with_parts(self, parts: list[list[Token]]) -> "Statements":
        """The inverse of `parts`."""
        pairs = zip(parts[1::2], parts[2::2], strict=True)
        definitions = [
            Definition(head[0], [t for t in head[1:] if t.kind == "name"], body)
            for head, body in pairs
        ]
        return self._replace(formula=parts[0], definitions=definitions)


class Text(NamedTuple):
    """The tokens of one text, and how many formulas it holds. A seed's label defines nothing."""

    tokens: list[Token]
    formulas: int = 1
    is_seed: bool = False


def statements_of(texts: Sequence[Text], *, in_time: bool) -> list[Statements]:
    """A formula is a statement that no other needs. No part has an end.

    A label that another formula uses is a definition too.
    """
    pieces = [_all_pieces(text.tokens) for text in texts]
    heads = [[None if in_time and _evolving(p) else _definition(p) for p in own] for own in pieces]
    every = list(zip(itertools.chain(*pieces), itertools.chain(*heads), strict=True))
    labels = {head.name.value for _, head in every if head}
    used = _used(
        [t for p, head in every for t in (head.body if head else _unlabelled(p, labels)[0])]
    )
    found = []
    for text, own_pieces, own_heads in zip(texts, pieces, heads, strict=True):
        main = _main(own_pieces, own_heads, used, text.formulas)
        rest = [h for i, h in enumerate(own_heads) if h and i not in main and not _is_notation(h)]
        for index in main:
            piece, head = own_pieces[index], own_heads[index]
            if head and not text.is_seed and head.name.value in used - {"D"} - _used(head.body):
                label = separated(piece, "=")[0]
                found.append(Statements(label, [*rest, head], operands=_used(head.parameters)))
            elif in_time and (name := _evolving(piece)):
                right = piece[len(separated(piece, "=")[0]) + 1 :]
                found.append(Statements(right, rest, name, is_evolution=True))
            else:
                found.append(_unframed(piece, rest, () if head else labels))
            rest = []
        if in_time and main[1:] and _is_second(own_pieces[main[0]], own_pieces[main[1]]):
            found[-2:] = found[:-3:-1]
    return found


def _all_pieces(tokens: list[Token]) -> list[list[Token]]:
    pieces = [piece for piece in map(_trimmed, _pieces(tokens[:-1])) if piece]
    if not pieces:
        raise InputError("the operator is empty")
    if len(pieces) > limits.NAMES:
        raise InputError(f"there are more than {limits.NAMES} definitions")
    return pieces


def _used(tokens: list[Token]) -> set[str]:
    """The names, and the u of u_x."""
    return {name for token in tokens for name in (token.value, token.value.rpartition("_")[0])}


def _evolving(tokens: list[Token]) -> str | None:
    """The ψ of ψ_t = Pψ, however the derivative is spelt."""
    left, *right = separated(tokens, "=")
    match = _RATE.fullmatch(" ".join(t.value for t in left if t.kind not in "{}"))
    name = match and next(filter(None, match.groups()))
    return name if right and name in _used(right[-1]) else None


def _is_second(first: list[Token], second: list[Token]) -> bool:
    """Whether the first of a Lax pair in one text is its P."""
    is_called_l = [bool(re.match(r"(?:\\\w+ )*[LH]", p[0].value)) for p in (first, second)]
    return not _evolving(second) and (bool(_evolving(first)) or is_called_l == [False, True])


def _pieces(tokens: list[Token]) -> Iterator[list[Token]]:
    """A comma, a connective or a new line parts two statements, if one is an equation."""
    outer = list(top_level(tokens))
    cuts = [0, *(i for i in outer[1:] if _could_start(tokens, i)), len(tokens)]
    equals = {index for index in outer if tokens[index].kind in ("=", ":")}
    start, has_equals = 0, False
    for first, last in itertools.pairwise(cuts):
        is_statement = not equals.isdisjoint(range(first, last))
        is_after_definition = has_equals and _definition(_trimmed(tokens[start:first]))
        if first and (is_statement or (is_after_definition and not _is_tag(tokens[first:last]))):
            yield tokens[start:first]
            start, has_equals = first, False
        has_equals |= is_statement
    yield tokens[start:]


def _could_start(tokens: list[Token], index: int) -> bool:
    before, token = tokens[index - 1], tokens[index]
    if token.kind in (*_PUNCTUATION, ")", "]", "}") or token.value in CONNECTIVES:
        return False
    is_new_line = "\n" in token.gap and before.kind not in _SIGNS and token.kind not in _SIGNS
    if before.kind == ":":  # It ends a statement of Maple, and follows a label of Maxima.
        is_defined = [t.kind for t in tokens[index : index + 2]] == ["name", "="]
        return index > 2 and (is_defined or bool(_SOLVERS.fullmatch(token.value)))
    if before.kind == "$":  # Maple's x$2 stands in brackets.
        return True
    return is_new_line or before.kind in (",", ";", ".") or before.value in CONNECTIVES


def _is_tag(tokens: list[Token]) -> bool:
    """Such as (1.2), which is then refused with the formula before it."""
    return all(token.kind != "name" for token in tokens)


def _trimmed(tokens: list[Token]) -> list[Token]:
    """Without closing punctuation. Maxima's `name:` is `name =`."""
    end = len(tokens)
    while end and (tokens[end - 1].kind in _PUNCTUATION or tokens[end - 1].value in CONNECTIVES):
        end -= 1
    if [token.kind for token in tokens[:end][:2]] == ["name", ":"]:
        return [tokens[0], tokens[1].like("="), *tokens[2:end]]
    return tokens[:end]


def _definition(tokens: list[Token]) -> Definition | None:
    """u = …, u(x) = …, Mathematica's u[x_] := … or Maple's u := x -> …."""
    left, *right = separated(tokens, "=")
    shape = " ".join(token.kind for token in left)
    if not right or not re.fullmatch(r"name(?: [(\[] name(?: [,;] name)* [)\]])?", shape):
        return None
    name, body = left[0], tokens[len(left) + 1 :]
    parameters = [token._replace(value=token.value.rstrip("_")) for token in left[2::2]]
    if [token.kind for token in body[:2]] == ["name", "->"] and not parameters:
        parameters, body = body[:1], body[2:]
    is_derivative = re.fullmatch(r"(?!partial)\w+_([xzt])\1+", name.value)
    is_equation = parameters and [token.value for token in body] == ["0"]
    if is_derivative or is_equation or name.value in FUNCTIONS:
        return None
    is_circular = any(token.value == name.value for token in body)
    if is_circular and not _DERIVATIONS.fullmatch(name.value):
        return None
    return Definition(name, parameters, body)


def _is_notation(definition: Definition) -> bool:
    """Whether it only says what ∂ or D is anyway: the derivation in x."""
    words = "".join(token.value for token in definition.body if token.kind not in "{}")
    spelling = r"(?:fracddx|d/dx|fracpartialpartialx|partial/partialx|partial_x|partial|D)"
    is_plain = re.fullmatch(rf"{spelling}(?:={spelling})*", words)
    return bool(is_plain and definition.name.value in ("D", "Dx", "D_x", "partial", "partial_x"))


def _main(
    pieces: list[list[Token]], heads: list[Definition | None], used: Collection[str], count: int
) -> list[int]:
    """The positions of the statements that are no definitions, or else of those that are not used.

    The document has `used` some names. If that leaves too few, only this text counts.
    """
    if len(pieces) == count:
        return list(range(count))
    plain = [index for index, head in enumerate(heads) if head is None]
    named = {i: head for i, head in enumerate(heads) if head and not _is_notation(head)}
    found = plain
    for taken in (used, _used([token for head in named.values() for token in head.body]), ()):
        if len(found) >= count:
            break
        unused = {i: head for i, head in named.items() if head.name.value not in taken}
        labelled = [i for i, head in unused.items() if _OPERATOR_NAMES.fullmatch(head.name.value)]
        derived = [i for i, head in unused.items() if any(map(_is_derivation, head.body))]
        choices = (derived, labelled, {*derived, *labelled}, unused)
        enough = (each for each in choices if len(plain) + len(each) >= count)
        found = sorted([*plain, *next(enough, ())])
        if count == 1 and not found and taken is not used:
            raise pieces[0][0].place.error("these names are defined by each other")
    if len(found) < count:
        raise InputError(
            'two operators are needed: give two texts, or label them, as in "L = …, P = …"'
        )
    if found[count:]:
        raise pieces[found[count]][0].place.error(
            f"this is a {'second' if count == 1 else 'third'} operator or equation; beside the "
            'operator, only definitions such as "u = …" are read, and relations go to --where '
            "or --field"
        )
    return found


def _is_derivation(token: Token) -> bool:
    is_name = _DERIVATIONS.fullmatch(token.value) or token.value in ("dx", "diff", "Derivative")
    return bool(is_name) or token.kind in ("'", ".diff")


def _unlabelled(tokens: list[Token], defined: Collection[str]) -> tuple[list[Token], set[str]]:
    """The formula, and the operands of its labels. Lψ = λψ has no label if L is `defined`."""
    operands = set[str]()
    while True:
        label, *rest = separated(tokens, "=")
        formula = tokens[len(label) + 1 :]
        if not (rest and _is_label(label, formula)):
            return tokens, operands
        if label[0].value in defined and not any(map(_is_derivation, formula)):
            return tokens, operands
        tokens, operands = formula, {*operands, label[0].value[1:], *(t.value for t in label[1:])}


def _unframed(
    tokens: list[Token], definitions: list[Definition], elsewhere: Collection[str]
) -> Statements:
    """The formula or equation alone, with what its frame says about its names."""
    unknown = None
    if tokens[-1].kind == "&":
        tokens, unknown = tokens[:-1], "#"
    operands = set[str]()
    if tokens and tokens[0].value not in {definition.name.value for definition in definitions}:
        tokens, operands = _unlabelled(tokens, elsewhere)
    kinds = [token.kind for token in tokens[:3]]
    if kinds == ["name", "name", ":"] and tokens[0].value == "lamda":
        tokens, unknown = tokens[3:], tokens[1].value
    elif kinds[:2] == ["name", "->"]:
        tokens, unknown = tokens[2:], tokens[0].value
    if [token.value for token in tokens[:2]] in (["sympy", "."], ["sp", "."]):
        tokens = tokens[2:]
    if (
        tokens
        and _SOLVERS.fullmatch(tokens[0].value)
        and partners(tokens).get(1) == len(tokens) - 1
    ):
        return _solved(tokens, definitions)
    return Statements(tokens, definitions, unknown, None, operands)


def _solved(call: list[Token], definitions: list[Definition]) -> Statements:
    """DSolve[equation, y[x], x] and its kin. Initial values change no operator."""
    equations, *others = separated(call[2:-1], ",")
    equation, *more = _items(equations)
    named = [[t for t in part if t.kind == "name"] for part in others]
    function, after, *_ = [*filter(None, named), list[Token](), list[Token]()]
    if others and others[0] and others[0][0].kind in CLOSERS and _items(others[0])[1:]:
        raise others[0][0].place.error("this is a system; only scalar operators are supported")
    variables = function[1:] or [token for token in after if token.value != "ivar"][:1]
    is_option = others[1:] and "=" in (t.kind for t in others[1]) and after[0].value != "ivar"
    variable = variables[0] if variables and (function[1:] or not is_option) else None
    for token in (token for condition in more for token in condition):
        if token.value == (variable.value if variable else "x"):
            raise token.place.error("this is a system; only scalar operators are supported")
    for definition in definitions:  # The equation may have a name.
        if [token.value for token in equation] == [definition.name.value]:
            equation, definitions = definition.body, [d for d in definitions if d != definition]
    return Statements(equation, definitions, function[0].value if function else None, variable)


def _items(tokens: list[Token]) -> list[list[Token]]:
    is_list = tokens and tokens[0].kind in "[{" and partners(tokens).get(0) == len(tokens) - 1
    return separated(tokens[1:-1], ",") if is_list else [tokens]


def sides(tokens: list[Token]) -> list[list[Token]]:
    """The one or two sides of an equation, each with an end."""
    *tokens, end = tokens
    is_call = [token.value for token in tokens[:2]] == ["Eq", "("] and tokens[-1].kind == ")"
    if is_call and separated(tokens[2:-1], ",")[1:]:
        tokens = tokens[2:-1]
    left, *right = separated(tokens, "," if is_call else "=")
    if not right:
        return [[*tokens, end]]
    return [[*left, tokens[len(left)]._replace(kind="end")], [*tokens[len(left) + 1 :], end]]


def _is_label(left: list[Token], right: list[Token]) -> bool:
    """Whether the left side only names the right, as L_4, L[y] and Hψ do, and λψ does not."""
    names = [token.value for token in left if token.kind == "name"]
    if not names:
        return False
    is_operator = bool(_OPERATOR_NAMES.fullmatch(names[0]))
    outer = {left[i].kind for i in top_level(left) if not (is_operator and left[i - 1].kind == "^")}
    if ("'" in outer and not is_operator) or outer & {"+", "-", "/", "*", "frac", ".diff"}:
        return False
    if left[0].kind == "number" or names[0] in RESERVED | FUNCTIONS | {"Derivative", "partial"}:
        return False
    if (
        re.fullmatch(r"(?:partial_|D_(?!\d))\w+|D[a-z]|\w+_([xzt])\1*", names[0])
        and not is_operator
    ):
        return False
    used = {token.value for token in right if token.kind == "name"}
    if names[0] in used or [token.value for token in right] == ["0"]:
        return False
    shared = used.intersection(names[1:]) - {"x"}
    is_applied = left[0].kind == "name" and left[1:] and left[1].kind in "([^"
    return not shared or is_operator or bool(is_applied)
