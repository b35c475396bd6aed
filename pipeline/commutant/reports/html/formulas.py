"""Formulas as MathML.

A large result has a million terms but few shapes of term: 12/x³ and 60/x⁷ have the same one. Each
shape is typeset once, with slots for its numbers. What a page shows on demand stays packed as
shapes and numbers, and page.js fills the slots as `Typesetter.shown` does.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache

from latex2mathml.converter import convert
from markupsafe import Markup, escape

from commutant.formulas.text import signed_terms
from commutant.results.families import Relation
from commutant.writing.languages import Latex
from commutant.writing.operators import Writer
from commutant.writing.prose import Sentence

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
_MINUS = f"{_PIECE['minus']};"


class Typesetter(Writer[Formula]):
    """The formulas of one page, which share its `shapes`."""

    def __init__(self) -> None:
        self.shapes = list(_SIGNS.values())
        self._indices: dict[str, str] = {}
        self.relation, self._piece = cache(self._relation), cache(self._new_piece)

    def formula(self, text: str) -> Formula:
        terms = signed_terms(text)
        return self.sum([[_MINUS * (sign == "-") + self._piece(term)] for sign, term in terms])

    def derivation(self, order: int, variable: str) -> Formula | None:
        return [f"{_PIECE['D^']},{order}"] if order > 1 else [_PIECE["D"]] if order else None

    def negative(self, term: Formula) -> Formula:
        return [_MINUS + term[0], *term[1:]]

    def bracketed(self, formula: Formula) -> Formula:
        return _joined([_PIECE["("]], formula, [_PIECE[")"]])

    def times(self, factor: Formula, derivation: Formula) -> Formula:
        return _joined(factor, derivation)

    def sum(self, terms: Sequence[Formula]) -> Formula:
        runs = list(terms[0])
        for first, *rest in terms[1:]:
            sign = "-" if first.startswith(_MINUS) else "+"
            runs += [f"{_PIECE[sign]};{first.removeprefix(_MINUS)}", *rest]
        return runs

    def _relation(self, relation: Relation) -> Formula:
        """A relation of the table, which may be cut short."""
        rest = [f"{_PIECE['+']};{_PIECE['…']}"] * relation.is_cut
        return [";".join(self.formula(relation.text) + rest)]

    def listed(self, items: Sequence[Formula]) -> Formula:
        return [run for item in items[:-1] for run in _joined(item, [_PIECE[","]])] + items[-1]

    def equation(self, left: Formula, sign: str, right: Formula) -> Formula:
        return _joined(left, [_PIECE[sign]], right)

    def prose(self, sentence: Sentence, put: Callable[[Formula], Markup]) -> Markup:
        """`put` is `shown`, or `packed` inside a section that folds."""
        code = Markup("<code>{}</code>").format
        return Markup(sentence.written(escape, lambda math: put(math.written(self)), code))

    def shown(self, formula: Formula) -> Markup:
        def filled(piece: str) -> str:
            index, *numbers = piece.split(",")
            return self.shapes[int(index)].format(*numbers)

        runs = ("".join(map(filled, run.split(";"))) for run in formula)
        return Markup("<wbr>".join(f"<math>{run}</math>" for run in runs))

    def packed(self, formula: Formula) -> Markup:
        return Markup(f'<span data-math="{" ".join(formula)}"></span>')

    def _new_piece(self, term: str) -> str:
        parts = _NUMBER.split(term)
        shape = "#".join(parts[::2])
        if shape not in self._indices:
            self._indices[shape] = str(len(self.shapes))
            self.shapes.append(_with_slots(parts[::2]))
        return ",".join([self._indices[shape], *parts[1::2]])


def _joined(*formulas: Formula) -> Formula:
    """One after the other, with no break between them."""
    runs = list(formulas[0])
    for first, *rest in formulas[1:]:
        runs[-1:] = [f"{runs[-1]};{first}", *rest]
    return runs


def _with_slots(between: Sequence[str]) -> str:
    """The MathML of a term, from what is between its numbers. 0.k stands in for the k-th one."""
    text = between[0] + "".join(f"0.{slot}{part}" for slot, part in enumerate(between[1:]))
    mathml = convert(Latex().formula(text)).partition(">")[2].removesuffix("</math>")
    mathml = _BEFORE_FUNCTION.sub(r'\1<mspace width="0.17em"/>', mathml)
    mathml = mathml.replace("<mi>&#x02032;</mi>", '<mi class="prime">′</mi>')
    return re.sub(r"<mn>0\.(\d+)</mn>", r"<mn>{\1}</mn>", mathml)
