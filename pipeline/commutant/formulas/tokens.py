"""The lexer, and the tokens of canonical text. `reading` has the spellings that users type."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from commutant.errors import InputError
from commutant.formulas.tree import Place

NUMBER = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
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


class Lexer:
    """Cuts text into numbers, `names` and `signs`, which are patterns, as is the `gap` between."""

    def __init__(self, names: str, signs: str, gap: str = r"\s*") -> None:
        token = (
            rf"(?P<sign>{signs})|(?P<number>{NUMBER})|(?P<name>{names})|(?P<end>\Z)|(?P<other>.)"
        )
        self._pattern = re.compile(rf"(?P<gap>{gap})(?:{token})", re.DOTALL)

    def tokens(self, text: str, start: int = 0) -> Iterator[Token]:
        for match in self._pattern.finditer(text, start):
            kind, place = str(match.lastgroup), Place(text, match.end("gap"))
            value = match[kind]
            if kind == "other":
                raise _stray(value, place)
            yield Token(value if kind == "sign" else kind, value, match["gap"], place)
            if kind == "end":
                return


_CANONICAL = Lexer(r"[A-Za-z][A-Za-z0-9_]*", r"\*\*|[-+*/^(),'=]")


def tokenize(text: str) -> list[Token]:
    """The tokens of text that this package printed."""
    tokens = []
    for token in _CANONICAL.tokens(text):
        if token.value.endswith("_prime"):
            tokens += [token._replace(value=token.value.removesuffix("_prime")), token.like("'")]
        else:
            tokens.append(Token("^", *token[1:]) if token.kind == "**" else token)
    return tokens


def _stray(character: str, place: Place) -> InputError:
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


def separated(tokens: list[Token], *signs: str) -> list[list[Token]]:
    """The parts between these signs, outside all brackets."""
    cuts = [index for index in top_level(tokens) if tokens[index].kind in signs]
    return [tokens[a + 1 : b] for a, b in itertools.pairwise([-1, *cuts, len(tokens)])]


def after_exponent(tokens: list[Token], index: int, closers: dict[int, int]) -> int:
    """The position past the primes and the exponent that may follow the name of a function."""
    while tokens[index].kind == "'":
        index += 1
    return closers.get(index + 1, index + 1) + 1 if tokens[index].kind == "^" else index
