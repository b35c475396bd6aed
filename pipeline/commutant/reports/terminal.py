"""Results as plain text for the terminal."""

import io
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from commutant.records.display import Display, ShownAnswer, ShownRun
from commutant.records.families import Run, centralizer_of
from commutant.records.integrable import Hierarchy
from commutant.records.sweeps import Sweep
from commutant.reports.width import columns
from commutant.results import answers, asked, claims, decisions, sweeps
from commutant.results.families import Family, families
from commutant.writing.operators import operator_text, typed
from commutant.writing.prose import Sentence, counted

MOST_ROWS = 13
"""With so many rows, the first points still stand on a screen of 24 lines."""
MOST_LINES = 16
"""Of points, in a brief result."""
_INDENT = 6
_RULE_UNDER_HEAD = "    \n    \n -  \n    \n    \n    \n    \n    \n"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A long cell wraps within its column."""
    from rich.box import Box  # Slow to import, and --json needs none of it.
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    heads = (Column(Text(name), overflow="fold") for name in header)
    box = Box(_RULE_UNDER_HEAD, ascii=True)
    grid = Table(*heads, box=box, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for row in rows:
        grid.add_row(*map(Text, row))
    drawn = io.StringIO()
    console = Console(
        file=drawn, width=columns(), height=24, color_system=None, force_jupyter=False
    )
    console.print(grid)
    lines = (line.rstrip() for line in drawn.getvalue().splitlines())
    return "\n".join(x.replace("- ", "  ") if set(x) == {"-", " "} else x for x in lines)


def family_row(family: Family, result: ShownRun) -> list[str]:
    relations = typed(", ".join(map(str, claims.relations(family, result)))) or "None"
    return [f"F{family.number}", claims.cases(family, result), family.orders_text, relations]


def outline(entries: Iterable[tuple[Sentence, list[Sentence]]]) -> Iterator[str]:
    for sentence, under in entries:
        yield str(sentence)
        yield from (f"    {line}" for line in under)


def run_text(result: ShownRun, *, brief: bool = False) -> str:
    """The verdict, the family, its table and points, and then the special constants.

    If `brief`, only the first table is shown, with its first points.
    """
    lines = [*map(str, claims.headline(result)), f"{result.title}: {asked.ansatz(result)}"]
    lines += map(str, asked.of_reading(result))
    if not result.is_finished:
        said = [*claims.elsewhere(result), *claims.unfinished_components(result)]
        return "\n".join([*lines, *map(str, said)])
    every = families(result)
    groups = claims.by_constants(every, result)
    is_whole = True
    for heading, rows in groups[:1] if brief else groups:
        shown = rows[:MOST_ROWS] if brief else rows
        points = list(_points(shown, result, brief))
        has_curves = any(found.spectral_curve for found in shown[0].centralizers)
        cut = _first(points) if brief and not has_curves else points
        if not brief and len(result.components or ()) > claims.MOST_LISTED:
            cut = []
        is_whole &= (len(shown), len(cut)) == (len(rows), len(points))
        lines += ["", *[f"{heading}:"] * bool(heading)]
        lines.append(table(claims.COLUMNS, [family_row(family, result) for family in shown]))
        if more := len(rows) - len(shown):
            lines.append(f"and {counted(more, 'more type')}")
        if cut:
            lines += ["", f"{'':{_INDENT}}({', '.join(result.parameters)})", *cut]
    said = [*claims.elsewhere(result), *claims.of_families(every)]
    if not is_whole or (brief and groups[1:]):
        said.append(Sentence("The report and the page have every type and point."))
    return "\n".join([*lines, *[""] * bool(said), *map(str, said)])


def _first(entries: Sequence[str]) -> list[str]:
    """Whole entries, so that no point is parted from what qualifies it."""
    kept, count = [], 0
    for entry in entries:
        if count >= MOST_LINES:
            break
        kept.append(entry)
        count += entry.count("\n") + 1
    return kept


def _points(rows: Sequence[Family], result: ShownRun, brief: bool) -> Iterator[str]:
    for family in rows:
        for index, entry in enumerate(_members(family, result, brief)):
            text = textwrap.indent(entry, " " * _INDENT)
            yield text if index else f"{f'F{family.number}':{_INDENT - 1}} {text.lstrip()}"


def _members(family: Family, result: ShownRun, brief: bool) -> Iterator[str]:
    plain = []
    for component in family.components:
        point = str(claims.coordinates(component, result))
        remarks = claims.remarks(component, result, decimals=not brief)
        curve = answers.of_curve(centralizer_of(component), result.display)
        if notes := [*remarks, *outline(curve)]:
            yield "\n".join([point, *(f"    {note}" for note in notes)])
        else:
            plain.append(point.replace(" ", "\0"))
    room = columns() - _INDENT
    lines = textwrap.wrap(", ".join(plain), room, break_long_words=False, break_on_hyphens=False)
    yield from (line.replace("\0", " ") for line in lines)


def summary_row(result: Run) -> list[str]:
    return [result.family, str(result.n), str(result.level), claims.in_summary(result)]


def summary_text(rows: Sequence[Sequence[str]]) -> str:
    return table(("Family", "n", "M", "Found"), rows)


def answer_text(answer: ShownAnswer) -> str:
    centralizer, base_field = answer.centralizer, answer.base_field
    lines = [
        str(answers.operator(answer)),
        *map(str, answers.of_answer(answer)),
        *map(str, decisions.of_poles(answer)),
    ]
    if centralizer.basis:
        basis = answers.of_basis(answers.shortest(answer), base_field.variable, answer.display)
        lines += ["", *outline(basis)]
    return "\n".join(lines)


def hierarchy_text(hierarchy: Hierarchy) -> str:
    lines = [
        answers.of_hierarchy(hierarchy),
        f"P_{hierarchy.m} = {operator_text(hierarchy.P)}",
        *(f"H_{k} = {typed(h)}" for k, h in enumerate(hierarchy.H)),
    ]
    return "\n\n".join(lines)


def conjecture_text(sweep: Sweep, display: Display) -> str:
    rows = [[c.family, str(c.n), str(c.level), sweeps.found(c), c.verdict] for c in sweep.cases]
    lines = [table(("Family", "n", "M", "Found", "Verdict"), rows)]
    lines += map(str, sweeps.gaps_of_sweep(sweep))
    for case, own in zip(sweep.cases, display.inner, strict=True):
        if case.witness:
            lines += ["", f"The conjecture fails for {case.title}."]
            lines += [f"    {line}" for line in sweeps.of_witness(case, case.witness, own)]
    return "\n".join([*lines, "", sweeps.tally(sweep)])
