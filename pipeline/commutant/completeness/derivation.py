"""The search for a missing operator, set up for one result."""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from commutant import limits
from commutant.coefficients.ansatz import read_ansatz
from commutant.coefficients.constants import typed_constants
from commutant.coefficients.dependences import dependent_places
from commutant.coefficients.operators import OperatorText
from commutant.completeness.branches import Branch
from commutant.completeness.commutators import CommutatorEquations, Row, commutator_rows
from commutant.completeness.cover import Cover
from commutant.completeness.elimination import Elimination
from commutant.completeness.families import CUBICS, expansion
from commutant.completeness.laurent import LaurentEquations
from commutant.completeness.primes import MinimalPrimes, eliminated
from commutant.completeness.search import Equations, Place, Search
from commutant.completeness.unknowns import Unknowns
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.operators.hierarchy import Hierarchy, free_orders
from commutant.operators.normal_form import normal_form
from commutant.operators.systems import build_system
from commutant.polynomials.rings import Polynomial, Ring, moved, numbered_ring, renamed
from commutant.records.base import Texts
from commutant.records.families import Run


class Derivation:
    def __init__(self, result: Run) -> None:
        if result.level > limits.LEVEL:
            raise InputError(f"completeness is checked up to the level {limits.LEVEL}")
        self._result = result
        text = OperatorText(result.ansatz, result.definitions, result.undefined)
        ansatz = self._ansatz = read_ansatz(text)
        self.is_built_in = result.family in CUBICS
        names = self.names = [*ansatz.constants, *ansatz.parameters]
        self.transcendental = [n for n in names if ansatz.is_impossible([ansatz.polynomial(n)])]
        """Such as π, which is a name of the family but obeys no equation."""
        constants = typed_constants(ansatz)
        self.choices = names if constants.are_free else constants.parameters
        """The names that can be given any value."""
        self._facts: list[tuple[list[Polynomial], list[Polynomial]]] = []

    @cached_property
    def not_covered(self) -> list[list[Polynomial]]:
        """Where the functions are dependent, by the ansatz alone."""
        ansatz = self._ansatz

        def monomials() -> Iterator[Element]:
            hierarchy = Hierarchy(normal_form(ansatz.operator))
            orders = free_orders(self._result.n, self._result.level)
            rows = build_system([hierarchy.commutator(j) for j in orders], ansatz.field)
            yield from (ansatz.field.monomial(row.monomial) for row in rows)

        return [] if self.is_built_in else dependent_places(ansatz, monomials(), _projected)

    def unlisted(self) -> tuple[Branch, Search] | None:
        """Constants that are not covered, although the result does not say so."""
        unknowns, elimination = self._unknowns(0), Elimination(MinimalPrimes())
        cover = Cover(self._sets(self._result.not_covered, unknowns))
        for place in self.not_covered:
            equations = Place([*map(unknowns, (*place, *self._ansatz.space))])
            search = Search(unknowns, equations, cover, elimination)
            while branch := replace(search, facts=self._known(unknowns)).missing():
                if not self.learn(branch):
                    return branch, search
        return None

    def learn(self, branch: Branch) -> bool:
        """Whether the typed constants obey more on this branch over ℚ. Later searches know that."""
        ansatz, unknowns = self._ansatz, self._unknowns(0)
        if (constants := typed_constants(ansatz)).are_free:
            return False
        larger = numbered_ring(unknowns.ring.nvars() + 1)
        units = (renamed(pivot.bottom, larger) for pivot in branch.pivots)
        equations = [renamed(equation, larger) for equation in branch.equations()]
        equations.append(math.prod(units, start=larger.gens()[-1]) - 1)
        names = [name for name in ansatz.ring.names() if name not in constants.parameters]
        places = {unknowns.index[name]: ansatz.ring.variable_to_index(name) for name in names}
        others = [index for index in range(larger.nvars()) if index not in places]
        conditions = [moved(p, ansatz.ring, places) for p in eliminated(equations, others)]
        if branch.satisfies(map(unknowns, implied := constants.implied(conditions))):
            return False
        self._facts.append((conditions, implied))
        return True

    def search(self, elimination: Elimination, prime: int = 0) -> Search:
        """Over ℚ, or modulo a prime."""
        unknowns = self._unknowns(prime)
        listed = self._sets([component.equations for component in self._result.found], unknowns)
        silent = [list(map(unknowns, p)) for p in (*self.not_covered, *self._ansatz.undefined)]
        cover, equations = Cover([*listed, *silent]), self._equations(unknowns)
        return Search(unknowns, equations, cover, elimination, self._known(unknowns))

    def _unknowns(self, prime: int) -> Unknowns:
        """The pole has a shift for all layers but one, and θ."""
        result = self._result
        spare = math.gcd(result.n, result.level) if self.is_built_in else 0
        return Unknowns(result.n, result.level, self._ansatz.ring.names(), spare, prime)

    def _sets(self, listed: Sequence[Texts], unknowns: Unknowns) -> list[list[Polynomial]]:
        read = cache(lambda text: unknowns(self._ansatz.polynomial(text)))  # Most texts recur.
        return [list(map(read, texts)) for texts in listed]

    def _known(self, unknowns: Unknowns) -> list[tuple[list[Polynomial], list[Polynomial]]]:
        return [([*map(unknowns, known)], [*map(unknowns, more)]) for known, more in self._facts]

    def _equations(self, unknowns: Unknowns) -> Equations:
        result, ansatz = self._result, self._ansatz
        if self.is_built_in:
            series = expansion(result.family, ansatz, result.n + result.level)
            return LaurentEquations(series, unknowns)
        start, chooser = {}, random.Random(unknowns.prime)
        for name in self.transcendental if unknowns.prime else ():
            start[unknowns.index[name]] = unknowns.ring.constant(chooser.randrange(unknowns.prime))
        return CommutatorEquations(self._rows, ansatz.space, Branch(start), unknowns)

    @cached_property
    def _rows(self) -> list[Row]:
        return commutator_rows(self._ansatz, self._result.level)


def _projected(equations: Sequence[Polynomial], ring: Ring) -> list[Polynomial]:
    unwanted = range(ring.nvars(), equations[0].context().nvars())
    return [renamed(equation, ring) for equation in eliminated(equations, unwanted)]
