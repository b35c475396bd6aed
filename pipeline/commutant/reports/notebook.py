"""Results as Jupyter shows them: Markdown with formulas, and LaTeX for export."""

from collections.abc import Sequence

from commutant.records.display import ShownAnswer, ShownRun
from commutant.records.sweeps import Sweep
from commutant.reports import markdown, programs, tex
from commutant.results import answers, asked, claims, decisions, sweeps
from commutant.results.families import Family, families, grids
from commutant.writing.prose import Sentence

Block = Sentence | str
"""A paragraph, or the LaTeX of a displayed formula."""


def run_blocks(result: ShownRun) -> list[Block]:
    blocks: list[Block] = [*claims.headline(result), asked.ansatz(result)]
    blocks += asked.of_reading(result)
    if not result.is_finished:
        return [*blocks, *claims.elsewhere(result), *claims.unfinished_components(result)]
    found, is_listed = families(result), len(result.components or ()) <= claims.MOST_LISTED
    for heading, rows in claims.by_constants(found, result):
        blocks += [*[Sentence(heading, ":")] * bool(heading), _array(rows, result)]
        blocks += tex.members(rows, result) if is_listed else ()
    blocks += [*claims.elsewhere(result), *claims.of_families(found)]
    return (
        blocks if is_listed else [*blocks, Sentence("The points are in the attribute components.")]
    )


def _array(found: Sequence[Family], result: ShownRun) -> str:
    """The table in what MathJax knows, which has no booktabs."""
    header = " & ".join(rf"\text{{{heading}}}" for heading in claims.COLUMNS)
    lines = [r"\begin{array}{llll}", rf"{header} \\", r"\hline"]
    for family in found:
        words = (f"F{family.number}", claims.cases(family, result), family.orders_text)
        relations = ", ".join(map(tex.relation_latex, claims.relations(family, result)))
        cells = [*(rf"\text{{{cell}}}" for cell in words), relations or r"\text{None}"]
        lines.append(" & ".join(cells) + r" \\")
    return "\n".join([*lines, r"\end{array}"])


def answer_blocks(answer: ShownAnswer) -> list[Block]:
    curve = answer.centralizer.spectral_curve
    spectrum = answers.flat(answers.of_spectrum(curve, answer.display)) if curve else ()
    formulas = displayed(programs.centralizer_rows(answer))
    return [*answers.of_answer(answer), *decisions.of_poles(answer), formulas, *spectrum]


def sweep_markdown(sweep: Sweep) -> str:
    """A grid of verdicts for each family."""
    said, blocks = [f"**{case.verdict}** {sweeps.found(case)}".strip() for case in sweep.cases], []
    for grid in grids(sweep.cases):
        cells = {place: "; ".join(said[i] for i in cell) for place, cell in grid.cells.items()}
        rows = [[f"n = {n}", *(cells.get((n, m), "") for m in grid.levels)] for n in grid.orders]
        header = [markdown.escape(grid.family), *(f"M = {m}" for m in grid.levels)]
        blocks.append(markdown.table(header, rows))
    return "\n\n".join([*blocks, as_markdown(list(sweeps.gaps_of_sweep(sweep)))]).rstrip()


def displayed(rows: Sequence[str]) -> str:
    """Aligned formulas, as they can stand between dollar signs."""
    return programs.environment("aligned", programs.broken_rows(rows))


def as_latex(blocks: Sequence[Block]) -> str:
    return "\n\n".join(f"$${b}$$" if isinstance(b, str) else tex.prose(b) for b in blocks)


def as_markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join(
        f"$${b}$$" if isinstance(b, str) else b.written(markdown.escape, tex.inline, "`{}`".format)
        for b in blocks
    )
