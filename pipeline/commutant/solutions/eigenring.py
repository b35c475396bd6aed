"""The eigenring of L: the R of lower order that map the solutions of L to solutions.

Its dimension bounds the rank of the centralizer. See "Eigenrings" in docs/mathematics.md.
"""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from commutant.errors import CheckError
from commutant.fields.modular import SEED, random_prime
from commutant.local import bounds
from commutant.local.ranks import divisors
from commutant.local.singularities import Potentials
from commutant.operators.division import monic, remainders, right_divide
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator, combination
from commutant.solutions.ansatz import Ansatz, is_of_one_variable, spans


def eigenring(operator: Operator) -> list[Operator]:
    """A basis by rising order, which starts with 1.

    >>> eigenring(operator_of("D^2 - 2/x^2 - 1"))
    [1, (D*x^3 - D*x - 1)/(x^3)]
    """
    operator, one = monic(operator), Operator(operator.field.one)
    ansatz = _ansatz(operator)
    if ansatz.dimension_bound() == 1:
        return [one]
    first, *others = map(Operator.from_coefficients, ansatz.solutions())
    if monic(first) != one or any(right_divide(operator * r, operator)[1] for r in others):
        raise CheckError("an element of the eigenring does not map solutions to solutions")
    return [one, *others]


def _ansatz(operator: Operator) -> Ansatz:
    """L·f·Dʲ is Σ C(i, s)·aᵢ·f⁽ˢ⁾·Dⁱ⁻ˢ⁺ʲ, and its remainder by L must vanish."""
    field, n, fibres = operator.field, operator.order, bounds.fibres(operator)
    least = [[bounds.of_eigenring(operator, place) for place in over] for _, over in fibres]
    unknowns = [list(spans(fibres, [[b[j] for b in own] for own in least])) for j in range(n)]
    powers = remainders(Operator(field.one), operator, 2 * n)

    def image(j: int, s: int) -> Operator:
        terms = list(enumerate(operator.coefficients))[s:]
        return combination(((a * math.comb(i, s), powers[i - s + j]) for i, a in terms), field)

    return Ansatz([[image(j, s).symbol for s in range(n + 1)] for j in range(n)], unknowns)


class RankBound(NamedTuple):
    """The eigenring of L − value has at most this dimension, which leaves only some ranks."""

    value: fmpq
    dimension: int
    ranks: tuple[int, ...]


def has_rank_bound(form: NormalForm) -> bool:
    return is_of_one_variable(Potentials.of(form).r.field)


def rank_bound(form: NormalForm, value: fmpq) -> RankBound:
    """The remainders of a basis of the centralizer, which has n/rank elements, are independent.

    >>> rank_bound(normal_form(operator_of("(D^2 + x^3)^2 + 72*x")), fmpq(1, 7))
    RankBound(value=1/7, dimension=2, ranks=(2, 4))
    """
    operator, n = Potentials.of(form).operator, form.order
    shift = Operator(operator.field(value) / operator.field.convert(form.constant))
    dimension = _ansatz(monic(operator - shift)).dimension_bound()
    if dimension < 1:
        raise CheckError("the bounds on the poles leave 1 out of the eigenring")
    return RankBound(value, dimension, tuple(r for r in divisors(n) if n // r <= dimension))


def general_values() -> Iterator[fmpq]:
    """Two seeded numbers. For all but special ones the bound is sharp."""
    chooser = random.Random(SEED)
    for _ in range(2):
        yield fmpq(1, random_prime(chooser))
