"""The claims that rest on the singular points and an eigenring: `proof` and `possible_ranks`."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from commutant.coefficients.joins import field_of
from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError, TooLarge
from commutant.formulas.parser import parse_once
from commutant.local.ranks import LocalAnalysis, divisors, is_least
from commutant.operators.normal_form import NormalForm, missing_root, normal_form
from commutant.operators.ring import Operator
from commutant.records.centralizers import Centralizer, Obstruction
from commutant.solutions.eigenring import general_values, has_rank_bound, rank_bound
from commutant.stages.poles import record_of
from commutant.verification.formulas import are_proportional, require


def check_ranks(record: Centralizer, source: OperatorText) -> LocalAnalysis | None:
    """Analyse the places again. A result that claims nothing about them needs none of it."""
    is_open = record.eigenring or record.obstacle
    require(
        not is_open or record.possible_ranks, "`eigenring` and `obstacle` need `possible_ranks`"
    )
    if not (record.proof or record.possible_ranks):
        return None
    operator, _ = source.read()
    if record.possible_ranks:
        analysis = LocalAnalysis.of(form := normal_form(operator))
        if record.obstacle:
            is_right = not record.eigenring and record.obstacle == _obstacle(form)
            require(is_right, f"the `obstacle` is not the {record.obstacle}")
        if record.eigenring:
            analysis.narrow(_check_bound(record.eigenring, form))
        ranks = [r for r in analysis.ranks if record.rank % r == 0]
        is_right = sorted(record.possible_ranks) == ranks and not record.complete
        require(is_right, f"the `possible_ranks` are {ranks}")
        return analysis
    left = [r for r in divisors(source.order) if all(r in each.ranks for each in record.proof)]
    require(is_least(record.rank, left), f"the `proof` leaves a rank below {record.rank}")
    missing = [each for each in record.proof if each.reason != "eigenring"]
    bounds = [each for each in record.proof if each.reason == "eigenring"]
    require(len(bounds) < 2, "the `proof` lists the eigenring twice")
    require(all(each.dimension is None for each in missing), "a place has no `dimension`")
    for bound in bounds:
        _check_bound(bound, normal_form(operator))
    if not missing:
        return LocalAnalysis.of(normal_form(operator))
    is_distinct = not any(_is_same(*pair, source) for pair in itertools.combinations(missing, 2))
    require(is_distinct, "the `proof` lists a place twice")
    for own in _readings(missing, source, operator):
        analysis = LocalAnalysis(normal_form(own))
        for obstruction in analysis.obstructions():
            found = record_of(obstruction, field_of(own.symbol))
            missing = [stated for stated in missing if not _is_same(stated, found, source)]
            if not missing:
                return analysis
    function, value, reason = missing[0].function, missing[0].value, missing[0].reason
    place = f"{function[:80]} is {'infinite' if value is None else value[:80]}"
    raise CheckError(f"no place where {place} gives the `proof` by {reason[:20]}")


def _check_bound(stated: Obstruction, form: NormalForm) -> tuple[int, ...]:
    """Bound the eigenring again, at the stated number, and give the ranks that it leaves."""
    number = re.fullmatch(r"(-?[0-9]{1,100})(?:/([1-9][0-9]{0,99}))?", stated.value or "")
    if not number or (stated.function, stated.reason) != ("L", "eigenring"):
        raise CheckError("an eigenring must be that of L less a rational number")
    require(has_rank_bound(form), "the eigenring proves nothing in a field of several variables")
    bound = rank_bound(form, fmpq(int(number[1]), int(number[2] or 1)))
    is_same = (stated.dimension, sorted(stated.ranks)) == (bound.dimension, list(bound.ranks))
    require(is_same, f"the eigenring has the bound {bound.dimension}, and leaves {bound.ranks}")
    return bound.ranks


def _obstacle(form: NormalForm) -> str | None:
    if not has_rank_bound(form):
        return "field"
    try:
        rank_bound(form, next(general_values()))
    except TooLarge:
        return "size"
    return None


def _readings(
    proof: list[Obstruction], source: OperatorText, operator: Operator
) -> Iterator[Operator]:
    """L, and L in fields that have the functions of the proof too.

    A place is named by a generator, which can have a finer argument than L is printed with.
    """
    yield operator
    texts = [text for each in proof for text in (each.function, each.value) if text]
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
