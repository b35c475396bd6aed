"""What stands around a formula: a label, the head of a function, closing punctuation."""

import re

from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, RESERVED
from commutant.formulas.tokens import Token, top_level

_OPERATOR_NAMES = re.compile(r"[LHMPQABT](?![a-z]).*")


def without_frame(tokens: list[Token]) -> tuple[list[Token], str | None]:
    """The formula or equation alone, and the argument if it is the body of a function."""
    *tokens, end = tokens
    while tokens and tokens[-1].kind in (",", ".", ";", ":"):
        tokens.pop()
    if not tokens:
        raise InputError("the operator is empty")
    argument = None
    if tokens[-1].kind == "&":
        tokens, argument = tokens[:-1], "#"
    while (sign := _first(tokens, "=")) and _is_label(tokens[:sign], tokens[sign + 1 :]):
        tokens = tokens[sign + 1 :]
    kinds = [token.kind for token in tokens[:3]]
    if kinds == ["name", "name", ":"] and tokens[0].value == "lamda":
        tokens, argument = tokens[3:], tokens[1].value
    elif kinds[:2] == ["name", "->"]:
        tokens, argument = tokens[2:], tokens[0].value
    refuse_unknown(tokens)
    return [*tokens, end], argument


def refuse_unknown(tokens: list[Token]) -> None:
    for token in tokens:
        if token.kind == "unknown":
            raise token.place.error(f"the TeX command {token.value[:40]} is not known")


def sides(tokens: list[Token]) -> list[list[Token]]:
    """The one or two sides of an equation, each with an end."""
    *tokens, end = tokens
    sign = _first(tokens, "=")
    is_call = [token.value for token in tokens[:2]] == ["Eq", "("] and tokens[-1].kind == ")"
    if is_call and (sign := _first(tokens[2:-1], ",")) is not None:
        tokens = tokens[2:-1]
    if sign is None:
        return [[*tokens, end]]
    return [[*tokens[:sign], tokens[sign]._replace(kind="end")], [*tokens[sign + 1 :], end]]


def _first(tokens: list[Token], kind: str) -> int | None:
    return next((index for index in top_level(tokens) if tokens[index].kind == kind), None)


def _is_label(left: list[Token], right: list[Token]) -> bool:
    """Whether the left side only names the right, as L_4, L[y] and Hψ do, and λψ does not."""
    names = [token.value for token in left if token.kind == "name"]
    outer = {left[index].kind for index in top_level(left)}
    is_derivative = "'" in outer and not _OPERATOR_NAMES.fullmatch(left[0].value)
    if not names or is_derivative or outer & {"+", "-", "/", "*", "frac", ".diff"}:
        return False
    if left[0].kind == "number" or names[0] in RESERVED | FUNCTIONS | {"Derivative", "partial"}:
        return False
    if re.fullmatch(r"(?:partial|D)_\w+|D[a-z]|\w+_([xzt])\1*", names[0]):
        return False
    used = {token.value for token in right if token.kind == "name"}
    if names[0] in used or [token.value for token in right] == ["0"]:
        return False
    shared = used.intersection(names[1:]) - {"x"}
    return not shared or bool(_OPERATOR_NAMES.fullmatch(names[0])) or left[1].kind in "([^"
