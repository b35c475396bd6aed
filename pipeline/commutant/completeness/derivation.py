"""The search for a missing operator, set up for one result."""

import math
import random
from collections.abc import Sequence
from functools import cache, cached_property

from commutant import limits
from commutant.coefficients.ansatz import read_ansatz
from commutant.coefficients.operators import OperatorText
from commutant.completeness.branches import Branch
from commutant.completeness.commutators import CommutatorEquations, Row, commutator_rows
from commutant.completeness.cover import Cover
from commutant.completeness.elimination import Elimination
from commutant.completeness.families import CUBICS, expansion
from commutant.completeness.laurent import LaurentEquations
from commutant.completeness.search import Equations, Search
from commutant.completeness.unknowns import Unknowns
from commutant.errors import InputError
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

    def search(self, elimination: Elimination, prime: int = 0) -> Search:
        """Over ℚ, or modulo a prime."""
        result, ansatz = self._result, self._ansatz
        # The pole has a shift for all layers but one, and θ.
        spare = math.gcd(result.n, result.level) if self.is_built_in else 0
        unknowns = Unknowns(result.n, result.level, ansatz.ring.names(), spare, prime)
        listed: Sequence[Texts] = [component.equations for component in result.components or ()]
        read = cache(lambda text: unknowns(ansatz.polynomial(text)))  # Most texts recur.
        sets = [list(map(read, texts)) for texts in (*listed, *result.not_covered)]
        cover = Cover([*sets, *(list(map(unknowns, place)) for place in ansatz.undefined)])
        return Search(unknowns, self._equations(unknowns), cover, elimination)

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
