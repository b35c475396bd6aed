"""[L, G] = 0 in series at a pole whose exponents are fixed, one weight after another.

See "Deformations of a pattern" in docs/mathematics.md.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from commutant.local.exponents import Exponents, partner_exponents, with_roots
from commutant.local.poles import RegularPole
from commutant.polynomials import forms
from commutant.polynomials.forms import BASE, Form, Monomial, Numbers

DEPTH = 18
"""The highest weight that is used."""


class _Term(NamedTuple):
    """In some p_w: a leading parameter, if any, times some unknowns, times a polynomial in θ."""

    parameter: int | None
    unknowns: tuple[Monomial, ...]
    polynomial: Any


class Family:
    """L = t⁻ⁿΣ tʷp_w(θ), linear in its parameters, of which the `leading` ones give p₀.

    Each other variable is an unknown, of the weight at which it first occurs. One more unknown, the
    `scale`, makes the p_w homogeneous if they are not. It is 1 in the family itself.
    """

    def __init__(self, pole: RegularPole, leading: Sequence[int], numbers: Numbers) -> None:
        self.numbers, self.scale = numbers, BASE ** pole.ring.nvars()
        series = {w: term for w, term in enumerate(pole.terms(DEPTH), start=1) if term}
        self.step, theta = math.gcd(*series), numbers.polynomial([0, 1])
        self.weights: dict[Monomial, int] = {}
        self.terms: dict[int, list[_Term]] = {}
        for w, term in series.items():
            parts: dict[tuple[int | None, tuple[Monomial, ...]], Any] = {}
            for (*powers, degree), coefficient in term.terms():
                factors = [i for i, power in enumerate(powers) for _ in range(power)]
                unknowns = [BASE**i for i in factors if i not in leading]
                missing = w - sum(self.weights.setdefault(u, w) for u in unknowns)
                unknowns += [self.scale] * (missing // self.step)
                key = (next((i for i in factors if i in leading), None), tuple(unknowns))
                parts[key] = parts.get(key, 0) + theta ** int(degree) * numbers.of(coefficient)
            self.terms[w] = [_Term(*key, polynomial) for key, polynomial in parts.items()]
        self.has_scale = any(self.scale in t.unknowns for own in self.terms.values() for t in own)
        self.weights |= {self.scale: self.step} if self.has_scale else {}


class Deformations:
    """The L of a family with these exponents, and the G = t⁻ᴹΣ tʷq_w(θ) that commute with them.

    The commutator's part of weight w is Σ p_a(θ + b − M)·q_b(θ) − q_b(θ + a − n)·p_a(θ), over
    a + b = w. It gives q_w and `values` for some unknowns of that weight. It leaves `equations` in
    the `free` unknowns, each with its weight. Among those are `flags`: the cⱼ of G for orders j
    that the pattern has.
    """

    def __init__(
        self, family: Family, exponents: Exponents, leading: Mapping[int, fmpq], level: int
    ) -> None:
        numbers, self._n, self._level = family.numbers, len(exponents), level
        self._family, self._theta = family, numbers.polynomial([0, 1])
        self._leading = {index: numbers.of(value) for index, value in leading.items()}
        first = (with_roots(exponents), with_roots(partner_exponents(exponents, level)))
        self._p, self._q = ({0: {0: numbers.polynomial(each)}} for each in first)
        self._products: dict[tuple[Monomial, ...], Form] = {(): {0: 1}}
        self.values: dict[Monomial, Form] = {}
        self.free: dict[Monomial, int] = {}
        self.flags: list[Monomial] = []
        self.equations: list[tuple[int, Form]] = []
        self.weight = 0

    def deepen(self) -> bool:
        """Take the next weight. False if that is the last, or the system has grown too large."""
        family, theta = self._family, self._theta
        w = self.weight = self.weight + family.step
        new = [u for u, weight in family.weights.items() if weight == w]
        self._p[w] = self._term(w, {(u,): {u: 1} for u in new})
        rest, columns = self._commutator(w), self._columns(w)
        # The coefficient of θᵏ in q_w is the unknown −1 − k. For k = M − w it is the cₖ of G,
        # which may stay free. A power of L makes it 0 if n divides k.
        j, flag = self._level - w, family.scale * BASE ** (1 + len(self.flags))
        names = {k: -1 - k for k in columns if k != j}
        names |= {j: flag} if j > 0 and j % self._n else {}
        linear = {name: columns[k] for k, name in names.items()}
        linear |= {u: rest.pop(u, theta * 0) for u in new}
        values, equations = forms.solved(linear, rest, family.numbers)
        self._q[w] = forms.substituted({name: theta**k for k, name in names.items()}, values)
        self._p[w] = forms.substituted(self._p[w], values)
        self.values |= {u: values[u] for u in new if u in values}
        self.free |= {u: w for u in linear if u not in values}
        self.flags += [flag] * (flag in linear and flag not in values)
        self.equations += ((w, equation) for equation in equations)
        return w + family.step <= DEPTH and len(rest) <= forms.MOST_MONOMIALS

    def _term(self, w: int, new: Mapping[tuple[Monomial, ...], Form]) -> Form:
        """p_w, in the free unknowns and the `new` ones."""
        parts: dict[tuple[Monomial, ...], Any] = {}
        for parameter, unknowns, polynomial in self._family.terms.get(w, ()):
            term = polynomial if parameter is None else polynomial * self._leading[parameter]
            parts[unknowns] = parts[unknowns] + term if unknowns in parts else term
        return forms.sum_of_products(
            ({0: part}, new.get(unknowns) or self._product(unknowns))
            for unknowns, part in parts.items()
        )

    def _product(self, unknowns: tuple[Monomial, ...]) -> Form:
        if unknowns not in self._products:
            first = self.values.get(unknowns[0], {unknowns[0]: 1})
            self._products[unknowns] = forms.sum_of_products([(first, self._product(unknowns[1:]))])
        return self._products[unknowns]

    def _commutator(self, w: int) -> Form:
        """Its part of this weight, but for the terms with q_w."""
        pairs = []
        for b, q in self._q.items():
            if p := self._p[w - b]:
                first, second = self._theta + (b - self._level), self._theta + (w - b - self._n)
                pairs.append(({m: c(first) for m, c in p.items()}, q))
                pairs.append(({m: -c(second) for m, c in q.items()}, p))
        return forms.sum_of_products(pairs)

    def _columns(self, w: int) -> dict[int, Any]:
        """What θᵏ in q_w adds to it. That has the degree n + k − 1, unless k = M − w."""
        theta, right, columns = self._theta, self._p[0][0], {}
        left, lowered = right(theta + (w - self._level)), theta - self._n
        for k in range(self._level + 1):
            columns[k], left, right = left - right, left * theta, right * lowered
        return columns
