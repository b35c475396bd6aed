"""Each claim of a sweep over the conjecture, worded once."""

from collections import Counter
from collections.abc import Iterator

from commutant.records.display import Display
from commutant.records.sweeps import Sweep, Verdict, Witness
from commutant.results import claims
from commutant.results.asked import doubts, of_definitions
from commutant.results.census import in_brief
from commutant.writing.prose import (
    Coefficients,
    Math,
    Sentence,
    counted,
    names,
    zeros,
)

VERDICTS = {
    "holds": "finite and coprime, or infinite and not coprime",
    "fails": "a witness contradicts the conjecture",
    "empty": "no operator has this level",
    "unfinished": "no verdict, as the computation is not complete",
}


def found(case: Verdict) -> str:
    """The cell for a case."""
    return in_brief(census) if (census := case.census) else ""


def tally(sweep: Sweep) -> str:
    counts = Counter(case.verdict for case in sweep.cases)
    words = {"holds": "it holds in", "fails": "it fails in", "empty": "no operator in"}
    parts = [f"{words.get(v, 'no verdict in')} {counts[v]}" for v in VERDICTS if counts[v]]
    return f"The conjecture in {counted(len(sweep.cases), 'case')}: {', '.join(parts)}."


def without_rows(sweep: Sweep) -> str:
    """A case that is empty, not finite or unfinished has none."""
    if not (count := sum(not case.point_set for case in sweep.cases)):
        return ""
    have = "has" if count == 1 else "have"
    return f"{counted(count, 'case')} {have} no rows in points.csv; cases.csv lists every case"


def gaps_of_sweep(sweep: Sweep) -> Iterator[Sentence]:
    for case in sweep.cases:
        yield from (Sentence(f"{case.title}. ", gap) for gap in caveats(case))


def caveats(case: Verdict) -> Iterator[Sentence]:
    yield from doubts(case.notes)
    yield from claims.not_covered(case.not_covered)


def of_witness(case: Verdict, witness: Witness, display: Display) -> Iterator[Sentence]:
    if case.dimension:
        start = "n and M are coprime, but for general "
        yield Sentence(start, names(witness.free), " this has level M:")
    else:
        yield Sentence(
            "n and M are not coprime, but only finitely many operators have level M, such as:"
        )
    coefficients = display.operators[0] if display.operators else witness.operator
    yield Sentence(Math(Coefficients(coefficients, case.variable)))
    yield from of_definitions(witness.definitions)
    if witness.conditions:
        yield Sentence("where ", zeros(witness.conditions))
