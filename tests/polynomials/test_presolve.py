import math
import random

import pytest
from flint import fmpq

from commutant.polynomials.ideals import Stratum
from commutant.polynomials.presolve import presolve, solve_linear
from commutant.polynomials.rings import numbered_ring


def planted(seed):
    """Equations with a common zero, and that zero."""
    choose = random.Random(seed)
    ring = numbered_ring(choose.choice([2, 2, 3]))
    point = [fmpq(choose.randint(-3, 3), choose.randint(1, 2)) for _ in ring.gens()]

    def equation():
        terms = (choose.choices(ring.gens(), k=choose.randint(1, 3)) for _ in range(4))
        total = sum(math.prod(term) * choose.randint(1, 5) for term in terms)
        return total - total(*point)

    return [equation() for _ in range(choose.randint(2, 4))], point


@pytest.mark.parametrize("seed", range(40))
def test_no_zero_is_lost_or_gained(seed):
    equations, point = planted(seed)
    branches = [(Stratum(values), rest) for values, rest in presolve(equations)]
    assert any(not any(e(*point) for e in (*part.equations(), *rest)) for part, rest in branches)
    assert all(part.lies_in(equations) for part, rest in branches if not rest)


@pytest.mark.parametrize("seed", range(40))
def test_linear_steps_are_substitutions(seed):
    equations, _ = planted(seed)
    values, left = solve_linear(equations)
    assert left == list(filter(None, map(Stratum(values).substitute, equations)))
