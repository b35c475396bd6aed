"""The stages of lax, pair and darboux. Each is one task, so it is cached and can be stopped."""

from collections.abc import Sequence

from commutant.reading.operators import OperatorText
from commutant.results import integrable
from commutant.results.records import Darboux, Lax, Pair, Texts
from commutant.workflow.tasks import stored_as


@stored_as("lax", version=1)
def lax(operator: OperatorText, other: OperatorText | int) -> Lax:
    if isinstance(other, int):
        return integrable.flow(operator, other)
    return integrable.lax_pair(operator, other)


@stored_as("pair", version=1)
def pair(first: OperatorText, second: OperatorText) -> Pair:
    return integrable.pair(first, second)


@stored_as("darboux", version=1)
def darboux(operator: OperatorText, seeds: Texts, slopes: Sequence[OperatorText]) -> Darboux:
    return integrable.darboux(operator, seeds, slopes)
