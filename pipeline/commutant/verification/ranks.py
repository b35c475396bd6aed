"""The claims that rest on the singular points: `proof` and `possible_ranks`."""

from commutant.local.ranks import LocalAnalysis, divisors, is_least
from commutant.operators.normal_form import normal_form
from commutant.reading.operators import OperatorText
from commutant.results.poles import record_of
from commutant.results.records import Centralizer
from commutant.verification.formulas import Unchecked, require


def check_ranks(
    record: Centralizer, source: OperatorText
) -> tuple[LocalAnalysis | None, Unchecked]:
    """Analyse the places again. A result that claims nothing about them needs none of it."""
    if not (record.proof or record.possible_ranks):
        return None, {}
    operator, field = source.read()
    form = normal_form(operator)
    if record.possible_ranks:
        analysis = LocalAnalysis.of(form)
        ranks = tuple(r for r in analysis.ranks if record.rank % r == 0)
        is_right = record.possible_ranks == ranks and not record.complete
        require(is_right, f"the `possible_ranks` are {list(ranks)}")
        return analysis, {}
    left = [r for r in divisors(form.order) if all(r in each.ranks for each in record.proof)]
    require(is_least(record.rank, left), f"the `proof` leaves a rank below {record.rank}")
    require(len(set(record.proof)) == len(record.proof), "the `proof` lists a place twice")
    analysis, missing, found = LocalAnalysis(form), set(record.proof), set()
    for obstruction in analysis.obstructions():
        missing.discard(record_of(obstruction, field))
        found.add((obstruction.reason, obstruction.ranks))
        if not missing:
            return analysis, {}
    for stated in missing:
        is_found = (stated.reason, stated.ranks) in found
        require(is_found, f"no place gives the `proof` by {stated.reason[:20]}")
    return analysis, dict.fromkeys(["function", "value"], "at which place the proof holds")
