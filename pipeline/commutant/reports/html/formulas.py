"""Formulas as MathML.

A large result has a million terms but few shapes of term: 12/x³ and 60/x⁷ have the same one. Each
shape is typeset once, with slots for its numbers. What a page shows on demand stays packed as
shapes and numbers, and page.js fills the slots as `Typesetter.shown` does.
"""

import re
from collections.abc import Iterable, Mapping, Sequence

from latex2mathml.converter import convert
from markupsafe import Markup

from commutant.reports.families import MORE
from commutant.syntax.dialects import Latex

Formula = list[str]
"""Runs, between which a line may break. A run is pieces joined by ";", and a piece is the index
of a shape and then its numbers, joined by ","."""

_NUMBER = re.compile(r"(?<![\w.])(\d+(?:\.\d*)?(?:e[-+]\d+)?)")
_BEFORE_FUNCTION = re.compile(r"(</m(?:[ino]|su[bp]|subsup)>)(?=(?:<msup>)?<mi>[a-z]{3})")
_SIGNS = {
    "+": '<mo form="infix">+</mo>',
    "-": '<mo form="infix">−</mo>',
    "=": '<mo form="infix">=</mo>',
    "≈": '<mo form="infix">≈</mo>',
    ",": '<mo form="infix">,</mo>',
    "(": '<mo stretchy="false">(</mo>',
    ")": '<mo stretchy="false">)</mo>',
    "…": "<mi>⋯</mi>",
    "minus": '<mo form="prefix" lspace="0" rspace="0">−</mo>',
    "D": '<mi mathvariant="normal" class="derivation">∂</mi>',
    "D^": '<msup class="derivation"><mi mathvariant="normal">∂</mi><mn>{0}</mn></msup>',
}
_PIECE = {sign: str(index) for index, sign in enumerate(_SIGNS)}


def signed_terms(text: str) -> list[tuple[str, str]]:
    """In a result, spaces stand only around the signs of a sum.

    >>> signed_terms("-a/(b - 1) + 2")
    [('-', 'a/(b - 1)'), ('+', '2')]
    """
    words = ["-", *text[1:].split(" ")] if text[0] == "-" else ["+", *text.split(" ")]
    terms: list[tuple[str, str]] = []
    depth = 0
    for sign, word in zip(words[::2], words[1::2], strict=True):
        if depth:
            terms[-1] = terms[-1][0], f"{terms[-1][1]} {sign} {word}"
        else:
            terms.append((sign, word))
        depth += word.count("(") - word.count(")")
    return terms


class Typesetter:
    """The formulas of one page, which share its `shapes`."""

    def __init__(self) -> None:
        self.shapes = list(_SIGNS.values())
        self._indices: dict[str, str] = {}

    def formula(self, text: str) -> Formula:
        return _sum((sign, self._piece(term)) for sign, term in signed_terms(text))

    def operator(self, coefficients: Sequence[str]) -> Formula:
        runs: list[tuple[str, str]] = []
        for order, text in reversed(list(enumerate(coefficients))):
            if text != "0":
                runs += self._times_derivation(text, order)
        return _sum(runs)

    def relation(self, text: str) -> Formula:
        """A relation of the table, which may be cut short."""
        rest = [f"{_PIECE['+']};{_PIECE['…']}"] * text.endswith(MORE)
        return [";".join(self.formula(text.removesuffix(MORE)) + rest)]

    def coordinates(self, names: Sequence[str], point: Mapping[str, str] | None = None) -> Formula:
        """The tuple of these names, or of their values at a point."""
        runs: Formula = []
        for name in names:
            if runs:
                runs[-1] += f";{_PIECE[',']}"
            runs += self.formula(point[name] if point else name)
        runs[0] = f"{_PIECE['(']};{runs[0]}"
        runs[-1] += f";{_PIECE[')']}"
        return runs

    def equation(self, left: str | Formula, right: str | Formula = "0", sign: str = "=") -> Formula:
        first, second = (self.formula(s) if isinstance(s, str) else s for s in (left, right))
        return [*first[:-1], f"{first[-1]};{_PIECE[sign]};{second[0]}", *second[1:]]

    def shown(self, formula: Formula) -> Markup:
        def filled(piece: str) -> str:
            index, *numbers = piece.split(",")
            return self.shapes[int(index)].format(*numbers)

        runs = ("".join(map(filled, run.split(";"))) for run in formula)
        return Markup("<wbr>".join(f"<math>{run}</math>" for run in runs))

    def packed(self, formula: Formula) -> Markup:
        return Markup(f'<span data-math="{" ".join(formula)}"></span>')

    def _times_derivation(self, text: str, order: int) -> list[tuple[str, str]]:
        derivation = f"{_PIECE['D^']},{order}" if order > 1 else _PIECE["D"]
        if order and text in ("1", "-1"):
            return [(text[:-1] or "+", derivation)]
        runs = [(sign, self._piece(term)) for sign, term in signed_terms(text)]
        if order and len(runs) > 1:
            runs[0] = "+", f"{_PIECE['(']};{_sum(runs[:1])[0]}"
            derivation = f"{_PIECE[')']};{derivation}"
        if order:
            runs[-1] = runs[-1][0], f"{runs[-1][1]};{derivation}"
        return runs

    def _piece(self, term: str) -> str:
        parts = _NUMBER.split(term)
        shape = "#".join(parts[::2])
        if shape not in self._indices:
            self._indices[shape] = str(len(self.shapes))
            self.shapes.append(_with_slots(parts[::2]))
        return ",".join([self._indices[shape], *parts[1::2]])


def _sum(terms: Iterable[tuple[str, str]]) -> Formula:
    (sign, first), *rest = terms
    start = f"{_PIECE['minus']};{first}" if sign == "-" else first
    return [start, *(f"{_PIECE[sign]};{run}" for sign, run in rest)]


def _with_slots(between: Sequence[str]) -> str:
    """The MathML of a term, from what is between its numbers. 0.k stands in for the k-th one."""
    text = between[0] + "".join(f"0.{slot}{part}" for slot, part in enumerate(between[1:]))
    mathml = convert(Latex()(text)).partition(">")[2].removesuffix("</math>")
    mathml = _BEFORE_FUNCTION.sub(r'\1<mspace width="0.17em"/>', mathml)
    mathml = mathml.replace("<mi>&#x02032;</mi>", '<mi class="prime">′</mi>')
    return re.sub(r"<mn>0\.(\d+)</mn>", r"<mn>{\1}</mn>", mathml)
