import commutant
from commutant.local.semigroups import next_order


def test_a_term_that_the_gcd_does_not_divide_gives_the_next_order():
    """For L = D⁶ each Bⱼ is Dʲ, and the relation of L and G₀ = D⁹ + D³ is G₀² = L(L + 1)²."""
    d = commutant.Operator("D")
    for j in (1, 2, 4, 5, 7, 8):
        rest = (d**9 + d**3 * int(j < 3) + d**j) ** 2 - d**6 * (d**6 + int(j < 3)) ** 2
        assert rest.order == next_order(6, 9, j)
