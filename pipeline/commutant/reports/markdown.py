"""The paper's three .md files: the matrix, its rows and the report."""

import re
from collections.abc import Iterable, Iterator, Sequence

from commutant.records.display import ShownRun
from commutant.records.families import Ideal, Matrix, centralizer_of
from commutant.reports import terminal
from commutant.results import answers, asked, claims
from commutant.results.families import families
from commutant.writing.operators import typed
from commutant.writing.prose import Sentence


def matrix_file(matrix: Matrix) -> str:
    """One Matrix([[…], …]), in which a2 is spelled a_2, as the paper's authors do."""
    names = [f"({n})" if "**" in n else n for n in _authors_spelling(matrix.variables)]
    rows = (", ".join(row).replace("^", "**") for row in matrix.entries)
    body = ",\n".join(f"  [{row}]" for row in rows)
    return "Matrix([\n" + re.sub(r"v(\d+)", lambda v: names[int(v[1])], body) + "\n])\n"


def _authors_spelling(names: Sequence[str]) -> list[str]:
    respelled = [re.sub(r"^([ag])(\d)", r"\1_\2", name) for name in names]
    return respelled if len(set(respelled)) == len(names) else list(names)


def rows_file(matrix: Matrix) -> str:
    return "[\n" + ",\n".join(f"  ({k}, {monomial})" for k, monomial in matrix.rows) + "\n]\n"


def escape(text: str) -> str:
    return re.sub(r"([\\`*_{}\[\]<>#|$&~])", r"\\\1", text)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def report_file(result: ShownRun, matrix: Matrix, ideal: Ideal) -> Iterator[str]:
    """In pieces, of which none has more than one basis."""
    columns = ", ".join(f"c{j}" for j in matrix.orders)
    blocks = [
        f"# {escape(result.family)}: n = {result.n}, M = {result.level}",
        _code([asked.ansatz(result), *asked.of_reading(result), *asked.of_abbreviations(result)]),
        *map(_prose, claims.findings(result)),
        f"{asked.route(result)} "
        f"The matrix is {len(matrix.rows)} × {len(matrix.orders)}, with columns {columns}. "
        + claims.ideal_size(ideal.kind, len(ideal.generators)),
    ]
    if ideal.groebner is not None:
        blocks += ["Their Gröbner basis, in the degree reverse lexicographic order:"]
        blocks += [_code(map(typed, ideal.groebner))]
    yield "\n\n".join(blocks)
    yield from (f"\n\n{block}" for block in _families(result))
    yield "\n"


def _families(result: ShownRun) -> Iterator[str]:
    found = families(result)
    for heading, rows in claims.by_constants(found, result):
        yield f"## {_prose(heading) or 'Types'}"
        cells = (terminal.family_row(family, result) for family in rows)
        yield table(claims.COLUMNS, ([f"`{cell}`" for cell in row] for row in cells))
    yield from map(_prose, claims.of_families(found))
    for family in found:
        yield f"## F{family.number}" + ", degenerate" * family.degenerate
        for component in family.components:
            centralizer = centralizer_of(component)
            yield _code(
                [
                    claims.place(component, result),
                    *(f"    {remark}" for remark in claims.remarks(component, result)),
                    *claims.equations(component),
                    asked.definition("L", centralizer.operator, result.variable),
                    *answers.verdict(centralizer),
                    *terminal.outline(
                        answers.of_basis(centralizer, result.variable, result.display)
                    ),
                ]
            )


def _prose(sentence: Sentence) -> str:
    return sentence.written(escape, lambda math: f"`{Sentence(math)}`", "`{}`".format)


def _code(lines: Iterable[str | Sentence]) -> str:
    return "\n".join(["```", *map(str, lines), "```"])
