import itertools
import math
import random

import pytest
from flint import nmod_mpoly_ctx

from commutant.completeness.branches import Branch
from commutant.completeness.elimination import Elimination
from commutant.completeness.primes import MinimalPrimes

PRIME = 7
RING = nmod_mpoly_ctx.get(("v", 4), modulus=PRIME, ordering="degrevlex")
POINTS = list(itertools.product(range(PRIME), repeat=4))


def random_equation(chooser):
    def factor():
        terms = (
            math.prod(chooser.choices(RING.gens(), k=chooser.randrange(3)), start=RING.constant(c))
            for c in chooser.choices(range(1, PRIME), k=3)
        )
        return sum(terms)

    return math.prod(factor() for _ in range(chooser.choice([1, 1, 2])))


def zeros(equations):
    return {point for point in POINTS if not any(e(*point) for e in equations)}


@pytest.mark.parametrize("seed", range(16))
def test_the_branches_hold_just_the_zeros_that_trying_every_point_finds(seed):
    chooser = random.Random(seed)
    equations = [random_equation(chooser) for _ in range(chooser.choice([2, 3]))]
    found = set()
    for branch in Elimination(MinimalPrimes(PRIME)).cut(Branch(), equations):
        assert branch.satisfies(equations)
        found |= {p for p in zeros(branch.equations()) if all(u(*p) for u in branch.units)}
    assert found == zeros(equations)
