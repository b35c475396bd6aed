"""An operator with parameters to solve for, and the ring in which its varieties lie."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import natural_key
from commutant.formulas.parser import parse, parse_once
from commutant.operators.systems import collect
from commutant.polynomials.rings import Polynomial, polynomial_ring, variables


class Ansatz:
    """Names in functions, under roots, in --field or --where are `constants`; others `parameters`.

    Algebraic `numbers` are variables of `ring` too. `space` holds their equations, and those that
    tie constants to each other.
    """

    def __init__(self, text: OperatorText) -> None:
        self.text = text
        self.operator, self.field = text.read(ansatz=True)
        field, self.numbers = self.field, self.field.numbers
        names = sorted(set(field.constants) - set(self.numbers), key=natural_key)
        if odd := [name for name in names if not name.isidentifier()]:
            raise InputError(f"in a family, the constant {odd[0][:80]} must have a name")
        self.parameters = [name for name in names if name not in self.field.fixed]
        self.constants = [name for name in names if name in self.field.fixed]
        self.ring = polynomial_ring([*self.parameters, *self.constants, *self.numbers])
        self.space = [
            self.in_ring(r) for index, r in field.relations.items() if index > len(field.functions)
        ]

    def is_about_numbers(self, equation: Polynomial) -> bool:
        return all(self.ring.name(index) in self.numbers for index in variables(equation))

    def is_impossible(self, basis: Sequence[Polynomial]) -> bool:
        """Whether these equations make the number π algebraic."""
        used = ({self.ring.name(index) for index in variables(p)} for p in basis)
        return self.field.has_pi and any(names - set(self.numbers) == {"pi"} for names in used)

    def is_implied(self, equation: Polynomial) -> bool:
        """Whether it holds on all of `space`."""
        return not self.field(equation)

    def polynomial(self, text: str) -> Polynomial:
        """An equation in our names, as an element of `ring`."""
        tree = parse_once(text)
        value = self._plain.element(tree)
        if not (value.is_constant() and value.denominator.is_one()):
            raise tree.place.error("this is not a polynomial in the parameters and constants")
        return self.in_ring(value.numerator)

    @cached_property
    def _plain(self) -> DifferentialField:
        """Our names, with no relation between them but those of the numbers."""
        where = tuple(pair for pair in self.text.definitions.where if pair[0] in self.numbers)
        return DifferentialField(map(parse, self.ring.names()), Definitions(where=where))

    def in_ring(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.project_to_context(self.ring)

    def weights(self) -> list[int]:
        """The parameter of Dⁿ⁻ʲ has weight j. Any positive weights are right; these are sharp."""
        field, weights = self.field, {"g2": 4, "g3": 6}
        for order, coefficient in enumerate(self.operator.coefficients):
            for name in map(field.ring.name, variables(coefficient.numerator)):
                if name in self.parameters:
                    weights[name] = max(self.operator.order - order, 1)
        return [weights.get(name, 1) for name in self.ring.names()]

    @cached_property
    def undefined(self) -> list[list[Polynomial]]:
        """The equations of each place where a denominator, the leading term or η′ vanishes."""
        field = self.field
        needed = [coefficient.denominator for coefficient in self.operator.coefficients]
        needed += [self.operator.leading_coefficient.numerator, field.derivation_denominator]
        needed.append(self.field.branch_polynomial())
        short = self.text.definitions.abbreviated
        units = (name for name in self.constants if name in short and short[name].is_never_zero)
        needed += [field.names[name].numerator for name in units]
        places = ([self.in_ring(c) for c in collect(p, field).values()] for p in needed)
        typed = [list(map(self.polynomial, place)) for place in self.text.undefined]
        return [place for place in places if not any(c.is_constant() for c in place)] + typed

    @cached_property
    def discriminant(self) -> Polynomial:
        """It vanishes on the curves where branch points meet that in general do not.

        For ℘ that is every singular curve, even if the invariants as typed allow no other.
        """
        if self.field.invariants and self.field.curve:
            g2, g3 = self.field.invariants
            return self.in_ring((g2**3 - g3**2 * 27).numerator)
        branches = self.field.branch_polynomial()
        eta = [i for i in variables(branches) if i <= len(self.field.functions)]
        return self.in_ring(branches.discriminant(eta[0]) if eta else branches)


read_ansatz = lru_cache(maxsize=8)(Ansatz)
