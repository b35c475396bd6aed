"""What the leading terms of L at one place say about its orders. See docs/mathematics.md."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from flint import fmpz
from msgspec import Struct

from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.local import places
from commutant.local.indicial import classes_of, rational_factors
from commutant.local.places import Place
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator, combination
from commutant.operators.systems import constant_ratio
from commutant.polynomials.rings import irreducible_factors, variables

LARGEST_FACTORED = 12
LARGEST_NORM = 128
"""n times the degree of the indicial polynomial's field, to factor it there, or else its norm."""


class Potentials(Struct, frozen=True):
    """What the ranks depend on: the r of ∂, and the uⱼ that are not zero."""

    order: int
    r: Element
    potentials: dict[int, Element]

    @classmethod
    def of(cls, form: NormalForm) -> Potentials:
        """In the least field of our generators, without those that only the gauge needed."""
        field, r = form.monic.field, form.derivation.leading_coefficient
        used: set[str] = set()
        pending = r.names().union(*(u.names() for u in form.potentials.values()))
        while pending := pending.intersection(field.functions) - used:
            used |= pending
            relations = (field.relations.get(field.index(name)) for name in pending)
            tied = {field.ring.name(index) for index in variables(*filter(None, relations))}
            pending = tied.union(*(field.generator(name).derivative().names() for name in pending))
        least = field.extended(without=[name for name in field.functions if name not in used])
        potentials = {j: least.convert(u) for j, u in form.potentials.items() if u}
        return cls(form.order, least.convert(r), potentials)

    @property
    def operator(self) -> Operator:
        """Σ uⱼ(rD)ⁿ⁻ʲ, which is L made monic and without its gauge."""
        field, n = self.r.field, self.order
        derivation, lower = Operator.derivation(field).scaled(self.r), self.potentials.items()
        return derivation**n + combination(((u, derivation ** (n - j)) for j, u in lower), field)


class Singularity(Struct, frozen=True, dict=True):
    """∂ multiplies by t^step. So step < 0 at a finite point, and step ≥ 0 at an end or infinity."""

    form: Potentials
    place: Place
    step: int
    speed: tuple[Element, Element] | None
    """With τ = ∫dx/r, the quotient t^(−step)/τ. None if τ has no such expansion."""
    terms: dict[int, tuple[int, Element, Element]]

    @classmethod
    def at(cls, form: Potentials, place: Place) -> Singularity:
        source, r = place.source, form.r
        slopes = (source.generator(source.ring.name(i)).derivative() * r for i in place.others)
        across = min((place.term(slope)[0] for slope in slopes), default=math.inf)
        order, first, below = place.term(place.local_function)
        high, above, under = place.term(place.local_function.derivative() * r)
        step = int(min(high - order, across))
        speed = (above * below * -step, under * first * order) if step < min(across, 0) else None
        terms = {j: place.term(u) for j, u in form.potentials.items()}
        return cls(form, place, step, speed, terms)

    @cached_property
    def slope(self) -> Fraction:
        """The least s such that each uⱼ has a pole of order at most s·j, or else 0."""
        return max([Fraction(0), *(Fraction(-term[0], j) for j, term in self.terms.items())])

    @property
    def is_irregular(self) -> bool:
        return self.slope > max(0, -self.step)

    @property
    def is_regular(self) -> bool:
        return not self.is_irregular and self.speed is not None

    @cached_property
    def multiple(self) -> int:
        """A divisor of n that divides every order.

        These are the first two rows of the table under "Singular points" in docs/mathematics.md.
        """
        n = self.form.order
        if self.is_irregular:
            return n // self._power_of_symbol()
        if not self.is_regular or self.classes is None:
            return 1
        residues = [sorted(k % n for k in exponents) for exponents in self.classes]
        shifts = range(1, n + 1)
        return next(r for r in shifts if all(sorted((k + r) % n for k in c) == c for c in residues))

    def _power_of_symbol(self) -> int:
        """The largest k such that the leading symbol 1 + Σ aⱼzʲ, with z = 1/ξ, is a k-th power."""
        n, field = self.form.order, self.place.residues
        leading = {j: term[1:] for j, term in self.terms.items() if -term[0] == self.slope * j}
        if len(leading) == 1:  # ξⁿ + aξⁿ⁻ʲ has simple roots.
            return 1
        scale, symbol = math.prod((below for _, below in leading.values()), start=field.one), {}
        for j, (above, _) in leading.items():  # Scaling z clears the denominators.
            others = (below for i, (_, below) in leading.items() if i != j)
            symbol[j] = math.prod(others, start=above * scale ** (j - 1))
        for k in (k for k in range(n // 2, 1, -1) if n % k == 0):
            root = [field.one]  # J. C. P. Miller's recursion for a power of a series.
            for m in range(1, n + 1):
                parts = (symbol[j] * root[m - j] * (j * (k + 1) - m * k) for j in symbol if j <= m)
                root.append(sum(parts, field.zero) / (m * k))
            if not any(root[n // k + 1 :]):
                return k
        return 1

    @cached_property
    def leading(self) -> dict[int, tuple[Element, Element]]:
        """The aⱼ in uⱼ = aⱼ/τʲ + …, as quotients that are carried out if they are constants."""
        assert self.speed is not None, "the place is regular"
        found = {}
        for j, (valuation, above, below) in self.terms.items():
            if valuation == j * self.step:
                above, below = above * self.speed[1] ** j, below * self.speed[0] ** j
                ratio = constant_ratio(above, below)
                found[j] = (ratio, ratio.field.one) if above == below * ratio else (above, below)
        return found

    @cached_property
    def indicial(self) -> Element:
        """The polynomial in t whose roots are the exponents. It need not be monic."""
        field, n = self.place.residues, self.form.order
        falling = [field.one]
        for k in range(n):
            falling.append(falling[-1] * (field.generator(T) - k))
        total, common = falling[n], field.one
        for j, (above, below) in self.leading.items():
            total, common = total * below + above * common * falling[n - j], common * below
        return total

    @cached_property
    def _extension(self) -> int:
        """The degree of the algebraic generators, if the indicial polynomial has any."""
        field = self.place.residues
        if self.indicial.names().isdisjoint(map(field.ring.name, field.relations)):
            return 1
        return math.prod(int(r.degrees()[index]) for index, r in field.relations.items())

    @cached_property
    def factors(self) -> list[tuple[Element, int]] | None:
        """Of the indicial polynomial; None if that could take too long."""
        if self._extension == 1:
            return rational_factors(self.indicial.numerator, self.place.residues)
        is_small = self._extension * self.form.order <= LARGEST_FACTORED
        return univariate.factor(self.indicial, T) if is_small else None

    @cached_property
    def integers(self) -> list[int] | None:
        """The exponents, if they are integers."""
        roots = []
        for factor, count in self.factors or ():
            root = (factor.field.generator(T) - factor).rational()
            roots += [int(root)] * count if root is not None and root.q == 1 else []
        return sorted(roots) if len(roots) == self.form.order else None

    @cached_property
    def classes(self) -> list[list[int]] | None:
        """The exponents that differ by integers, by their distances from one of them."""
        factors, n = self.factors, self.form.order
        if factors is None:  # What holds for the exponents holds for all their conjugates together.
            if fmpz(n).is_prime() or n * self._extension > LARGEST_NORM:
                return None
            factors = rational_factors(univariate.norm(self.indicial), self.place.residues)
        if self.integers:
            return [self.integers]
        return [members for _, members in classes_of(factors)]

    def allows(self, m: int) -> bool:
        """Whether the leading part of L commutes with an operator of order m: Γ + m ⊆ Γ."""
        n = self.form.order

        def count(exponents: Sequence[int], k: int) -> int:
            return sum(exponent <= k and (k - exponent) % n == 0 for exponent in exponents)

        classes = self.classes or () if self.is_regular else ()
        is_closed = all(count(c, k) <= count(c, k + m) for c in classes for k in c)
        return is_closed and m % self.multiple == 0


def singularities(whole: NormalForm) -> Iterator[Singularity | None]:
    """Each place where the uⱼ or ∂ could be singular. None is one that is too large."""
    form = Potentials.of(whole)
    field = form.r.field
    for base in reversed(places.free_generators(field)):
        yield from (Singularity.at(form, place) for place in places.at_infinity(field, base))
    functions = (*form.potentials.values(), form.r)
    denominators = [field.derivation_denominator, *(f.denominator for f in functions)]
    zeros = {str(p): p for d in denominators for p in irreducible_factors(d)}
    for zero in sorted(zeros.values(), key=lambda p: (len(p), p.total_degree(), str(p))):
        if field(zero).is_constant():
            continue
        if places.is_too_large(field, zero):
            yield None
        else:
            yield from (Singularity.at(form, place) for place in places.on_zeros(field, zero))
