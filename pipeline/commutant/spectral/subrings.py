"""A ring of polynomials in z of finite codimension, and the seeds of the operators that have it.

See "Operators from a curve" in docs/mathematics.md.
"""

from collections.abc import Mapping, Sequence

from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.linear import Vector, first_relation, kernel
from commutant.local.semigroups import genus, least_sums
from commutant.operators.darboux import Seed
from commutant.polynomials.rings import Polynomial, horner

Z = "z"
Slot = tuple[int, int]
"""A singular value of z, by its number, and the order of a derivative there."""


class Subring:
    """What some polynomials generate, by a member of least degree in each class modulo n.

    >>> z = operator_of("D + z").coefficient(0)
    >>> ring = Subring([z**2, z**3 - z])
    >>> ring.genus, ring.conductor()
    (1, z^2 - 1)
    """

    def __init__(self, polynomials: Sequence[Element]) -> None:
        moving = [p for p in polynomials if _degree(p) > 0]
        self._first = univariate.monic(min(moving, key=_degree), Z)
        self._n, self._field = _degree(self._first), self._first.field
        self._members, pending = {0: self._field.one}, list(moving)
        while pending:
            if new := self.remainder(pending.pop(0)):
                new = univariate.monic(new, Z)
                pending += filter(None, [self._members.get(_degree(new) % self._n)])
                pending += [new * p for p in moving]
                self._members[_degree(new) % self._n] = new
        if len(self._members) < self._n:
            raise InputError(
                "the polynomials do not separate the points of the line: all are polynomials in "
                f"one of degree {self._n // len(self._members)}"
            )
        self._degrees = [self._n, *map(_degree, self._members.values())]
        self.genus = genus(self._n, self._degrees[1:])

    def orders(self, n: int) -> list[int]:
        """The least degree in each class modulo n but 0."""
        return sorted(least_sums(n, [d for d in self._degrees if d]))[1:]

    def _of_degree(self, degree: int) -> Element | None:
        member = self._members.get(degree % self._n)
        if member is None or _degree(member) > degree:
            return None
        return member * self._first ** ((degree - _degree(member)) // self._n)

    def remainder(self, polynomial: Element) -> Element:
        """It has only degrees that the ring lacks, and is 0 just for an element of the ring."""
        rest, z = self._field.zero, self._field.generator(Z)
        while polynomial:
            degree, leading = _degree(polynomial), univariate.coefficients(polynomial, Z)[-1]
            member = self._of_degree(degree)
            polynomial -= leading * (member or z**degree)
            rest += 0 if member else leading * z**degree
        return rest

    def conductor(self) -> Element:
        """The least polynomial whose multiples all lie in the ring. Its degree is at most 2g."""
        z, size = self._field.generator(Z), 2 * self.genus + 1
        rests = [univariate.coefficients(self.remainder(z**k), Z) for k in range(size + self._n)]
        columns = [
            {j * size + i: c for j in range(self._n) for i, c in enumerate(rests[k + j])}
            for k in range(size)
        ]
        return horner(first_relation(columns, self._field), z)

    def conditions(self, roots: Sequence[tuple[Element, int]]) -> dict[Slot, dict[Slot, Element]]:
        """The functionals that vanish on the ring, in Taylor coefficients at the conductor's roots.

        Each has a last slot of its own, which is its key.
        """
        slots = [
            (i, k)
            for k in range(max(m for _, m in roots))
            for i, (_, m) in enumerate(roots)
            if k < m
        ]
        rows: list[Vector] = []
        for member in filter(None, map(self._of_degree, range(len(slots)))):
            moved = [univariate.at(member, Z, self._field.generator(Z) + r) for r, _ in roots]
            taylor = [dict(enumerate(univariate.coefficients(p, Z))) for p in moved]
            rows.append({j: c for j, (i, k) in enumerate(slots) if (c := taylor[i].get(k))})
        found = kernel(rows, range(len(slots)), self._field)
        return {slots[max(v)]: {slots[j]: c for j, c in v.items()} for v in found}


def seeds(
    conditions: Mapping[Slot, Mapping[Slot, Element]],
    waves: Sequence[Element],
    constants: Mapping[Slot, Element],
) -> list[Seed]:
    """Each functional at h(z)·exp(xz), given exp(xr) for each root r.

    Near r, h is −c·exp(Σ tₖ(z − r)ᵏ), with a constant c or tₖ for the key of each functional. The
    sign makes one soliton smooth for positive c.
    """
    field = waves[0].field
    depth = max(k for _, k in conditions)
    series = []
    for i, wave in enumerate(waves):
        times = [constants.get((i, k), field.zero) for k in range(depth + 2)]
        times[1] += field.generator("x")
        terms = [-wave * constants[i, 0] if (i, 0) in constants else wave]
        for k in range(1, depth + 1):  # From (exp f)′ = f′·exp f.
            terms.append(
                sum((times[j] * terms[k - j] * j for j in range(1, k + 1)), field.zero) / k
            )
        series.append(terms)
    sums = (
        sum((c * series[i][k] for (i, k), c in f.items()), field.zero) for f in conditions.values()
    )
    return [Seed(field(total.numerator) / field(_power(total)), field.zero) for total in sums]


def _power(function: Element) -> Polynomial:
    """The denominator without its constant factor."""
    field, cut = function.field, 1 + len(function.field.functions)
    return field.ring.term(
        1, (*function.denominator.monomial(0)[:cut], *[0] * len(field.constants))
    )


def _degree(polynomial: Element) -> int:
    return univariate.degree(polynomial, Z)
