"""The paper's table of families, in LaTeX with amsmath."""

import re

from commutant.reports.families import MORE, Family, Record, families
from commutant.writing.languages import Latex

ROWS_IN_A_TABLE = 36
"""A table cannot break across pages, so a long one is cut into several."""

_HEADER = r"\text{Family} & \text{\# Cases} & \text{Orders} & \text{Found Relations} \\"


def relation_latex(relation: str) -> str:
    """With the paper's stars on the filtered basis."""
    text = Latex().formula(relation.removesuffix(MORE)) + r" + \cdots" * relation.endswith(MORE)
    return re.sub(r"(G_\{\d+\})(?:\^\{(\d+)\})?", r"\1^{*\2}", text)


def array(found: list[Family]) -> str:
    lines = [r"\begin{array}{|c|c|c|c|}", r"\hline", _HEADER, r"\hline"]
    for family in found:
        label = rf"\mathcal{{F}}_{{{family.number}}}"
        if family.conditions:
            label += (
                r"\ (" + ", ".join(f"{Latex().formula(c)} = 0" for c in family.conditions) + ")"
            )
        cases = family.cases if family.cases.isdigit() else rf"\text{{{family.cases}}}"
        relations = ", ".join(map(relation_latex, family.relations)) or r"\text{None}"
        lines.append(rf"{label} & {cases} & {family.orders} & {relations} \\")
    return "\n".join([*lines, r"\hline", r"\end{array}"])


def table_file(result: Record) -> str:
    caption = (
        f"Structure of the centralizers for $n={result['n']}$, $M={result['level']}$ "
        f"in the {escape(result['family'])} case"
    )
    warning = "" if result["complete"] else " Incomplete: points may be missing."
    found, tables = families(result), []
    for is_singular, place in ((False, ""), (True, ", on a singular curve")):
        rows = [family for family in found if family.degenerate == is_singular]
        for start in range(0, len(rows) or not is_singular, ROWS_IN_A_TABLE):
            tables.append(
                "\\begin{table}[ht]\n\\centering\n"
                f"${array(rows[start : start + ROWS_IN_A_TABLE])}$\n"
                f"\\caption{{{caption}{place}.{warning}}}\n\\end{{table}}\n"
            )
    return "\n".join(tables)


def escape(text: str) -> str:
    r"""Text that every TeX engine sets as text.

    >>> print(escape("50% of \\x_é"))
    50\% of \textbackslash{}x\_é
    """
    words = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater"}

    def character(c: str) -> str:
        if c in words:
            return rf"\text{words[c]}{{}}"
        if c in "#$%&_{}":
            return "\\" + c
        return (
            c
            if c.isascii() or (c.isalpha() and c <= "ÿ" and c not in "ðÐþÞ")
            else f"U+{ord(c):04X}"
        )

    return "".join(map(character, text))
