"""The ranks that the singular points of L leave possible. See docs/mathematics.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec import Struct

from commutant import limits
from commutant.local.frobenius import BRANCH_TERMS, Expansion
from commutant.local.places import Place
from commutant.local.singularities import Singularity, singularities
from commutant.operators.normal_form import NormalForm

Reason = Literal["growth", "irregular", "fractional", "exponents", "branching", "logarithm"]


class Obstruction(Struct, frozen=True):
    place: Place
    reason: Reason
    ranks: tuple[int, ...]
    """Those that it leaves."""


def divisors(n: int) -> tuple[int, ...]:
    return tuple(r for r in range(1, n + 1) if n % r == 0)


def is_least(rank: int, possible: Iterable[int]) -> bool:
    """Whether further elements cannot lower it: the true rank divides the one found."""
    return not any(rank % r == 0 and r < rank for r in possible)


class LocalAnalysis:
    """The ranks that the places leave, and the obstructions that rule the others out.

    Each obstruction is a row of the table under "Singular points" in docs/mathematics.md. The
    places are analysed as far as they can still rule a rank out.
    """

    def __init__(self, form: NormalForm) -> None:
        self._form, self._seen, self._has_seen_all = form, list[Singularity](), False
        self.ranks = divisors(form.order)
        self.proof: list[Obstruction] = []

    @classmethod
    def of(cls, form: NormalForm) -> LocalAnalysis:
        analysis = cls(form)
        for obstruction in analysis.obstructions():
            if analysis.narrow(obstruction.ranks):
                analysis.proof.append(obstruction)
            if len(analysis.ranks) == 1:
                break
        return analysis

    def narrow(self, ranks: tuple[int, ...]) -> bool:
        """Keep only these ranks, and the part of the proof that they need. Is any ruled out?"""
        if (left := tuple(r for r in self.ranks if r in ranks)) == self.ranks:
            return False
        self.ranks, self.proof = left, [] if left == ranks else self.proof
        return True

    def obstructions(self) -> Iterator[Obstruction]:
        """First by leading terms. Then, while rank 1 is left, by the expansions."""
        every, self._has_seen_all = divisors(self._form.order), True
        for point in singularities(self._form):
            if point is None:
                self._has_seen_all = False
                continue
            self._seen.append(point)
            ranks = tuple(r for r in every if r % point.multiple == 0)
            if point.is_irregular:
                yield Obstruction(point.place, "irregular" if point.step < 0 else "growth", ranks)
            elif not point.is_regular:
                self._has_seen_all &= point.step >= 0
            elif point.integers is None:
                yield Obstruction(point.place, "fractional", tuple(r for r in ranks if r > 1))
            elif point.multiple > 1:
                yield Obstruction(point.place, "exponents", ranks)
        for point in self._seen:
            if 1 in self.ranks and point.is_regular and (reason := self._beyond_leading(point)):
                yield Obstruction(point.place, reason, every[1:])

    def _beyond_leading(self, point: Singularity) -> Reason | None:
        exponents, size = point.integers, -point.step
        if not exponents or point.multiple > 1 or (size == 1 and not point.slope):
            return None
        n = len(exponents)
        # The exponents of an order within the limit are at most this far apart.
        spread = min(exponents[-1] - exponents[0], (n - 1) * limits.LEVEL)
        expansion = Expansion(point, size * max(spread + 1, n + BRANCH_TERMS if size > 1 else 0))
        if size > 1 and expansion.is_branched():
            return "branching"
        return "logarithm" if expansion.has_logarithm(exponents) else None

    @property
    def expects_rank_one(self) -> bool:
        """Nothing was seen against it. For rational, periodic and elliptic uⱼ it then occurs."""
        return 1 in self.ranks and self._has_seen_all

    def allows(self, m: int) -> bool:
        return any(m % r == 0 for r in self.ranks) and all(p.allows(m) for p in self._seen)
