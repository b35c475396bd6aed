"""Tokens, and those of canonical text. `reading` has the tokens of all that users type."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from commutant.errors import InputError
from commutant.formulas.tree import Place

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    """`kind` is "number", "name", "frac", "end" or the sign. `gap` is the space before it."""

    kind: str
    value: str
    gap: str
    place: Place

    def like(self, text: str) -> "Token":
        """Another name, whole number or sign, at this place."""
        kind = "number" if text.isdecimal() else "name" if text[0].isalpha() else text
        return Token(kind, text, "", self.place)


_PATTERN = re.compile(
    rf"""(?P<gap>\s*)(?:(?P<number>{NUMBER})|(?P<name>[A-Za-z][A-Za-z0-9_]*)
    |(?P<sign>\*\*|[-+*/^(),'=])|(?P<end>\Z)|(?P<other>.))""",
    re.VERBOSE | re.DOTALL,
)


def tokenize(text: str) -> list[Token]:
    tokens = []
    for match in _PATTERN.finditer(text):
        kind, place = str(match.lastgroup), Place(text, match.end("gap"))
        value = match[kind]
        if kind == "other":
            raise stray(value, place)
        if kind == "sign":
            kind = "^" if value == "**" else value
        tokens.append(Token(kind, value.removesuffix("_prime"), match["gap"], place))
        if value.endswith("_prime"):
            tokens.append(Token("'", "'", "", place))
        if kind == "end":
            break
    return tokens


def stray(character: str, place: Place) -> InputError:
    shown = f'"{character}"' if character.isprintable() else f"U+{ord(character):04X}"
    return place.error(f"the character {shown} has no meaning here")


def partners(tokens: list[Token]) -> dict[int, int]:
    """The position of the bracket that closes each one that opens, of whatever shape."""
    found, stack = {}, []
    for index, token in enumerate(tokens):
        if token.kind in CLOSERS:
            stack.append(index)
        elif token.kind in (")", "]", "}") and stack:
            found[stack.pop()] = index
    return found


def top_level(tokens: list[Token], start: int = 0, stop: int | None = None) -> Iterator[int]:
    """The positions outside all brackets, from `start` until the bracket around it closes."""
    depth = 0
    for index in range(start, len(tokens) if stop is None else stop):
        kind = tokens[index].kind
        if (depth := depth - (kind in (")", "]", "}"))) < 0:
            return
        if depth == 0:
            yield index
        depth += kind in CLOSERS


def after_exponent(tokens: list[Token], index: int, closers: dict[int, int]) -> int:
    """The position past the primes and the exponent that may follow the name of a function."""
    while tokens[index].kind == "'":
        index += 1
    return closers.get(index + 1, index + 1) + 1 if tokens[index].kind == "^" else index
