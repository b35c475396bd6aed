"""The paper's table of types, in LaTeX with amsmath and booktabs."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from commutant.records.display import ShownRun
from commutant.records.families import centralizer_of
from commutant.results import answers, asked, claims
from commutant.results.families import Family, Relation, families
from commutant.writing import lines
from commutant.writing.languages import Latex
from commutant.writing.prose import Math, Sentence, joined

LINES_IN_A_TABLE = 40
"""A table cannot break across pages, so one that is longer, with its notes, is cut into several."""
_TEXT_WIDTH = 345
"""That of the class article, in points."""
_FIXED_WIDTH = 70
"""Of the first column and the space between columns."""

_LATEX = Latex()


def inline(formula: Math) -> str:
    return f"${formula.written(_LATEX)}$"


def prose(sentence: Sentence) -> str:
    return sentence.written(escape, lambda m: _breaking(m.written(_LATEX)), _typewriter)


def _breaking(formula: str) -> str:
    """TeX breaks a formula after a sign, but not after a comma or between factors."""
    if lines.width(formula) > lines.WIDEST_FRACTION:
        formula = lines.breakable(formula).replace(", ", r",\allowbreak ")
        formula = formula.replace(r" \bigl(", r" \allowbreak\bigl(")
    return f"${formula}$"


def _typewriter(text: str) -> str:
    typed = escape(text).replace("--", "-{}-")
    return r"\texttt{" + re.sub(r"[*/]", r"\g<0>\\allowbreak{}", typed) + "}"


@lru_cache(maxsize=4096)
def relation_latex(relation: Relation) -> str:
    return _LATEX.formula(relation.text) + r" + \cdots" * relation.is_cut


def members(found: Sequence[Family], result: ShownRun) -> Iterator[Sentence]:
    """The components of each row, with all that qualifies them."""
    for family in found:
        plain, label = list[Sentence](), f"F{family.number}: "
        for component in family.components:
            curve = answers.flat(answers.of_curve(centralizer_of(component), result.display))
            if notes := [*claims.remarks(component, result), *curve]:
                yield Sentence(label, joined([claims.place(component, result), *notes], "; "))
            else:
                shown = claims.coordinates if plain else claims.place
                plain.append(shown(component, result))
        if plain:
            yield Sentence(label, joined(plain))


def table_file(result: ShownRun) -> str:
    """The tables, and then the points. A table has all its notes, so it can be copied alone."""
    found = families(result)
    said = [_symbols(result), *map(prose, claims.findings(result))]
    if len(result.components or ()) > claims.MOST_LISTED:
        said.append(
            f"The points are not listed, as there are over {claims.MOST_LISTED}; the JSON has them."
        )
    room = max(LINES_IN_A_TABLE - sum(map(_height, said)), LINES_IN_A_TABLE // 5)
    name = "given" if result.family == "ansatz" else escape(result.family)
    parts = [r"% Needs \usepackage{amsmath, booktabs}."]
    for index, rows in enumerate(_pages(found, result, room)):
        title = (
            f"The operators of order ${result.n}$ and level ${result.level}$ "
            f"in the {name} family{', continued' * bool(index)}"
        )
        notes = [*said, *map(prose, claims.of_families(rows))]
        table = [r"\begin{table}[htp]", r"\centering", rf"\caption{{{title}.}}", r"\smallskip"]
        table += _tabular(rows, result) if rows else []
        table += [r"\par\smallskip\raggedright\footnotesize", *notes, r"\end{table}", ""]
        parts.append("\n".join(table))
    if found and len(result.components or ()) <= claims.MOST_LISTED:
        points = "\n\n".join(map(prose, members(found, result)))
        parts.append(f"\\begin{{flushleft}}\n{points}\n\\end{{flushleft}}\n")
    return "\n".join(parts)


def _symbols(result: ShownRun) -> str:
    """L, and the meaning of each symbol that the table uses."""
    x = _LATEX.name(result.variable)
    derivation = _LATEX.derivation(1, result.variable)
    said = [asked.ansatz(result), *asked.of_invariants(result), *asked.of_reading(result)]
    operator = ", ".join(map(prose, said))
    return (
        f"Here {operator}, and ${derivation} = d/d{x}$.\n"
        r"The operators $1, G_{1}, G_{2}, \dots$ are the basis that was found of the centralizer "
        r"of $L$ over $\mathbf{C}[L]$. A type holds the $L$ whose $G_{i}$ have the same orders, "
        "and the level is the least of these. The count is of points in the parameters, "
        "unless it says otherwise. Each relation is equal to zero."
    )


def _height(text: str, room: float = _TEXT_WIDTH) -> int:
    """About how many lines it takes."""
    return math.ceil(lines.width(text) / room)


def _cells(family: Family, result: ShownRun) -> list[str]:
    orders = ", ".join(map(str, family.orders))
    relations = ", ".join(_breaking(relation_latex(r)) for r in claims.relations(family, result))
    return [f"F{family.number}", claims.cases(family, result), f"({orders})", relations or "None"]


def _pages(found: Sequence[Family], result: ShownRun, room: int) -> list[list[Family]]:
    pages, used = [list[Family]()], 0.0
    for heading, rows in claims.by_constants(found, result):
        used += 1 + _height(prose(heading)) if heading else 0
        for family in rows:
            height = _height(_cells(family, result)[-1], 0.4 * _TEXT_WIDTH)
            if pages[-1] and used + height > room:
                pages.append([])
                used = 0
            pages[-1].append(family)
            used += height
    return pages


def _tabular(found: Sequence[Family], result: ShownRun) -> list[str]:
    """The relations get the width that they need, or else what the other columns leave."""
    header = claims.COLUMNS
    cells = [_cells(family, result) for family in found]
    _, count, orders, relations = (
        max(map(lines.width, c)) for c in zip(header, *cells, strict=True)
    )
    left = max(_TEXT_WIDTH - _FIXED_WIDTH - count - orders, _TEXT_WIDTH / 5)
    has_headings = any(family.conditions for family in found)
    share = (left if has_headings else min(left, relations + 10)) / _TEXT_WIDTH
    body = [rf"\begin{{tabular}}{{@{{}}lllp{{{share:.2f}\linewidth}}@{{}}}}", r"\toprule"]
    body.append(" & ".join(header) + r" \\")
    for heading, rows in claims.by_constants(found, result):
        body.append(r"\midrule")
        if heading:
            across = r"\multicolumn{4}{@{}p{0.85\linewidth}@{}}"
            body.append(rf"{across}{{\raggedright {prose(heading)}:}} \\")
        for family in rows:
            *first, last = _cells(family, result)
            body.append(" & ".join([*first, rf"\raggedright {last} \tabularnewline"]))
    return [*body, r"\bottomrule", r"\end{tabular}"]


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
