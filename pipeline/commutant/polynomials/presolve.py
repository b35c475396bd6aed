"""What can be done to a system before any Gröbner basis: substitute, factor and divide."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul

from commutant.polynomials.ideals import Stratum, interreduce
from commutant.polynomials.rings import (
    Polynomial,
    constant_value,
    irreducible_factors,
    substitution,
    variables,
)

MOST_BRANCHES = 200
MOST_TERMS = 16
LARGEST_RESULTANT = 40

Branch = tuple[dict[int, Polynomial], list[Polynomial]]
"""Values for some variables, and irreducible equations in the others."""


def presolve(equations: Sequence[Polynomial]) -> Iterator[Branch]:
    """Branches whose zero sets together are that of the equations."""
    equations = [equation for equation in equations if not equation.is_zero()]
    if any(equation.is_constant() for equation in equations):
        return
    solved = _solve_for_a_variable([e for e in equations if e.total_degree() == 1])
    if solved is None and (smaller := _project(equations)):
        yield from presolve(smaller)
        return
    if solved is None:
        branches, was_split = _split(equations)
        if was_split:
            for branch in branches:
                yield from presolve(branch)
            return
        (equations,) = branches
        solved = _solve_for_a_variable(equations)
    if solved is not None:
        for values, rest in presolve(list(map(substitution(solved), equations))):
            yield dict(Stratum(values).within(solved).values), rest
    elif (simpler := _divide(equations)) is not None:
        yield from presolve(simpler)
    else:
        yield {}, equations


def solve_linear(equations: Sequence[Polynomial]) -> tuple[dict[int, Polynomial], list[Polynomial]]:
    """Solve for each variable that has a number as its coefficient, and factor nothing."""
    stratum, left = Stratum(), list(equations)
    while (solved := _solve_for_a_variable(left)) is not None:
        ((index, value),) = solved.items()
        zero, image = value.context().gen(index) - value, substitution(solved)
        # Where the variable is linear, a step of Gauss's is far cheaper than a substitution.
        new = (
            e - e.derivative(index) * zero if e.degrees()[index] == 1 else image(e) for e in left
        )
        left = list(filter(None, new))
        stratum = Stratum(solved).within(stratum.values)
    return dict(stratum.values), left


def _solve_for_a_variable(equations: Sequence[Polynomial]) -> dict[int, Polynomial] | None:
    """A variable that some equation has only in one linear term, and its value."""
    for equation in sorted(equations, key=lambda e: (e.total_degree(), len(e))):
        for index, degree in enumerate(equation.degrees()):
            if degree == 1 and (slope := equation.derivative(index)).is_constant():
                return {index: equation.context().gen(index) - equation / constant_value(slope)}
    return None


def _split(equations: Sequence[Polynomial]) -> tuple[list[list[Polynomial]], bool]:
    """The minimal sets of factors that meet every equation, and whether any equation factored."""
    factors: dict[str, Polynomial] = {}
    clauses = set()
    for equation in equations:
        found = {str(factor): factor for factor in irreducible_factors(equation)}
        factors |= found
        clauses.add(tuple(sorted(found)))
    covers: list[frozenset[str]] = [frozenset()]
    unsplit = []
    for clause in sorted(clauses, key=lambda c: (len(c), sum(map(len, c)), c)):
        kept = [cover for cover in covers if not cover.isdisjoint(clause)]
        grown = [cover | {f} for cover in covers if cover.isdisjoint(clause) for f in clause]
        grown = [cover for cover in grown if not any(other <= cover for other in kept)]
        if len(covers) > 1 and len(kept) + len(grown) > MOST_BRANCHES:
            unsplit.append(clause)
        else:
            covers = kept + grown
    branches = []
    for cover in covers:
        unmet = ([factors[f] for f in clause] for clause in unsplit if cover.isdisjoint(clause))
        branches.append([factors[name] for name in sorted(cover)] + [reduce(mul, c) for c in unmet])
    return branches, len(branches) > 1 or any(f.total_degree() == 1 for f in branches[0])


def _divide(equations: Sequence[Polynomial]) -> list[Polynomial] | None:
    """An overdetermined system after division of its equations by each other, if that is simpler.

    A square system is left alone, since its degrees give a Bézout bound. So is a large one,
    whose coefficients would swell.
    """
    count = len(variables(*equations))
    if len(equations) <= count or (count > 1 and max(map(len, equations)) > MOST_TERMS):
        return None
    reduced = interreduce(equations)
    return reduced if sorted(map(str, reduced)) != sorted(map(str, equations)) else None


def _project(equations: Sequence[Polynomial]) -> list[Polynomial] | None:
    """An overdetermined system in the plane, and the gcd of two resultants, which is mostly 1.

    That takes well under a millisecond, where a solver needs over ten to start.
    """
    used = variables(*equations)
    if len(used) != 2 or len(equations) < 3 or any(len(variables(e)) < 2 for e in equations):
        return None
    first, second, third = sorted(equations, key=lambda e: (e.total_degree(), len(e)))[:3]
    if first.total_degree() * third.total_degree() > LARGEST_RESULTANT:
        return None
    common = first.resultant(second, used[0]).gcd(first.resultant(third, used[0]))
    # With a root in a number field, a solver is the better way on.
    is_rational = all(factor.total_degree() == 1 for factor in irreducible_factors(common))
    return [common, *equations] if common and is_rational else None
