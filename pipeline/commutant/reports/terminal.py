"""Results as plain text for the terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from commutant.results import claims, decisions
from commutant.results.families import Family, centralizer_of, families
from commutant.results.records import Answer, Hierarchy, Run, Sweep
from commutant.writing.operators import operator_text, typed
from commutant.writing.prose import Sentence, counted, zeros

COLUMNS = ("Family", "# Cases", "Orders", "Found Relations")
MOST_SHOWN = 40
MOST_ROWS = 20


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def family_row(family: Family, result: Run) -> list[str]:
    label = f"F{family.number}" + (f" ({zeros(family.conditions)})" if family.conditions else "")
    relations = typed(", ".join(family.relations)) or "None"
    return [label, claims.cases(family, result), family.orders_text, relations]


def outline(entries: Iterable[tuple[Sentence, list[Sentence]]]) -> Iterator[str]:
    for sentence, under in entries:
        yield str(sentence)
        yield from (f"    {line}" for line in under)


def run_text(result: Run, *, brief: bool = False) -> str:
    """If `brief`, a large result shows only its first families, and ends with its summary."""
    lines = [f"{result.title}: {claims.definition('L', result.ansatz, result.variable)}"]
    lines += map(str, claims.of_reading(result))
    first, *others = map(str, claims.findings(result))
    if not result.is_finished:
        return "\n".join([*lines, first, *others, *map(str, claims.unfinished_components(result))])
    summary, every = [f"{first} {claims.route(result)}", *others], families(result)
    is_large = len(result.components or ()) > (MOST_SHOWN if brief else claims.MOST_LISTED)
    found = every[:MOST_ROWS] if brief and is_large else every
    lines += [] if is_large else summary
    for is_singular, heading in ((False, []), (True, ["On a singular curve:"])):
        if rows := [family_row(f, result) for f in found if f.degenerate == is_singular]:
            lines += ["", *heading, table(COLUMNS, rows)]
    if notes := list(claims.of_families(every)):
        lines += ["", *map(str, notes)]
    if is_large:
        more = len(every) - len(found)
        rest = f"The other {counted(more, 'family')} and the points" if more else "The points"
        lines += ["", f"{rest} are in the report.", *summary]
    elif found:
        lines += ["", f"{'':6}({', '.join(result.parameters)})"]
        for family in found:
            for index, line in enumerate(_members(family, result)):
                lines.append(f"{'' if index else f'F{family.number}':6}{line}")
    return "\n".join(lines)


def _members(family: Family, result: Run) -> Iterator[str]:
    plain = []
    for component in family.components:
        curve = outline(claims.of_curve(centralizer_of(component)))
        if notes := [*claims.remarks(component, result), *curve]:
            yield str(claims.coordinates(component, result))
            yield from (f"    {note}" for note in notes)
        else:
            plain.append(str(claims.coordinates(component, result)).replace(" ", "\0"))
    lines = textwrap.wrap(", ".join(plain), 90, break_long_words=False, break_on_hyphens=False)
    yield from (line.replace("\0", " ") for line in lines)


def answer_text(answer: Answer) -> str:
    centralizer, variable = answer.centralizer, answer.base_field.variable
    lines = [
        str(claims.definition("L", centralizer.operator, variable)),
        *map(str, claims.of_answer(answer)),
        *map(str, decisions.of_poles(answer)),
    ]
    if centralizer.basis:
        lines += ["", *outline(claims.of_basis(centralizer, variable))]
    return "\n".join(lines)


def hierarchy_text(hierarchy: Hierarchy) -> str:
    lines = [
        claims.of_hierarchy(hierarchy),
        f"P_{hierarchy.m} = {operator_text(hierarchy.P)}",
        *(f"H_{k} = {typed(h)}" for k, h in enumerate(hierarchy.H)),
    ]
    return "\n\n".join(lines)


def conjecture_text(sweep: Sweep) -> str:
    rows = [[c.family, str(c.n), str(c.level), c.found, c.verdict] for c in sweep.cases]
    lines = [table(("Family", "n", "M", "Found", "Verdict"), rows)]
    lines += map(str, claims.gaps_of_sweep(sweep))
    for case in sweep.cases:
        if case.witness:
            lines += ["", f"The conjecture fails for {case.title}."]
            lines += [f"    {line}" for line in claims.of_witness(case, case.witness)]
    return "\n".join(lines)
