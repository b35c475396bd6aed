"""Text to tokens. Every spelling of one thing ends here."""

import re
import unicodedata
from typing import NamedTuple

from commutant.formulas.names import SYNONYMS
from commutant.formulas.tree import Place


class Token(NamedTuple):
    """`kind` is "number", "name", "end" or the sign itself. `gap` is the space before it."""

    kind: str
    value: str
    gap: str
    place: Place


_PATTERN = re.compile(
    r"""(?P<gap>(?:[\s\u200b\ufeff$]+|\#[^\n]*|\\(?:[,;!\ \n]|left\b|right\b))*)
    (?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
      |(?P<derivation>d\s*/\s*dx\b|∂(?:_?x\b|_\{x\}|ₓ)?)
      |(?P<higher>d(?P<order>\^[0-9]+|[²³⁴-⁹])\s*/\s*dx(?P=order))
      |(?P<sign>\*\*|\\cdot\b|\\times\b|[-+*/^(){}\[\],;='′’″−–—‐‑·⋅×∗])
      |(?P<name>℘|\\?[A-Za-zΑ-Ωα-ω](?:_\{\w+\}|[A-Za-z0-9_₀-₉])*)
      |(?P<raised>⁻?[⁰¹²³⁴-⁹]+)
      |(?P<end>\Z)
      |(?P<other>.))""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {
    "**": "^",
    "″": "''",
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys(["·", "⋅", "×", "∗", "\\cdot", "\\times"], "*"),
}


def tokenize(text: str) -> list[Token]:
    tokens = []
    for match in _PATTERN.finditer(text):
        gap, place = match["gap"], Place(text, match.end("gap"))
        for kind, value in _pieces(str(match.lastgroup), match, place):
            tokens.append(Token(kind, value, gap, place))
            gap = ""
        if match.lastgroup == "end":
            break
    return tokens


def _pieces(group: str, match: re.Match[str], place: Place) -> list[tuple[str, str]]:
    text = match[group]
    if group == "sign":
        return [(sign, text) for sign in _SIGNS.get(text, text)]
    if group == "name":
        name = _name(text, place)
        if name.endswith("_prime"):
            return [("name", name.removesuffix("_prime")), ("'", "'")]
        return [("name", name)]
    if group == "derivation":
        return [("name", "D")]
    if group == "higher":
        return [("name", "D"), *_raised(match["order"].lstrip("^"))]
    if group == "raised":
        return _raised(text)
    if group == "other":
        shown = f'"{text}"' if text.isprintable() else f"U+{ord(text):04X}"
        raise place.error(f"the character {shown} has no meaning here")
    return [(group, text)]


def _raised(text: str) -> list[tuple[str, str]]:
    digits = unicodedata.normalize("NFKC", text.lstrip("⁻"))
    return [("^", "^"), *([("-", "-")] if text[0] == "⁻" else []), ("number", digits)]


def _name(text: str, place: Place) -> str:
    """The ASCII form: α₂ and \\alpha2 are alpha2."""
    name = text.lstrip("\\").replace("{", "").replace("}", "")
    if not name.isascii():
        first = "wp" if name[0] == "℘" else name[0]
        if not first.isascii():
            spelled = unicodedata.name(first, "?").split()[-1]
            first = spelled.capitalize() if first.isupper() else spelled.lower()
        name = first + unicodedata.normalize("NFKC", name[1:])
        if not (name.isascii() and name.isidentifier()):
            raise place.error(f'"{text}" is not a name')
    return SYNONYMS.get(name, name)
