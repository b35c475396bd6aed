"""More rows for a level matrix: its equations expanded at each pole of the ansatz.

They follow from the others. But only the leading terms of L stand in the leading rows at a pole, so
these rows are small, and can be solved one after the other.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from commutant.coefficients.ansatz import Ansatz
from commutant.formulas.parser import parse_once
from commutant.levels.matrix import LevelMatrix
from commutant.levels.minors import SparseRow
from commutant.operators.systems import Monomial, collect
from commutant.polynomials.rings import Polynomial, irreducible_factors

TERMS = 6
"""Of each expansion. Later terms are no simpler than the rows that we have."""


def rows_at_poles(
    ansatz: Ansatz, matrix: LevelMatrix, labels: Sequence[tuple[int, str]]
) -> Iterator[SparseRow]:
    """`labels` has the equation and the monomial of each row."""
    field = ansatz.field
    count = len(field.functions) + 1
    # Division is linear over the parameters if the leading term has none.
    factors = irreducible_factors(ansatz.operator.symbol.denominator)
    poles = [p for p in factors if len(p) > 1 and not any(p.monomial(0)[count:])]
    equations: dict[int, dict[int, Polynomial]] = defaultdict(dict)
    for (k, text), row in zip(labels, matrix.rows, strict=True) if poles else ():
        monomial = field.ring.term(1, field.element(parse_once(text)).numerator.monomial(0))
        for j, entry in row.items():
            term = monomial * entry.project_to_context(field.ring)
            equations[k][j] = term + equations[k].get(j, 0)
    for pole in poles:
        for equation in map(dict, equations.values()):
            for _ in range(TERMS):
                rows: dict[Monomial, SparseRow] = defaultdict(dict)
                for j, numerator in equation.items():
                    equation[j], rest = divmod(numerator, pole)
                    for exponents, entry in collect(rest, field).items():
                        rows[exponents][j] = ansatz.in_ring(entry)
                yield from rows.values()
