"""Typed text to tokens. Every spelling of one sign or name ends here."""

import re
import unicodedata

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.names import ELEMENTARY, FUNCTIONS, GREEK, needs_dollar
from commutant.formulas.tokens import NUMBER, Token, stray
from commutant.formulas.tree import Place

SYNONYMS = {
    "lambda": "lamda",
    "ln": "log",
    "cosec": "csc",
    "cosech": "csch",
    "g_2": "g2",
    "g_3": "g3",
    "ExponentialE": "E",
    "ImaginaryI": "I",
    **{name.capitalize(): name for name in (*ELEMENTARY, "sqrt", "log")},
}
LETTER = "A-Za-zΑ-Ωα-ωϕϑϵµℓℏ"

_SIGNS = {
    "**": "^",
    "″": "''",
    "‴": "'''",
    "⁗": "''''",
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys("·⋅×∗", "*"),
    **dict.fromkeys([":=", "==", "≔", "≡"], "="),
    "◦": "∘",
}
_VARIANTS = {
    "℘": "wp",
    "∂": "partial",
    "ℓ": "ell",
    "ℏ": "hbar",
    "ϕ": "phi",
    "ϑ": "theta",
    "ϵ": "epsilon",
    "µ": "mu",
}
_PATTERN = re.compile(
    rf"""(?P<sign>\*\*|:=|==|->|\.(?:diff|derivative)\b(?=\()|[-+*/^(){{}}\[\],;:=&@$|'′’″‴⁗−–—‐‑·⋅×∗∘◦≔≡])
    |(?P<number>{NUMBER})
    |(?P<named>\\\[[A-Za-z]{{2,}}\])
    |(?P<name>℘|∂(?:_[A-Za-z]+|[xyzt]\b|[ₓₜ])?|_?[{LETTER}][A-Za-z0-9_₀-₉]*)
    |(?P<raised>⁻?[⁰¹²³⁴-⁹]+)
    |(?P<stop>\.)""",
    re.VERBOSE,
)
_GAP = re.compile(r"(?:[\s\u200b\ufeff]+|\\\n|\(\*.*?\*\)|\#[^\n]*)*", re.DOTALL)
_GAP_BESIDE_SLOTS = re.compile(r"(?:[\s\u200b\ufeff]+|\\\n|\(\*.*?\*\))*", re.DOTALL)
_WITH_DOLLARS = re.compile(r"#1?|[A-Za-z][A-Za-z0-9$]*")
_AFTER_INDEX = re.compile(rf"[A-Za-z]+_\d+(?=(?:x|Dx?|{'|'.join(FUNCTIONS)})$|[A-Za-z]_\d)")


def within_limit(text: str) -> str:
    if len(text) > limits.CHARACTERS:
        raise InputError(f"the text is longer than {limits.CHARACTERS:,} characters")
    return text


def plain_tokens(text: str) -> list[Token]:
    """The tokens of text that is not TeX."""
    is_pure_function = bool(re.search(r"&[\s;]*\Z", text))
    tokens, offset = list[Token](), 0
    while True:
        gap = (_GAP_BESIDE_SLOTS if is_pure_function else _GAP).match(text, offset)
        assert gap is not None, "a gap may be empty"
        place, space = Place(text, gap.end()), gap[0].replace("\\\n", " ")
        if place.offset == len(text):
            return [*tokens, Token("end", "", space, place)]
        if is_pure_function and (word := _WITH_DOLLARS.match(text, place.offset)):
            found, offset = [Token("name", _from_mathematica(word[0]), "", place)], word.end()
        else:
            found, offset = next_tokens(place)
        tokens += [found[0]._replace(gap=space), *found[1:]]


def next_tokens(place: Place) -> tuple[list[Token], int]:
    """The tokens for the sign, number or name at a place, and the offset after it."""
    if (match := _PATTERN.match(place.text, place.offset)) is None:
        raise stray(place.text[place.offset], place)
    kind, text, end = str(match.lastgroup), match[0], match.end()
    start = Token(kind, text, "", place)
    if kind == "sign":
        sign = ".diff" if text[0] == "." else _SIGNS.get(text, text)
        return [start._replace(kind=s) for s in (sign if sign[0] == "'" else [sign])], end
    if kind == "raised":
        digits = unicodedata.normalize("NFKC", text.lstrip("⁻"))
        return [start.like(part) for part in ("^", *"-" * (text[0] == "⁻"), digits)], end
    if kind == "named":
        word = text[2:-1]
        name = word.removeprefix("Capital") if word.startswith("Capital") else word.lower()
        if name not in GREEK and word not in SYNONYMS:
            raise place.error(f"the character {text} is not known")
        return named(name if name in GREEK else word, place), end
    if kind == "name":
        if indexed := _AFTER_INDEX.match(text := ascii_name(text, place)):
            text, end = indexed[0], end - (len(text) - indexed.end())
        return named(text, place), end
    return [start._replace(kind="." if kind == "stop" else kind)], end


def named(name: str, place: Place) -> list[Token]:
    """The token of a name. A leading underscore is what keeps it from a program's keywords."""
    if name.startswith("_"):
        return [Token("name", name[1:], "", place)]
    token = Token("name", SYNONYMS.get(name, name).removesuffix("_prime"), "", place)
    return [token, token.like("'")] if name.endswith("_prime") else [token]


def ascii_name(text: str, place: Place) -> str:
    """The ASCII form: α₂ is alpha2, and ∂z is partial_z."""
    if text.isascii():
        return text
    first, rest = _VARIANTS.get(text[0], text[0]), unicodedata.normalize("NFKC", text[1:])
    if not first.isascii():
        spelled = unicodedata.name(first, "?").split()[-1]
        first = spelled.capitalize() if first.isupper() else spelled.lower()
    name = first + ("_" + rest.lstrip("_") if first == "partial" and rest else rest)
    if not (name.isascii() and name.isidentifier()):
        raise place.error(f'"{text}" is not a name')
    return name


def _from_mathematica(word: str) -> str:
    """The inverse of what the writer for Mathematica does to a name."""
    if word[0] == "#":
        return "#"
    if word == "Pi":
        return "pi"
    if needs_dollar(name := word.replace("$", "_")) and name.endswith("_"):
        return name[:-1]
    return SYNONYMS.get(name, name)
