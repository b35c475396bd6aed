"""The claims of one centralizer."""

import math
from collections.abc import Sequence

from commutant import limits
from commutant.algebra.fields import Element
from commutant.algebra.hierarchy import Hierarchy
from commutant.algebra.ideals import remainder
from commutant.algebra.normal_form import NormalForm, normal_form
from commutant.algebra.operators import Operator, combination, right_remainder
from commutant.algebra.polynomials import Polynomial, substitute, variables
from commutant.algebra.screen import Screen
from commutant.algebra.semigroups import factorizations, genus
from commutant.algebra.systems import build_system, collect, constant_solution
from commutant.verification.claims import Formulas, Record, require, vanishing


class CentralizerCheck:
    def __init__(self, record: Record, formulas: Formulas) -> None:
        self._record, self._formulas, self._field = record, formulas, formulas.field
        self.operator = formulas.operator(record["operator"])
        self._n = self.operator.order
        require(self._n >= 2, "L has an order below 2")
        self._basis = [formulas.operator(g["coefficients"]) for g in record["basis"]]
        self._orders = [operator.order for operator in self._basis]
        self._products: dict[tuple[int, ...], Operator] = {}
        members = [self.operator, *self._basis]
        self._named = dict(zip(map(self._field.index, formulas.eigenvalues), members, strict=True))
        used = variables(*(p for m in members for p in (m.symbol.numerator, m.symbol.denominator)))
        require(self._named.keys().isdisjoint(used), "a coefficient has L or a G in it")

    def check(self) -> None:
        self._check_basis()
        self._check_summary()
        form = normal_form(self.operator)
        hierarchy = Hierarchy(form)
        self._check_gaps(form, hierarchy)
        self._check_flags(hierarchy)
        self._check_relations()
        if factor := self._record.get("right_factor"):
            self._check_factor(self._formulas.operator(factor))

    def _check_basis(self) -> None:
        for i, (element, stated) in enumerate(
            zip(self._basis, self._record["basis"], strict=True), 1
        ):
            require(element.order == stated["order"], f"G{i} does not have order {stated['order']}")
            require(not element.commutator(self.operator), f"G{i} does not commute with L")

    def _check_summary(self) -> None:
        record, n, orders = self._record, self._n, self._orders
        require(record["orders"] == orders, f"the orders are {orders}, not {record['orders']}")
        residues = {order % n for order in (0, *orders)}
        is_filtered = orders == sorted(orders) and len(residues) == len(orders) + 1
        require(is_filtered and -1 not in orders, "the orders do not rise through distinct classes")
        require(
            record.get("level") == min(orders, default=None), "the level is not the least order"
        )
        rank = math.gcd(n, *orders)
        require(record["rank"] == rank, f"the rank is {rank}, not {record['rank']}")
        require(
            len(residues) * rank == n, "the basis misses the order of a product of its elements"
        )
        require(record["complete"] == (rank == 1), f"`complete` is wrong for rank {rank}")
        is_in_range = max(orders, default=0) <= record["searched_to"] <= n * limits.LEVEL * n
        require(is_in_range, f"the search cannot have ended at order {record['searched_to']}")
        if curve := record.get("spectral_curve"):
            stated = curve["arithmetic_genus"]
            require(stated == genus(n, orders), f"the arithmetic genus is not {stated}")

    def _gaps(self, last: int) -> list[int]:
        """The orders up to `last` that no Lᵏ·G has."""
        least = {order % self._n: order for order in (0, *self._orders)}
        return [m for m in range(1, last + 1) if m < least.get(m % self._n, last + 1)]

    def _check_gaps(self, form: NormalForm, hierarchy: Hierarchy) -> None:
        """A missing operator, less multiples of the basis, would combine the Bⱼ at the gaps."""
        gaps = self._gaps(
            self._orders[-1] if self._record["complete"] else self._record["searched_to"]
        )
        if gaps and not Screen(form, gaps[-1]).excludes(gaps):
            rows = build_system([hierarchy.commutator(j) for j in gaps], self._field)
            constants = constant_solution(rows, len(gaps), self._field) or ()
            missed = [j for j, c in zip(gaps, constants, strict=False) if c]
            require(
                not missed, f"a commuting operator of order {max(missed, default=0)} was missed"
            )

    def _check_flags(self, hierarchy: Hierarchy) -> None:
        for i, (element, stated) in enumerate(
            zip(self._basis, self._record["basis"], strict=True), 1
        ):
            if not stated["flag"] and self._scales(self.operator) and self._scales(element):
                continue
            gaps = {str(j): j for j in self._gaps(element.order)}
            require(stated["flag"].keys() <= gaps.keys(), f"the flag of G{i} has a wrong order")
            flag = {gaps[j]: self._formulas.element(c) for j, c in stated["flag"].items()}
            terms = ((c, hierarchy.almost_commuting(j)) for j, c in flag.items())
            expected = hierarchy.almost_commuting(element.order) + combination(terms, self._field)
            is_constant = all(c.is_constant() for c in flag.values())
            require(is_constant and expected == element, f"G{i} is not what its flag gives")

    def _scales(self, operator: Operator) -> bool:
        """Whether it is Dᵐ + Σ bₖxᵏ⁻ᵐDᵏ. If L is too, then so is Bₘ, and no other Bⱼ."""
        symbol = operator.symbol
        if self._field.functions != ("x",) or len(symbol.denominator) > 1:
            return False
        weights = {m[0] - m[1] for m in symbol.numerator.monoms()}
        weight = operator.order - symbol.denominator.degrees()[1]
        return weights == {weight} and operator.leading_coefficient == 1

    def _check_relations(self) -> None:
        generated = set()
        for position, text in enumerate(vanishing(self._record)):
            polynomial = self._formulas.element(text)
            is_polynomial = polynomial and self._named.keys().isdisjoint(
                variables(polynomial.denominator)
            )
            holds = (
                is_polynomial and polynomial.is_constant() and not self._at(polynomial.numerator)
            )
            require(holds, f"the relation {text[:80]} does not hold")
            if position < len(self._record["relations"]):
                generated.add(self._generated_by(polynomial, text))
        for index in factorizations(self._orders):
            require(index + 1 in generated, f"the relation that gives G{index + 1} is missing")

    def _generated_by(self, relation: Element, text: str) -> int:
        """The i such that the relation gives Gi in terms of L and the earlier ones."""
        used = variables(relation.numerator)
        i, index = max((i, index) for i, index in enumerate(self._named) if index in used)
        slope = relation.numerator.derivative(index)
        require(self._named.keys().isdisjoint(variables(slope)), f"{text[:80]} does not give a G")
        return i

    def _at(self, polynomial: Polynomial) -> Operator:
        """A polynomial in L, G1, … at the operators themselves."""
        terms = []
        for monomial, coefficient in polynomial.terms():
            constant = [0 if i in self._named else e for i, e in enumerate(monomial)]
            product = self._product(tuple(int(monomial[i]) for i in self._named))
            terms.append((self._field(self._field.ring.term(coefficient, constant)), product))
        return combination(terms, self._field)

    def _product(self, exponents: tuple[int, ...]) -> Operator:
        members = list(self._named.values())
        current = [0] * len(exponents)
        product = Operator(self._field.one)
        for position in reversed(range(len(exponents))):
            for _ in range(exponents[position]):
                current[position] += 1
                if (key := tuple(current)) not in self._products:
                    self._products[key] = members[position] * product
                product = self._products[key]
        return product

    def _check_factor(self, factor: Operator) -> None:
        is_monic = factor.order == self._record["rank"] and factor.leading_coefficient == 1
        require(is_monic, "the right factor is not monic of the order of the rank")
        require(not self._is_zero_on_curve([factor.symbol.denominator]), "the factor has no value")
        names = self._formulas.eigenvalues
        spectral, *others = (
            member - Operator(self._field.generator(name))
            for name, member in zip(names, self._named.values(), strict=True)
        )
        # Dividing by L − λ first leaves the same remainder, for much less work.
        reduced = [spectral, *(right_remainder(other, spectral) for other in others)]
        for name, operator in zip(names, reduced, strict=True):
            left = right_remainder(operator, factor)
            divides = self._is_zero_on_curve([c.numerator for c in left.coefficients])
            require(divides, f"the right factor does not divide {name} less its eigenvalue")

    def _is_zero_on_curve(self, polynomials: Sequence[Polynomial]) -> bool:
        """Divide by the relations, which are checked by now, and evaluate whatever is left.

        A factor D on each G makes the products of G's the leading terms.
        """
        ring = self._field.ring
        tags = {index: ring.gen(0) * ring.gen(index) for index in list(self._named)[1:]}
        curve = self._record.get("spectral_curve") or {"ideal": []}
        ideal = [
            substitute(self._formulas.element(text).numerator, tags) for text in curve["ideal"]
        ]
        rests = (remainder(substitute(p, tags), ideal).subs({0: 1}) for p in polynomials)
        parts = (part for rest in rests for part in collect(rest, self._field).values())
        return not any(self._at(part.project_to_context(ring)) for part in parts)
