"""The paper's table of families, in LaTeX with amsmath."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from commutant.results import claims
from commutant.results.families import MORE, Family, centralizer_of, families
from commutant.results.records import Run
from commutant.writing.languages import Latex
from commutant.writing.prose import Math, Sentence, joined

ROWS_IN_A_TABLE = 36
"""A table cannot break across pages, so a long one is cut into several."""

_LATEX = Latex()


def inline(math: Math) -> str:
    return f"${math.written(_LATEX)}$"


def prose(sentence: Sentence) -> str:
    return sentence.written(escape, inline, _typewriter)


def _typewriter(text: str) -> str:
    return r"\texttt{" + escape(text).replace("--", "-{}-") + "}"


@lru_cache(maxsize=4096)
def relation_latex(relation: str) -> str:
    """With the paper's stars on the filtered basis."""
    text = _LATEX.formula(relation.removesuffix(MORE)) + r" + \cdots" * relation.endswith(MORE)
    return re.sub(r"(G_\{\d+\})(?:\^\{(\d+)\})?", r"\1^{*\2}", text)


def array(found: Sequence[Family], result: Run, count_heading: str = r"\# Cases") -> str:
    headings = ("Family", count_heading, "Orders", "Found Relations")
    header = " & ".join(rf"\text{{{heading}}}" for heading in headings)
    lines = [r"\begin{array}{|c|c|c|c|}", r"\hline", rf"{header} \\", r"\hline"]
    for family in found:
        label = rf"\mathcal{{F}}_{{{family.number}}}"
        if family.conditions:
            label += r"\ (" + ", ".join(f"{_LATEX.formula(c)} = 0" for c in family.conditions) + ")"
        cases = claims.cases(family, result)
        cases = cases if cases.isdigit() else rf"\text{{{cases}}}"
        relations = ", ".join(map(relation_latex, family.relations)) or r"\text{None}"
        lines.append(rf"{label} & {cases} & {family.orders_text} & {relations} \\")
    return "\n".join([*lines, r"\hline", r"\end{array}"])


def members(found: Sequence[Family], result: Run, *, plain_too: bool) -> Iterator[Sentence]:
    """The components of each family, with all that qualifies them."""
    for family in found:
        plain, label = list[Sentence](), f"F{family.number}: "
        for component in family.components:
            curve = claims.flat(claims.of_curve(centralizer_of(component)))
            if notes := [*claims.remarks(component, result), *curve]:
                yield Sentence(label, joined([claims.place(component, result), *notes], "; "))
            elif plain_too:
                shown = claims.coordinates if plain else claims.place
                plain.append(shown(component, result))
        if plain:
            yield Sentence(label, joined(plain))


def table_file(result: Run) -> str:
    """The tables. Each caption has the caveats on its rows, so that it can be copied alone."""
    title = (
        f"Structure of the centralizers for $n={result.n}$, $M={result.level}$ "
        f"in the {escape(result.family)} case"
    )
    found, parts = families(result), []
    said = list(claims.findings(result))
    for is_singular, place in ((False, ""), (True, ", on a singular curve")):
        rows = [family for family in found if family.degenerate == is_singular]
        for start in range(0, len(rows) or not (is_singular or found), ROWS_IN_A_TABLE):
            shown = rows[start : start + ROWS_IN_A_TABLE]
            caveats = map(prose, [*said, *claims.of_families(shown)])
            caption = " ".join([f"{title}{place}.", *caveats])
            lines = [r"\begin{table}[ht]", r"\centering", f"${array(shown, result)}$"]
            lines += [rf"\caption[{{{title}{place}}}]{{{caption}}}", r"\end{table}", ""]
            parts.append("\n".join(lines))
    notes = list(claims.of_reading(result))
    if notes:
        notes = [joined([claims.definition("L", result.ansatz, result.variable), *notes], " ")]
    if len(result.components or ()) <= claims.MOST_LISTED:
        notes += members(found, result, plain_too=False)
    return "\n".join([*parts, *(rf"\noindent {prose(note)}" + "\n" for note in notes)])


def escape(text: str) -> str:
    r"""Text that every TeX engine sets as text.

    >>> print(escape("50% of \\x_é"))
    50\% of \textbackslash{}x\_é
    """
    words = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater"}

    def character(c: str) -> str:
        if c in words:
            return rf"\text{words[c]}{{}}"
        if c == "×":
            return r"$\times$"
        if c in "#$%&_{}":
            return "\\" + c
        is_latin = c.isascii() or (c.isalpha() and c <= "ÿ" and c not in "ðÐþÞ")
        return c if is_latin else f"U+{ord(c):04X}"

    return "".join(map(character, text))
