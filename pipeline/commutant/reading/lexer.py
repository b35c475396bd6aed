"""Typed text to tokens. Every spelling of one sign or name ends here."""

import re
import unicodedata

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.functions import ELEMENTARY, FUNCTIONS
from commutant.formulas.names import GREEK, needs_dollar
from commutant.formulas.tokens import Lexer, Token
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
    "%i": "I",
    "%e": "E",
    "%pi": "pi",
    **{name.capitalize(): name for name in (*ELEMENTARY, "sqrt", "log")},
}
LETTER = "A-Za-zΑ-Ωα-ωϕϑϵµℓℏ"

_SIGNS = {
    "**": "^",
    ".derivative": ".diff",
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
_RAISED = re.compile("⁻?[⁰¹²³⁴-⁹]+")
_NAME_PATTERN = (
    rf"\\\[[A-Za-z]{{2,}}\]|%(?:i|e|pi)\b|"
    rf"℘|∂(?:_[A-Za-z]+|[xyzt]\b|[ₓₜ])?|_?[{LETTER}][A-Za-z0-9_₀-₉]*"
)
_SIGN_PATTERN = (
    rf"\*\*|:=|==|->|\.\.|\.(?:diff|derivative)\b(?=\()|\.(?![0-9])|{_RAISED.pattern}"
    r"|[-+*/^(){}\[\],;:=&@$|'′’″‴⁗−–—‐‑·⋅×∗∘◦≔≡]"
)
_SPACE = r"[\s\u200b\ufeff]+|\\\n|\(\*.*?\*\)"
_PLAIN = Lexer(_NAME_PATTERN, _SIGN_PATTERN, rf"(?:{_SPACE}|#[^\n]*)*")
_WITH_DOLLARS = re.compile(r"#1?|[A-Za-z][A-Za-z0-9$]*")
_PURE_FUNCTION = Lexer(f"{_WITH_DOLLARS.pattern}|{_NAME_PATTERN}", _SIGN_PATTERN, f"(?:{_SPACE})*")
_PROMPT = re.compile(r"\s*(?:>(?:>>)?|\(%[io]\d+\))")
_LETTERS_BELOW = re.compile(r"_[xyzt]+")
_AFTER_INDEX = re.compile(rf"[A-Za-z]+_\d+(?=(?:x|Dx?|{'|'.join(FUNCTIONS)})$|[A-Za-z]_\d)")


def within_limit(text: str) -> str:
    if len(text) > limits.CHARACTERS:
        raise InputError(f"the text is longer than {limits.CHARACTERS:,} characters")
    return text


def plain_tokens(text: str) -> list[Token]:
    """The tokens of text that is not TeX."""
    is_pure_function = bool(re.search(r"&[\s;]*\Z", text))
    tokens, prompt = list[Token](), _PROMPT.match(text)
    for token in (_PURE_FUNCTION if is_pure_function else _PLAIN).tokens(
        text, prompt.end() if prompt else 0
    ):
        if (
            tokens
            and tokens[-1].kind in ")]"
            and not token.gap
            and _LETTERS_BELOW.fullmatch(token.value)
        ):
            first, *rest = derivative_tokens(token.value[1:], token.place)
        elif is_pure_function and token.kind == "name" and _WITH_DOLLARS.fullmatch(token.value):
            first, *rest = [token._replace(value=_from_mathematica(token.value))]
        else:
            first, *rest = _spelled(token)
        tokens += [first._replace(gap=token.gap.replace("\\\n", " ")), *rest]
    return tokens


def next_tokens(place: Place) -> tuple[list[Token], int]:
    """The tokens for the sign, number or name at a place, and the offset after it."""
    token = next(_PLAIN.tokens(*place))
    return _spelled(token), token.place.offset + len(token.value)


def _spelled(token: Token) -> list[Token]:
    """The same in the parser's own signs and names."""
    text, place = token.value, token.place
    if token.kind in ("number", "end"):
        return [token]
    if _RAISED.fullmatch(text):
        digits = unicodedata.normalize("NFKC", text.lstrip("⁻"))
        return [token.like(part) for part in ("^", *"-" * (text[0] == "⁻"), digits)]
    if token.kind != "name":
        sign = _SIGNS.get(text, text)
        return [token._replace(kind=s) for s in (sign if sign[0] == "'" else [sign])]
    if text.startswith("\\["):
        word = text[2:-1]
        name = word.removeprefix("Capital") if word.startswith("Capital") else word.lower()
        if name not in GREEK and word not in SYNONYMS:
            raise place.error(f"the character {text} is not known")
        return named(name if name in GREEK else word, place)
    text, start, tokens = ascii_name(text, place), 0, []
    while indexed := _AFTER_INDEX.match(text, start):  # a_3x is a_3 times x.
        tokens += named(indexed[0], place)
        start = indexed.end()
    return tokens + named(text[start:], place)


def derivative_tokens(letters: str, place: Place) -> list[Token]:
    """The subscript of (f)_xx, as .diff(x, x)."""
    token = Token(".diff", ".diff", "", place)
    return [token, *map(token.like, ["(", *",".join(letters), ")"])]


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
