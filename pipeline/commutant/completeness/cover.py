"""The sets that a result accounts for: its components, and where it says nothing."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from commutant.completeness.branches import Branch
from commutant.completeness.unknowns import Polynomial, monic, used


class Cover:
    """Closed sets. There can be thousands, so they are filed under the coordinates they fix."""

    def __init__(self, sets: Iterable[Sequence[Polynomial]]) -> None:
        self._sets = list(sets)
        self._variables: dict[int, Polynomial] = {}
        self._by_value: dict[tuple[int, str], set[int]] = defaultdict(set)
        fixing: dict[int, set[int]] = defaultdict(set)
        for number, equations in enumerate(self._sets):
            for equation in equations:
                if equation.total_degree() == 1 and len(used(equation)) == 1:
                    (index,) = used(equation)
                    variable = self._variables[index] = equation.context().gen(index)
                    self._by_value[index, str(variable - monic(equation))].add(number)
                    fixing[index].add(number)
        self._all = set(range(len(self._sets)))
        self._leaving_free = {index: self._all - numbers for index, numbers in fixing.items()}

    def holds(self, branch: Branch) -> bool:
        """An irreducible variety lies in a finite union just when it lies in one of the sets."""
        candidates, pivots = self._all, {pivot.index for pivot in branch.pivots}
        for index, variable in self._variables.items():
            value = branch.simplify(variable)
            if pivots.isdisjoint(used(value)):  # Then it is a number only if it looks like one.
                agreeing = self._by_value.get((index, str(value)), set())
                candidates = (candidates & agreeing) | (candidates & self._leaving_free[index])
        return any(branch.satisfies(self._sets[number]) for number in candidates)
