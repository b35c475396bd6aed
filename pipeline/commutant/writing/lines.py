"""LaTeX formulas that can break across lines. TeX breaks no fraction and no \\left … \\right."""

import re
from collections.abc import Iterator

WIDEST_FRACTION = 130
"""In points of a 10 pt document, as are all widths here."""
WIDEST_DENOMINATOR = 200
"""Beside it, a line must have room for one term of the numerator."""
LINE = 315
"""The text of the class article is 345 pt wide. The rest allows for errors in `width`."""

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.S)
_SILENT = {" ", "&", "{", "}", r"\left", r"\right", r"\bigl", r"\bigr"}
_FONTS = {r"\mathit", r"\mathrm", r"\operatorname", r"\text"}
_WIDTHS = {"+": 12.3, "-": 12.3, "=": 13.4, r"\cdot": 7.3, r"\quad": 10, ",": 4.5, "'": 3}
_WORDS = re.compile(r"\\(?:(?:sin|cos|tan|cot|sec|csc)h?|exp|log|sqrt)")


def width(formula: str) -> float:
    """About how wide TeX sets it."""
    total, start = 0.0, 0
    while match := _TOKEN.match(formula, start):
        token, start = match[0], match.end()
        if token == r"\frac":
            top, start = _group(formula, start)
            bottom, start = _group(formula, start)
            total += max(width(top), width(bottom)) + 2.5
        elif token in ("^", "_") and formula.startswith("{", start):
            script, start = _group(formula, start)
            total += 0.8 * width(script) + 0.5
        elif _WORDS.fullmatch(token):
            total += 5 * len(token) - 3
        elif token not in _SILENT | _FONTS:
            total += _WIDTHS.get(token, 8 if token.isupper() else 5 if token.isdigit() else 5.8)
    return total


def breakable(formula: str) -> str:
    r"""The same formula, with each wide fraction as a product, and brackets of a fixed size.

    >>> print(breakable(r"\frac{3 \left(" + " + ".join("abcdefghi") + r"\right)}{x}"))
    \frac{3}{x} \bigl(a + b + c + d + e + f + g + h + i\bigr)
    """
    pieces, start = [], 0
    while match := _TOKEN.match(formula, start):
        token, start = match[0], match.end()
        if token == r"\frac":
            top, start = _group(formula, start)
            bottom, start = _group(formula, start)
            token = _quotient(top, bottom)
        elif token == "{":
            inside, start = _group(formula, start - 1)
            token = f"{{{inside}}}"
        pieces.append({r"\left": r"\bigl", r"\right": r"\bigr"}.get(token, token))
    return "".join(pieces)


def _quotient(top: str, bottom: str) -> str:
    if width(bottom) > WIDEST_DENOMINATOR:
        return rf"\bigl({breakable(top)}\bigr) \bigl({breakable(bottom)}\bigr)^{{-1}}"
    if width(top) <= max(WIDEST_FRACTION, width(bottom)):
        return rf"\frac{{{top}}}{{{bottom}}}"
    factor = re.match(r"(\d+) (?=\\left\()", top)
    is_sum = any(depth == 0 for _, depth in _signs(top))
    if factor and not is_sum:
        return rf"\frac{{{factor[1]}}}{{{bottom}}} {breakable(top[factor.end() :])}"
    needs_brackets = is_sum or top[0] == "-" or top[0].isdigit()
    rest = rf"\bigl({breakable(top)}\bigr)" if needs_brackets else breakable(top)
    return rf"\frac{{1}}{{{bottom}}} {rest}"


def broken(formula: str, room: float) -> list[str]:
    """Lines of at most this width, where terms allow. Each further one starts with its sign."""
    lines = [""]
    outer = [position for position, depth in _signs(formula) if depth == 0]
    for term in _cut(formula, outer):
        for piece in [term] if width(term) <= room else _pieces(breakable(term)):
            if lines[-1] and width(lines[-1]) + width(piece) > room:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]


def _pieces(term: str) -> list[str]:
    return _cut(term, [position for position, _ in _signs(term) if position])


def _cut(formula: str, positions: list[int]) -> list[str]:
    return [formula[a:b] for a, b in zip([0, *positions], [*positions, None], strict=True)]


def _signs(formula: str) -> Iterator[tuple[int, int]]:
    """Where each + or − stands outside all groups and arguments, and in how many brackets."""
    groups = brackets = 0
    for match in re.finditer(r"\\(?:left|bigl)\(|\\(?:right|bigr)\)|\\.|[{}()]| [-+] ", formula):
        token = match[0]
        groups += (token in ("{", "(")) - (token in ("}", ")"))
        brackets += (token in (r"\left(", r"\bigl(")) - (token in (r"\right)", r"\bigr)"))
        if token[0] == " " and not groups:
            yield match.start(), brackets


def _group(formula: str, start: int) -> tuple[str, int]:
    """What the braces that open here hold, and the position after them."""
    depth = 0
    for match in re.compile(r"\\.|[{}]").finditer(formula, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if not depth:
            return formula[start + 1 : match.start()], match.end()
    raise ValueError(f"a brace is not closed in {formula[:80]}")
