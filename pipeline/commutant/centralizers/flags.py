"""The operator Bₘ + Σ cⱼBⱼ that commutes with L.

See "The filtered basis" in docs/mathematics.md.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Protocol

from commutant.centralizers.tails import Tail
from commutant.errors import CheckError
from commutant.fields.field import Element
from commutant.fields.linear import Vector
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.matrices import Matrix, Solutions
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator, combination
from commutant.operators.systems import constant_solution
from commutant.operators.weighted_operators import WeightedOperator, WeightedOperators
from commutant.polynomials.rings import Polynomial, horner, lcm

Found = tuple[Callable[[], Operator], dict[int, Element], Matrix | None]
"""What multiplies G = Bₘ + Σ cⱼBⱼ out, the non-zero cⱼ, and the matrix of G if it was formed."""


class Search(Protocol):
    def element(self, m: int, gaps: Sequence[int]) -> Found | None:
        """The one of order m, if any, given the lower orders that have none. The m must rise."""


def search(form: NormalForm) -> Search:
    hierarchy = Hierarchy(form)
    is_weighted = isinstance(hierarchy.operators, WeightedOperators)
    return (ByTails if is_weighted else ByCommutators)(form, hierarchy)


class ByCommutators:
    """The paper's Build_system, for a hierarchy whose operators are in lowest terms."""

    def __init__(self, form: NormalForm, hierarchy: Hierarchy) -> None:
        self._monic, self._hierarchy = form.monic, hierarchy

    def element(self, m: int, gaps: Sequence[int]) -> Found | None:
        hierarchy, field, orders = self._hierarchy, self._monic.field, [*gaps, m]
        if (constants := constant_solution(list(map(hierarchy.commutator, orders)), field)) is None:
            return None
        flag = {j: c for j, c in zip(orders, constants, strict=True) if c}
        found = combination(((c, hierarchy.almost_commuting(j)) for j, c in flag.items()), field)
        if found.order != m or not found.commutes_with(self._monic):
            raise _failure(m)
        return lambda: found, _lower(flag), None


class ByTails:
    """Each gap is ruled out by one term of a tail, and most by the first.

    So only the terms that some gap has needed are made constant, and then the matrix decides.
    """

    # With `ByCommutators`, Adler and Moser's θ₄ takes 5.4 s, and here 0.15 s.

    def __init__(self, form: NormalForm, hierarchy: Hierarchy) -> None:
        self._form, self._hierarchy = form, hierarchy
        self._operators: WeightedOperators = hierarchy.operators
        self._solutions = Solutions(self._operators)
        self._tails = [Tail(hierarchy.root, self._operators.ring, k) for k in range(1, form.order)]
        self._needed, self._last = 1, 0

    def element(self, m: int, gaps: Sequence[int]) -> Found | None:
        for gap in (gap for gap in gaps if gap > self._last):
            if flag := self._candidate(gap):
                self._rule_out(flag)
        self._last = m
        if (flag := self._candidate(m)) is None:
            return None
        common = lcm((c.denominator for c in flag.values()), self._form.monic.field.ring)
        parts = self._parts({j: c.over(common) for j, c in flag.items()})
        if (matrix := self._solutions.matrix(parts)) is None:
            self._rule_out(flag)
            return None
        return partial(self._expanded, m, parts, common), _lower(flag), matrix

    def _expanded(self, m: int, parts: list[WeightedOperator], common: Polynomial) -> Operator:
        operators = self._operators
        found = operators.in_lowest_terms(horner(parts, operators.monic, lambda x, a: a * x))
        found = found if common.is_one() else found.scaled(1 / found.field(common))
        # The matrix is in terms of ∂. If that is not D, the change of variable is checked too.
        if found.order != m or not (self._form.is_plain or found.commutes_with(self._form.monic)):
            raise _failure(m)
        return found

    def _candidate(self, m: int) -> Vector | None:
        flag: Vector | None = {m: self._form.monic.field.one}
        for tail in self._tails[: self._needed]:
            flag = flag and tail.made_constant(flag)
        return flag

    def _rule_out(self, flag: Vector) -> None:
        """Find the term that is not constant, for a candidate that does not commute."""
        for tail in self._tails[self._needed :]:
            self._needed += 1
            if tail.made_constant(flag) is None:
                return
        raise _failure(max(flag))

    def _parts(self, flag: Mapping[int, Polynomial]) -> list[WeightedOperator]:
        """The Aₚ with Σ cⱼBⱼ = Σ AₚLᵖ, from Bⱼ = Bⱼ₋ₙ·L − Eⱼ."""
        hierarchy, m, n = self._hierarchy, max(flag), self._form.order
        raised = {j: c * self._operators.ring.d ** (m - j) for j, c in flag.items()}
        parts = []
        for shift in range(0, m + 1, n):
            terms = [
                (c, hierarchy.basis(i)) if i < n else (-c, hierarchy.excess(i))
                for j, c in raised.items()
                if (i := j - shift) >= 0
            ]
            parts.append(self._operators.combination(terms, m - shift))
        return parts


def _lower(flag: Vector) -> dict[int, Element]:
    return {j: flag[j] for j in sorted(flag)[:-1]}


def _failure(m: int) -> CheckError:
    return CheckError(f"the operator found at order {m} does not commute with L")
