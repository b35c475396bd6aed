"""The equations [L, G] = 0 for a built-in family, from Laurent series at its one pole.

With θ = t·d/dt, write L = Σ tⁱ⁻ⁿpᵢ(θ) and G = Σ tʲ⁻ᴹqⱼ(θ). The terms of weight w = i + j in the
commutator give q_w from the earlier ones, up to one constant, and leave n − 1 equations.

The coefficients of G are differential polynomials in those of L. So those of the commutator are
polynomials in f and f′, with poles of order at most n + M. They vanish if their polar parts and
constant terms do, and so the weights up to n + M decide.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flint import fmpq

from commutant.completeness.branches import Branch
from commutant.completeness.families import Expansion
from commutant.completeness.patterns import Pattern, layers
from commutant.completeness.unknowns import Polynomial, Unknowns, monic, normal_form, used
from commutant.errors import CheckError

WEIGHTS = 3
"""Taken at once. The first alone can have many zeros, in large fields, that the next rule out."""


class LaurentEquations:
    def __init__(self, expansion: Expansion, unknowns: Unknowns) -> None:
        self._n, self._unknowns = expansion.n, unknowns
        *self._shifts, self._theta = unknowns.spare
        (self._place,) = used(self._theta)
        self._powers = [self._theta**k for k in range(self._n + unknowns.level + 1)]
        self._falling = [unknowns.one]  # tᵏDᵏ = θ(θ − 1)…(θ − k + 1)
        for k in range(self._n):
            self._falling.append(self._falling[-1] * (self._theta - k))
        self._terms = {
            weight: sum(unknowns(c) * f for c, f in zip(row, self._falling, strict=True))
            for weight, row in expansion.terms.items()
        }
        self._leading = [unknowns(c) for c in expansion.terms[0][: self._n - 1]]

    def starts(self) -> list[Branch]:
        """One for each choice of exponents, which fixes the leading terms of L."""
        n, m = self._n, self._unknowns.level
        starts = [self._with_exponents(choice) for choice in layers(n, m)]
        if math.gcd(n, m) == 1:
            distinct = {str(start.values) for start in starts}
            if len(distinct) != math.comb(n + m, n) // (n + m):
                raise CheckError("the operators at the pole do not reach their Bézout bound")
        return starts

    def _with_exponents(self, choice: Sequence[Pattern]) -> Branch:
        n, unknowns = self._n, self._unknowns
        # In normal form the exponents add up to n(n − 1)/2, which fixes the last shift.
        total = fmpq(n * (n - 1) // 2 - sum(map(sum, choice)), len(choice[0]))
        shifts = [*self._shifts, unknowns.number(total) - sum(self._shifts)]
        roots = (shift + e for shift, layer in zip(shifts, choice, strict=True) for e in layer)
        indicial = math.prod((self._theta - root for root in roots), start=unknowns.one)
        values = {}
        for k, term in enumerate(self._leading):
            indicial, value = divmod(indicial, self._theta - k)
            (index,) = used(term)
            values[index] = value / term.leading_coefficient()
        return Branch(values)

    def unsatisfied(self, branch: Branch) -> list[Polynomial]:
        """Those of the lowest weights that have any.

        t ↦ −t takes L to ±L. So the terms of G whose order has the other parity than M commute
        with L by themselves, and vanish if the level is M.
        """
        level = self._unknowns.level
        flag = {
            j: branch.simplify(c) for j, c in self._unknowns.flag.items() if (level - j) % 2 == 0
        }
        equations: list[Polynomial] = []
        weights = 0
        for rest in self._obstructions(branch, level, {level: self._unknowns.one, **flag}):
            new = _independent(map(branch.reduce, self._coefficients(rest)))
            equations += new
            weights += bool(new)
            if weights == WEIGHTS or self._are_enough(equations):
                break
        return equations

    def _are_enough(self, equations: Sequence[Polynomial]) -> bool:
        """Linear ones are best solved at once, and the shifts make further weights vast."""
        is_linear = any(equation.total_degree() <= 1 for equation in equations)
        return is_linear or not used(*equations).isdisjoint(used(*self._shifts))

    def lower_columns(self, branch: Branch) -> Iterator[dict[object, Polynomial]]:
        for order in self._unknowns.flag:
            rests = self._obstructions(branch, order, {order: self._unknowns.one})
            yield {
                (2 * step - order, k): entry
                for step, rest in enumerate(rests)
                for k, entry in enumerate(self._coefficients(rest))
            }

    def _obstructions(
        self, branch: Branch, order: int, flag: Mapping[int, Polynomial]
    ) -> Iterator[Polynomial]:
        """What no G of this order and flag can remove from [L, G], at the weights 0, 2, 4, …."""
        n, zero = self._n, self._unknowns.zero
        p: dict[int, Polynomial] = {}
        q: dict[int, Polynomial] = {}
        for weight in range(0, n + order + 1, 2):
            if (
                weight in self._terms
                and not (term := branch.simplify(self._terms[weight])).is_zero()
            ):
                p[weight] = term
            pairs = ((weight - j, j) for j in q if weight - j in p)
            known = sum((self._bracket(p[i], i - n, q[j], j - order) for i, j in pairs), zero)
            constant = flag.get(order - weight, zero)
            if known.is_zero() and constant.is_zero():
                yield zero
                continue
            term, rest = self._integrate(p[0], known, order - weight, constant)
            q[weight] = normal_form(term, branch.basis)
            yield normal_form(rest, branch.basis)

    def _integrate(
        self, indicial: Polynomial, rest: Polynomial, order: int, constant: Polynomial
    ) -> tuple[Polynomial, Polynomial]:
        """The q = … + constant·θ^order + … that leaves least of rest + [t⁻ⁿp₀, t^−order·q].

        The bracket with θᵈ starts with n(d − order)·θⁿ⁺ᵈ⁻¹, so the system is triangular.
        """
        n, powers = self._n, self._powers
        moved, q = self._shifted(indicial, -order), self._unknowns.zero
        highest = max(int(rest.degrees()[self._place]) - n + 1, order)
        for d in range(highest, -1, -1):
            c = constant if d == order else rest // powers[n + d - 1] / (n * (order - d))
            if not c.is_zero():
                q += c * powers[d]
                rest += c * (moved * powers[d] - (self._theta - n) ** d * indicial)
        return q, rest

    def _bracket(self, p: Polynomial, i: int, q: Polynomial, j: int) -> Polynomial:
        """[tⁱp(θ), tʲq(θ)] over tⁱ⁺ʲ, since θ·tʲ = tʲ·(θ + j)."""
        return self._shifted(p, j) * q - self._shifted(q, i) * p

    def _shifted(self, polynomial: Polynomial, step: int) -> Polynomial:
        """By Taylor's formula, which is faster than a composition in all the variables."""
        total, k = polynomial, 0
        while step and not polynomial.is_zero():
            k += 1
            polynomial = polynomial.derivative(self._place) * step / k
            total = total + polynomial
        return total

    def _coefficients(self, polynomial: Polynomial) -> Iterator[Polynomial]:
        while not polynomial.is_zero():
            polynomial, coefficient = divmod(polynomial, self._theta)
            yield coefficient


def _independent(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Some of them with the same linear span."""
    kept, echelon = [], dict[tuple[int, ...], Polynomial]()
    for polynomial in sorted(polynomials, key=len):
        rest = polynomial
        while not rest.is_zero() and rest.monomial(0) in echelon:
            rest = rest - echelon[rest.monomial(0)] * rest.leading_coefficient()
        if not rest.is_zero():
            echelon[rest.monomial(0)] = monic(rest)
            kept.append(polynomial)
    return kept
