"""Results as Jupyter shows them: Markdown with formulas, and LaTeX for export."""

from collections.abc import Sequence

from commutant.reports import markdown, tex
from commutant.results import claims, decisions
from commutant.results.families import families, grids
from commutant.results.records import Answer, Run, Sweep
from commutant.writing.prose import Sentence

Block = Sentence | str
"""A paragraph, or the LaTeX of a displayed formula."""


def run_blocks(result: Run) -> list[Block]:
    blocks: list[Block] = [claims.definition("L", result.ansatz, result.variable)]
    blocks += [*claims.of_reading(result), *claims.findings(result)]
    if not result.is_finished:
        return [*blocks, *claims.unfinished_components(result)]
    found = families(result)
    for is_singular, heading in ((False, []), (True, [Sentence("On a singular curve:")])):
        if rows := [family for family in found if family.degenerate == is_singular]:
            blocks += [*heading, tex.array(rows, result, "Cases")]
    blocks += claims.of_families(found)
    if len(result.components or ()) > claims.MOST_LISTED:
        return [*blocks, Sentence("The points are in the attribute components.")]
    return [*blocks, *tex.members(found, result, plain_too=True)]


def answer_blocks(answer: Answer, align: str) -> list[Block]:
    curve = answer.centralizer.spectral_curve
    spectrum = claims.flat(claims.of_spectrum(curve)) if curve else ()
    return [*claims.of_answer(answer), *decisions.of_poles(answer), displayed(align), *spectrum]


def sweep_markdown(sweep: Sweep) -> str:
    """A grid of verdicts for each family."""
    said, blocks = [f"**{case.verdict}** {case.found}".strip() for case in sweep.cases], []
    for grid in grids(sweep.cases):
        cells = {place: "; ".join(said[i] for i in cell) for place, cell in grid.cells.items()}
        rows = [[f"n = {n}", *(cells.get((n, m), "") for m in grid.levels)] for n in grid.orders]
        header = [markdown.escape(grid.family), *(f"M = {m}" for m in grid.levels)]
        blocks.append(markdown.table(header, rows))
    return "\n\n".join([*blocks, as_markdown(list(claims.gaps_of_sweep(sweep)))]).rstrip()


def displayed(program: str) -> str:
    """The formulas of a LaTeX program, as they can stand between dollar signs."""
    return program[program.index("\\begin{align*}") :].replace("align*", "aligned")


def as_latex(blocks: Sequence[Block]) -> str:
    return "\n\n".join(f"$${b}$$" if isinstance(b, str) else tex.prose(b) for b in blocks)


def as_markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join(
        f"$${b}$$" if isinstance(b, str) else b.written(markdown.escape, tex.inline, "`{}`".format)
        for b in blocks
    )
