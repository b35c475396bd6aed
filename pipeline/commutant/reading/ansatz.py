"""An operator with parameters to solve for, and the ring in which its varieties lie."""

from functools import cached_property, lru_cache

from commutant.algebra.ideals import Stratum
from commutant.algebra.polynomials import Polynomial, polynomial_ring, variables
from commutant.algebra.systems import collect
from commutant.reading.operators import OperatorText


class Ansatz:
    """Names in the equation of the curve are its `constants`; all others are `parameters`.

    Square roots are variables of `ring` too, and `space` holds their equations.
    """

    def __init__(self, text: OperatorText) -> None:
        self.operator, self.scope = text.read(ansatz=True)
        field, names = self.scope.field, self.scope.constants
        self.parameters = [name for name in names if name not in self.scope.curve_constants]
        self.constants = [name for name in names if name in self.scope.curve_constants]
        self.radicals = self.scope.radicals
        self.ring = polynomial_ring([*self.parameters, *self.constants, *self.radicals])
        self.space = Stratum(
            basis=tuple(self.in_ring(field.relations[field.index(r)]) for r in self.radicals)
        )

    def in_ring(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.project_to_context(self.ring)

    def weights(self) -> list[int]:
        """The parameter of Dⁿ⁻ʲ has weight j. Any positive weights are right; these are sharp."""
        field, weights = self.scope.field, {"g2": 4, "g3": 6}
        for order, coefficient in enumerate(self.operator.coefficients):
            for name in map(field.ring.name, variables(coefficient.numerator)):
                if name in self.parameters:
                    weights[name] = max(self.operator.order - order, 1)
        return [weights.get(name, 1) for name in self.ring.names()]

    def undefined(self) -> list[list[Polynomial]]:
        """The equations of each place where a denominator, the leading term or η′ vanishes."""
        field = self.scope.field
        needed = [coefficient.denominator for coefficient in self.operator.coefficients]
        needed += [self.operator.leading_coefficient.numerator, field.derivation_denominator]
        needed.append(self.scope.branch_polynomial())
        places = ([self.in_ring(c) for c in collect(p, field).values()] for p in needed)
        return [place for place in places if not any(c.is_constant() for c in place)]

    @cached_property
    def discriminant(self) -> Polynomial:
        """It vanishes on the curves where branch points meet that in general do not."""
        branches = self.scope.branch_polynomial()
        eta = [i for i in variables(branches) if i <= len(self.scope.field.functions)]
        return self.in_ring(branches.discriminant(eta[0]) if eta else branches)


read_ansatz = lru_cache(maxsize=8)(Ansatz)
