"""The equations [L, P_M + Σ cⱼPⱼ] = 0 for any family, in its names and the cⱼ.

The hierarchy only proposes the Pⱼ. If they have order j and ord [L, Pⱼ] ≤ n − 2, then every
operator that commutes with L is a combination of them and the powers of L: the difference of two
such operators is another, and the leading coefficient of each is fixed up to a constant.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq_mpoly

from commutant import progress
from commutant.coefficients.ansatz import Ansatz
from commutant.completeness.branches import Branch
from commutant.completeness.unknowns import Polynomial, Unknowns
from commutant.errors import CheckError
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import normal_form
from commutant.operators.systems import collect
from commutant.polynomials.rings import lcm

Row = dict[int, fmpq_mpoly]
"""One equation, with the coefficient of each cⱼ."""

POLAR_TERMS = 4
"""Of each expansion at a pole. Later ones are no shorter than the other equations."""


def commutator_rows(ansatz: Ansatz, level: int) -> list[Row]:
    """One for each power of D and each monomial in the functions, and some that follow."""
    form = normal_form(ansatz.operator)
    hierarchy, n = Hierarchy(form), form.order
    commutators = {}
    for j in (j for j in range(1, level + 1) if j % n):
        progress.report(f"the commutator of order {j}")
        partner = hierarchy.almost_commuting(j)
        commutators[j] = form.monic.commutator(partner)
        if partner.order != j or commutators[j].order > n - 2:
            raise CheckError(f"the operator of order {j} in the hierarchy does not almost commute")
    rows: list[Row] = []
    for k in range(n - 1):
        functions = {j: commutator.coefficient(k) for j, commutator in commutators.items()}
        common = lcm((f.denominator for f in functions.values()), ansatz.field.ring)
        numerators = {j: function.over(common) for j, function in functions.items()}
        for part in (numerators, *_polar_parts(numerators, common, ansatz)):
            rows += _by_monomial(part, ansatz)
    return rows


def _polar_parts(numerators: Row, denominator: fmpq_mpoly, ansatz: Ansatz) -> Iterator[Row]:
    """The first digits in the base of each factor of the denominator, which are short.

    Division is linear over the names if the leading term of the divisor has none of them.
    """
    count = len(ansatz.field.functions) + 1
    for pole, _ in denominator.factor()[1]:
        if len(pole) > 1 and not any(pole.monomial(0)[count:]):
            quotients = numerators
            for _ in range(POLAR_TERMS):
                divided = {j: divmod(quotient, pole) for j, quotient in quotients.items()}
                quotients = {j: quotient for j, (quotient, _) in divided.items()}
                yield {j: digit for j, (_, digit) in divided.items()}


def _by_monomial(numerators: Row, ansatz: Ansatz) -> list[Row]:
    rows: dict[tuple[int, ...], Row] = defaultdict(dict)
    for j, numerator in numerators.items():
        for monomial, entry in collect(ansatz.field.reduce(numerator), ansatz.field).items():
            rows[monomial][j] = ansatz.in_ring(entry)
    return list(rows.values())


class CommutatorEquations:
    """`space` has the equations that tie the constants, and `start` any values that they have."""

    def __init__(
        self, rows: Sequence[Row], space: Sequence[fmpq_mpoly], start: Branch, unknowns: Unknowns
    ) -> None:
        self._start = start
        self._rows = [{j: unknowns(entry) for j, entry in row.items()} for row in rows]
        self._orders = list(unknowns.flag)
        flag: Mapping[int, Polynomial] = {unknowns.level: unknowns.one, **unknowns.flag}
        sums = (sum(flag[j] * entry for j, entry in row.items()) for row in self._rows)
        self._equations: list[Polynomial] = [*map(unknowns, space), *sums]

    def starts(self) -> list[Branch]:
        return [self._start]

    def unsatisfied(self, branch: Branch) -> list[Polynomial]:
        return [e for e in map(branch.reduce, self._equations) if not e.is_zero()]

    def lower_columns(self, branch: Branch) -> Iterator[dict[object, Polynomial]]:
        for j in self._orders:
            yield {i: branch.simplify(row[j]) for i, row in enumerate(self._rows) if j in row}
