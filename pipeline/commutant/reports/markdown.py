"""The paper's three .md files: the matrix, its rows and the report."""

import re
from collections.abc import Iterator, Sequence

from commutant.reports import terminal
from commutant.reports.families import Record, extent, families, summary
from commutant.writing.operators import operator_text


def matrix_file(matrix: Record) -> str:
    """One Matrix([[…], …]), in which a2 is spelled a_2, as the paper's authors do."""
    names = _authors_spelling(matrix["variables"])
    rows = (", ".join(row).replace("^", "**") for row in matrix["entries"])
    body = ",\n".join(f"  [{row}]" for row in rows)
    return "Matrix([\n" + re.sub(r"v(\d+)", lambda v: names[int(v[1])], body) + "\n])\n"


def _authors_spelling(names: Sequence[str]) -> list[str]:
    respelled = [re.sub(r"^([ag])(\d)", r"\1_\2", name) for name in names]
    return respelled if len(set(respelled)) == len(names) else list(names)


def rows_file(matrix: Record) -> str:
    return "[\n" + ",\n".join(f"  ({k}, {monomial})" for k, monomial in matrix["rows"]) + "\n]\n"


def report_file(result: Record, matrix: Record, ideal: Record) -> str:
    name = re.sub(r"([^\w\s-]|_)", r"\\\1", result["family"])
    columns = ", ".join(f"c{j}" for j in matrix["orders"])
    blocks = [
        f"# {name}: n = {result['n']}, M = {result['level']}",
        _code([f"L = {operator_text(result['ansatz'])}", *terminal.curve_lines(result)]),
        f"{summary(result)} Method `{result['method']}`, solver `{result['solver']}`.",
        f"The matrix is {len(matrix['rows'])} × {len(matrix['orders'])}, with columns {columns}. "
        + terminal.ideal_sentence(ideal["kind"], len(ideal["generators"])),
    ]
    if "groebner" in ideal:
        blocks += ["Their Gröbner basis, in the degree reverse lexicographic order:"]
        blocks += [_code([terminal.typed(generator) for generator in ideal["groebner"]])]
    return "\n\n".join([*blocks, *_families(result)]) + "\n"


def _families(result: Record) -> Iterator[str]:
    found = families(result)
    for is_singular, heading in ((False, "Families"), (True, "Families on a singular curve")):
        if rows := [terminal.family_row(f) for f in found if f.degenerate == is_singular]:
            cells = [terminal.COLUMNS, ["---"] * 4, *([f"`{c}`" for c in row] for row in rows)]
            yield f"## {heading}"
            yield "\n".join(f"| {' | '.join(row)} |" for row in cells)
    for family in found:
        yield f"## F{family.number}" + ", on a singular curve" * family.degenerate
        for component in family.components:
            centralizer, names = component["centralizer"], result["parameters"]
            yield _code(
                [
                    f"({', '.join(names)}) = {terminal.coordinates(component, names)}",
                    *(f"    {remark}" for remark in terminal.remarks(component, result)),
                    f"Equations: {terminal.zeros(component['equations']) or 'None'}",
                    f"Orders {family.orders}: {extent(centralizer)}",
                    f"L = {operator_text(centralizer['operator'])}",
                    *terminal.centralizer_lines(centralizer),
                ]
            )


def _code(lines: Sequence[str]) -> str:
    return "\n".join(["```", *lines, "```"])
