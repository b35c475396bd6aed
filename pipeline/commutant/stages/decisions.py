"""What the singular points and an eigenring prove about a basis that was found."""

from collections.abc import Callable

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.errors import TooLarge
from commutant.local.ranks import LocalAnalysis, is_least
from commutant.operators.normal_form import normal_form
from commutant.records.centralizers import Centralizer
from commutant.solutions.eigenring import RankBound, general_values, has_rank_bound, rank_bound
from commutant.stages.poles import record_of, record_of_bound


def by_places(
    record: Centralizer, analysis: LocalAnalysis, field: DifferentialField
) -> Centralizer:
    if record.rank == 1:
        return record
    if is_least(record.rank, analysis.ranks):
        proof = tuple(record_of(obstruction, field) for obstruction in analysis.proof)
        return record.replace(complete=True, proof=proof, possible_ranks=())
    return record.replace(possible_ranks=tuple(r for r in analysis.ranks if record.rank % r == 0))


def by_eigenring(
    record: Centralizer, text: OperatorText, search: Callable[[LocalAnalysis], Centralizer] | None
) -> Centralizer:
    """For a record that is not complete. The `search` goes on if the eigenring has room."""
    operator, field = text.read()
    if not has_rank_bound(form := normal_form(operator)):
        return record.replace(obstacle="field")
    bounds: list[RankBound] = []
    try:
        for value in general_values():
            bounds.append(rank_bound(form, value))
            if is_least(record.rank, bounds[-1].ranks):
                break
    except TooLarge:
        return record.replace(obstacle="size")
    bound, analysis = min(bounds, key=lambda each: each.dimension), LocalAnalysis.of(form)
    is_needed = analysis.narrow(bound.ranks)
    if search and record.searched_to < limits.LEVEL and not is_least(record.rank, analysis.ranks):
        record = search(analysis)
    record = by_places(record, analysis, field)
    if not record.complete:
        return record.replace(eigenring=record_of_bound(bound))
    if is_needed and record.rank > 1:
        return record.replace(proof=(*record.proof, record_of_bound(bound)))
    return record
