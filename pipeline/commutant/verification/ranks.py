"""The claims that rest on the singular points: `proof` and `possible_ranks`."""

from commutant.algebra.normal_form import normal_form
from commutant.algebra.ranks import Outlook, divisors, is_least
from commutant.reading.operators import OperatorText
from commutant.results.poles import record_of
from commutant.results.records import Centralizer
from commutant.verification.formulas import Unchecked, require


def check_ranks(record: Centralizer, source: OperatorText) -> tuple[Outlook | None, Unchecked]:
    """Analyse the places again. A result that claims nothing about them needs none of it."""
    if not (record.proof or record.possible_ranks):
        return None, {}
    operator, scope = source.read()
    form = normal_form(operator)
    if record.possible_ranks:
        outlook = Outlook.of(form)
        ranks = tuple(r for r in outlook.ranks if record.rank % r == 0)
        is_right = record.possible_ranks == ranks and not record.complete
        require(is_right, f"the `possible_ranks` are {list(ranks)}")
        return outlook, {}
    left = [r for r in divisors(form.order) if all(r in each.ranks for each in record.proof)]
    require(is_least(record.rank, left), f"the `proof` leaves a rank below {record.rank}")
    require(len(set(record.proof)) == len(record.proof), "the `proof` lists a place twice")
    outlook, missing, found = Outlook(form), set(record.proof), set()
    for obstruction in outlook.obstructions():
        missing.discard(record_of(obstruction, scope))
        found.add((obstruction.reason, obstruction.ranks))
        if not missing:
            return outlook, {}
    for stated in missing:
        is_found = (stated.reason, stated.ranks) in found
        require(is_found, f"no place gives the `proof` by {stated.reason[:20]}")
    return outlook, dict.fromkeys(["function", "value"], "at which place the proof holds")
