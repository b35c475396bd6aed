"""How equations cut an irreducible variety into others.

Each step replaces a case by simpler ones that together hold all its zeros. The thresholds only
choose among the steps, so they cannot change an answer.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from commutant.completeness.branches import Branch, Pivot
from commutant.completeness.unknowns import (
    Polynomial,
    factors,
    monic,
    normal_form,
    replaced,
    size,
    used,
)

Primes = Callable[[Sequence[Polynomial]], list[list[Polynomial]]]
"""Gives the reduced Gröbner basis of each minimal prime over some equations."""

SHORTEST = 12
"""Only so many equations are factored at a step. The long ones are slow, and soon get shorter."""
FEW_VARIABLES = 3
"""A square system in so many variables is solved before the rest."""
LOW_DEGREE = 8
"""Up to it the solver is quick on such a system, and a pivot would only add spurious zeros."""
PIVOT_VARIABLES = 2
"""With more in a divisor, the equations swell until the solver is slower than without the pivot."""


@dataclass(frozen=True)
class Elimination:
    primes: Primes
    is_wanted: Callable[[Branch, Sequence[Polynomial]], bool] = lambda *_: True
    """Whether to follow a branch on which these equations are still to be solved."""

    def cut(self, branch: Branch, equations: Sequence[Polynomial]) -> Iterator[Branch]:
        """Branches that hold each zero of these reduced equations at which no unit vanishes."""
        cases = [_Case(branch, equations)]
        while cases:
            case = cases.pop()
            if case.is_empty() or not self.is_wanted(case.branch, case.equations):
                continue
            if case.equations:
                cases += reversed(case.split(self.primes))
            else:
                yield case.branch


class _Case:
    """Equations on a branch, in the variables that have no value and are no pivots."""

    def __init__(self, branch: Branch, equations: Sequence[Polynomial]) -> None:
        self.branch = branch
        remainders = (normal_form(equation, branch.basis) for equation in equations)
        self.equations = sorted((e for e in remainders if not e.is_zero()), key=len)
        self._bound = used(*branch.basis)

    def is_empty(self) -> bool:
        branch = self.branch
        has_no_unit = any(normal_form(unit, branch.basis).is_zero() for unit in branch.units)
        return has_no_unit or any(map(branch.is_number, self.equations))

    def split(self, primes: Primes) -> list["_Case"]:
        """By the first step that applies. Linear equations come before any factoring."""
        for k, equation in enumerate(self.equations):
            if equation.total_degree() == 1 and (free := used(equation) - self._bound):
                return self._by_value(k, min(free))
        if not all(self._factors):  # An equation is a product of units.
            return []
        for k, (first, *others) in enumerate(self._factors):
            if not others:
                self.equations[k] = first
        steps = (self._by_cheapest, self._by_division, self._by_pivot, self._by_resultants)
        return next(filter(None, (step() for step in steps)), None) or self._by(primes)

    @cached_property
    def _units(self) -> list[Polynomial]:
        return list({str(f): f for unit in self.branch.units for f in factors(unit)}.values())

    def _may_vanish(self, polynomial: Polynomial) -> list[Polynomial]:
        """Its factors, but for those that cannot be zero here."""
        is_number = self.branch.is_number
        return [f for f in factors(polynomial) if not (f in self._units or is_number(f))]

    @cached_property
    def _factors(self) -> list[list[Polynomial]]:
        return [self._may_vanish(equation) for equation in self.equations[:SHORTEST]]

    def _slopes(self) -> Iterator[tuple[int, int, Polynomial]]:
        """Each short equation, a free variable in which it has degree 1, and its coefficient."""
        for k, equation in enumerate(self.equations[:SHORTEST]):
            for index, degree in enumerate(equation.degrees()):
                if degree == 1 and index not in self._bound:
                    yield k, index, equation.derivative(index)

    def _without(self, k: int) -> list[Polynomial]:
        return self.equations[:k] + self.equations[k + 1 :]

    def _by_cheapest(self) -> list["_Case"]:
        """Solve for a variable or split a product, whichever brings in the smaller polynomial."""
        solvable = ((k, index) for k, index, slope in self._slopes() if slope.is_constant())
        value = min(((size(self.equations[k]), index, k) for k, index in solvable), default=None)
        products = ((size(f[-1]), len(f), k) for k, f in enumerate(self._factors) if len(f) > 1)
        product = min(products, default=None)
        if value and not (product and product[0] < value[0]):
            return self._by_value(value[2], value[1])
        return self._by_factors(self._factors[product[2]]) if product else []

    def _by_value(self, k: int, index: int) -> list["_Case"]:
        pivot = Pivot.of(self.equations[k], index)
        value = {index: pivot.top / pivot.bottom}
        others = [replaced(equation, value) for equation in self._without(k)]
        return [_Case(self.branch.with_values(value), others)]

    def _by_factors(self, parts: list[Polynomial]) -> list["_Case"]:
        """One case for each factor: that it is the first to vanish."""
        cases = []
        for k, factor in enumerate(parts):
            others = (e for e in self.equations if not (e % factor).is_zero())
            branch = replace(self.branch, units=[*self._units, *parts[:k]])
            cases.append(_Case(branch, [factor, *others]))
        return cases

    def _by_division(self) -> list["_Case"]:
        """By the smallest equation: in one variable as Euclid does, else if that saves terms."""
        first, *others = sorted(self.equations, key=size)
        remainders = [other % first for other in others]
        is_shorter = sum(map(len, remainders)) < sum(map(len, others))
        if is_shorter or (len(used(first)) == 1 and remainders != others):
            return [_Case(self.branch, [first, *remainders])]
        return []

    @cached_property
    def _square_part(self) -> list[Polynomial]:
        """A square system in a few variables, or in those of the basis. It can be empty."""
        supports = [used(equation) | self._bound for equation in self.equations]
        for names in sorted(supports, key=len):
            part = [e for e, own in zip(self.equations, supports, strict=True) if own <= names]
            is_square = len(part) + len(self.branch.basis) >= len(names)
            if names == self._bound or (is_square and len(names) <= FEW_VARIABLES):
                return part
        return []

    def _by_pivot(self) -> list["_Case"]:
        """For a variable that is linear throughout: one of its coefficients vanishes, or not."""
        if (square := self._square_part) and (
            len(square) < len(self.equations) or max(map(size, square))[0] <= LOW_DEGREE
        ):
            return []
        degrees = [max(each) for each in zip(*(e.degrees() for e in self.equations), strict=True)]
        choices = [
            (sum(f.total_degree() for f in self._may_vanish(slope)), size(slope), k, index)
            for k, index, slope in self._slopes()
            if degrees[index] == 1 and len(used(slope) - self.branch.algebraic) <= PIVOT_VARIABLES
        ]
        if not choices:
            return []
        *_, k, index = min(choices)
        pivot, others = Pivot.of(self.equations[k], index), self._without(k)
        branch = replace(self.branch, units=self._units)
        return [
            _Case(branch.with_pivot(pivot), [pivot.eliminate(other) for other in others]),
            _Case(branch, [pivot.bottom, pivot.top, *others]),
        ]

    def _by_resultants(self) -> list["_Case"]:
        """In the plane, at a high degree: add an equation in one variable, which will factor."""
        system = sorted([*self.branch.basis, *self._square_part], key=size)
        names = sorted(used(*system))
        is_plane = len(names) == 2 and all(len(used(equation)) == 2 for equation in system)
        is_hard = len(system) > 1 and size(system[1])[0] > LOW_DEGREE
        if not (is_plane and is_hard) or self.branch.algebraic:
            return []
        first, *others = system[:3]
        common = first * 0
        for other in others:
            common = common.gcd(first.resultant(other, names[0]))
        if common.is_zero():
            return []
        # The basis must not reduce it, so its equations rejoin the others.
        branch = replace(self.branch, basis=())
        return [_Case(branch, [common, *self.branch.basis, *self.equations])]

    def _by(self, primes: Primes) -> list["_Case"]:
        """The primes over one equation are its factors, which needs no solver."""
        part = self._square_part or self.equations
        system, others = [*self.branch.basis, *part], [e for e in self.equations if e not in part]
        cases = []
        for basis in primes(system) if len(system) > 1 else [[f] for f in factors(system[0])]:
            linear = {min(used(p)): monic(p) for p in basis if p.total_degree() == 1}
            values = {index: p.context().gen(index) - p for index, p in linear.items()}
            curved = [p for p in basis if p.total_degree() > 1]
            branch = replace(self.branch.with_values(values), basis=curved)
            cases.append(_Case(branch, [replaced(other, values) for other in others]))
        return cases
