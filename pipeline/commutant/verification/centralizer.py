"""The claims of one centralizer."""

import math
from functools import cached_property

from commutant import limits
from commutant.centralizers.screen import Screen
from commutant.local.ranks import LocalAnalysis
from commutant.local.semigroups import genus
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import NormalForm, normal_form
from commutant.operators.ring import combination
from commutant.operators.systems import constant_solution
from commutant.records.centralizers import Centralizer
from commutant.verification import graded
from commutant.verification.adjoined import check_adjoined
from commutant.verification.curve import CurveCheck
from commutant.verification.formulas import Formulas, Unchecked, require
from commutant.verification.ranks import check_ranks


class CentralizerCheck:
    def __init__(self, record: Centralizer, formulas: Formulas) -> None:
        self._record, self._formulas, self._field = record, formulas, formulas.field
        self.operator = formulas.operator(record.operator)
        self._n = self.operator.order
        require(self._n >= 2, "L has an order below 2")
        self._basis = [formulas.operator(g.coefficients) for g in record.basis]
        self._orders = [operator.order for operator in self._basis]
        members = [self.operator, *self._basis]
        self._scale = [graded.scales(member) for member in members]
        found = [q for m in members if all(self._scale) and (q := graded.indicial(m))]
        self._indicials = found if len(found) == len(members) else []

    @cached_property
    def _form(self) -> NormalForm:
        return normal_form(self.operator, self._formulas.root())

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        return Hierarchy(self._form)

    def check(self) -> Unchecked:
        self._check_basis()
        self._check_summary()
        analysis = check_ranks(self._record, self._formulas.source)
        if not self._is_least_in_every_class():
            self._check_gaps(analysis or LocalAnalysis(self._form))
        self._check_flags()
        unchecked = check_adjoined(self._record, self._formulas)
        CurveCheck(self._record, self._formulas, self.operator, self._basis).check(all(self._scale))
        if self._record.complete:
            return unchecked | {"searched_to": "how far the search went"}
        return unchecked | {
            "searched_to": "anything beyond that order, where a centralizer is not complete"
        }

    def _check_basis(self) -> None:
        for i, (element, stated) in enumerate(zip(self._basis, self._record.basis, strict=True), 1):
            require(element.order == stated.order, f"G{i} does not have order {stated.order}")
            if self._indicials:
                commutes = graded.commute(self._indicials[0], self._indicials[i])
            else:
                commutes = element.commutes_with(self.operator)
            require(commutes, f"G{i} does not commute with L")

    def _check_summary(self) -> None:
        record, n, orders = self._record, self._n, self._orders
        require(
            list(record.orders) == orders, f"the orders are {orders}, not {list(record.orders)}"
        )
        residues = {order % n for order in (0, *orders)}
        is_filtered = orders == sorted(orders) and len(residues) == len(orders) + 1
        require(is_filtered and -1 not in orders, "the orders do not rise through distinct classes")
        require(record.level == min(orders, default=None), "the level is not the least order")
        rank = math.gcd(n, *orders)
        require(record.rank == rank, f"the rank is {rank}, not {record.rank}")
        require(
            len(residues) * rank == n, "the basis misses the order of a product of its elements"
        )
        is_right = bool(record.proof) == (record.complete and rank > 1) and (
            record.complete or rank > 1
        )
        require(is_right, f"`complete` and `proof` are wrong for rank {rank}")
        is_in_range = max(orders, default=0) <= record.searched_to <= n * limits.LEVEL * n
        require(is_in_range, f"the search cannot have ended at order {record.searched_to}")
        if curve := record.spectral_curve:
            require(orders, "there is no spectral curve without a basis")
            stated = curve.arithmetic_genus
            require(stated == genus(n, orders), f"the arithmetic genus is not {stated}")

    def _gaps(self, last: int) -> list[int]:
        """The orders up to `last` that no Lᵏ·G has."""
        least = {order % self._n: order for order in (0, *self._orders)}
        return [m for m in range(1, last + 1) if m < least.get(m % self._n, last + 1)]

    def _is_least_in_every_class(self) -> bool:
        if self._record.rank > 1 or not self._indicials:
            return False
        p, *others = self._indicials
        return all(graded.is_least_in_class(p, q) for q in others)

    def _check_gaps(self, analysis: LocalAnalysis) -> None:
        """A missing operator, less multiples of the basis, would combine the Bⱼ at the gaps."""
        record = self._record
        gaps = self._gaps(max(self._orders, default=0) if record.complete else record.searched_to)
        while gaps and not analysis.allows(gaps[-1]):
            gaps.pop()
        if gaps and not Screen(self._form, gaps[-1]).excludes(gaps):
            commutators = [self._hierarchy.commutator(j) for j in gaps]
            constants = constant_solution(commutators, self._field) or ()
            missed = [j for j, c in zip(gaps, constants, strict=False) if c]
            require(
                not missed, f"a commuting operator of order {max(missed, default=0)} was missed"
            )

    def _check_flags(self) -> None:
        for i, (element, stated) in enumerate(zip(self._basis, self._record.basis, strict=True), 1):
            if not stated.flag and self._scale[0] and self._scale[i]:
                continue
            gaps = {str(j): j for j in self._gaps(element.order)}
            require(stated.flag.keys() <= gaps.keys(), f"the flag of G{i} has a wrong order")
            flag = {gaps[j]: self._formulas.element(c) for j, c in stated.flag.items()}
            hierarchy = self._hierarchy
            terms = ((c, hierarchy.almost_commuting(j)) for j, c in flag.items())
            expected = hierarchy.almost_commuting(element.order) + combination(terms, self._field)
            is_constant = all(c and c.is_constant() for c in flag.values())
            require(is_constant and expected == element, f"G{i} is not what its flag gives")
