"""The claims that rest on the singular points: `proof` and `possible_ranks`."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from commutant.coefficients.joins import field_of
from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError
from commutant.formulas.parser import parse_once
from commutant.local.ranks import LocalAnalysis, divisors, is_least
from commutant.operators.normal_form import missing_root, normal_form
from commutant.operators.ring import Operator
from commutant.records.centralizers import Centralizer, Obstruction
from commutant.stages.poles import record_of
from commutant.verification.formulas import are_proportional, require


def check_ranks(record: Centralizer, source: OperatorText) -> LocalAnalysis | None:
    """Analyse the places again. A result that claims nothing about them needs none of it."""
    if not (record.proof or record.possible_ranks):
        return None
    operator, _ = source.read()
    if record.possible_ranks:
        analysis = LocalAnalysis.of(normal_form(operator))
        ranks = [r for r in analysis.ranks if record.rank % r == 0]
        is_right = sorted(record.possible_ranks) == ranks and not record.complete
        require(is_right, f"the `possible_ranks` are {ranks}")
        return analysis
    left = [r for r in divisors(source.order) if all(r in each.ranks for each in record.proof)]
    require(is_least(record.rank, left), f"the `proof` leaves a rank below {record.rank}")
    missing = list(record.proof)
    is_distinct = not any(_is_same(*pair, source) for pair in itertools.combinations(missing, 2))
    require(is_distinct, "the `proof` lists a place twice")
    for own in _readings(record, source, operator):
        analysis = LocalAnalysis(normal_form(own))
        for obstruction in analysis.obstructions():
            found = record_of(obstruction, field_of(own.symbol))
            missing = [stated for stated in missing if not _is_same(stated, found, source)]
            if not missing:
                return analysis
    function, value, reason = missing[0].function, missing[0].value, missing[0].reason
    place = f"{function[:80]} is {'infinite' if value is None else value[:80]}"
    raise CheckError(f"no place where {place} gives the `proof` by {reason[:20]}")


def _readings(record: Centralizer, source: OperatorText, operator: Operator) -> Iterator[Operator]:
    """L, and L in fields that have the functions of the proof too.

    A place is named by a generator, which can have a finer argument than L is printed with.
    """
    yield operator
    texts = [text for each in record.proof for text in (each.function, each.value) if text]
    for root in dict.fromkeys([source.root(), replace(source.root(), finer=1)]):
        larger = source.field(texts, root=root).operator([*map(parse_once, source.coefficients)])
        if missing_root(larger.leading_coefficient, larger.order)[1] == 1:
            yield larger


def _is_same(first: Obstruction, second: Obstruction, source: OperatorText) -> bool:
    """Whether they say the same of the same place, however that is spelled."""
    claims = [(each.reason, sorted(each.ranks), each.value is None) for each in (first, second)]
    if claims[0] != claims[1]:
        return False
    if (first.function, first.value) == (second.function, second.value):
        return True
    texts = [text or "0" for each in (first, second) for text in (each.function, each.value)]
    field = source.field(texts, root=source.root())
    ours, at, theirs, other = (field.element(parse_once(text)) for text in texts)
    if not (at.is_constant() and other.is_constant()):
        return False
    if first.value is None:  # Adding a constant moves no pole.
        return are_proportional(ours.derivative(), theirs.derivative())
    return are_proportional(ours - at, theirs - other)
