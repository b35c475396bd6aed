"""The claims about what holds among L and its basis: relations, the curve and the right factor."""

import itertools
from collections.abc import Sequence
from functools import cached_property, partial

from commutant.centralizers.filtered_basis import BasisElement, FilteredBasis
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.local.semigroups import factorizations
from commutant.operators.ring import Operator, combination
from commutant.operators.systems import collect
from commutant.polynomials.ideals import remainder
from commutant.polynomials.rings import Polynomial, substitute, variables
from commutant.records.centralizers import Centralizer
from commutant.spectral.curve import SpectralCurve
from commutant.spectral.germs import Germs
from commutant.spectral.relations import relations
from commutant.spectral.right_factor import right_factor
from commutant.verification.formulas import Formulas, require, vanishing
from commutant.verification.spectrum import check_spectrum


class CurveCheck:
    def __init__(
        self, record: Centralizer, formulas: Formulas, operator: Operator, basis: Sequence[Operator]
    ) -> None:
        self._record, self._formulas, self._field = record, formulas, formulas.field
        self._products: dict[tuple[int, ...], Operator] = {}
        members = [operator, *basis]
        self._named = dict(zip(map(self._field.index, formulas.eigenvalues), members, strict=True))
        used = variables(*(p for m in members for p in (m.symbol.numerator, m.symbol.denominator)))
        require(self._named.keys().isdisjoint(used), "a coefficient has L or a G in it")

    @cached_property
    def _germs(self) -> Germs:
        return Germs(list(self._named.values()))

    def check(self, is_graded: bool) -> None:
        """In a graded ring no leading terms cancel, so the orders tell all the relations."""
        for text in dict.fromkeys(vanishing(self._record)):
            value = self._formulas.element(text)
            is_polynomial = value and self._named.keys().isdisjoint(variables(value.denominator))
            holds = is_polynomial and value.is_constant() and not self._at(value.numerator)
            require(holds, f"the relation {text[:80]} does not hold")
        self._check_generated(is_graded)
        if curve := self._record.spectral_curve:
            self._check_ideal(curve.ideal)
            self._check_plane(self._formulas.element(curve.plane))
        check_spectrum(self._record, self._basis(), self._formulas)
        if (factor := self._record.right_factor) is not None:
            self._check_factor(self._formulas.operator(factor))

    def _check_generated(self, is_graded: bool) -> None:
        record, names = self._record, self._formulas.eigenvalues
        stated = [names[self._generated_by(self._formulas.element(t), t)] for t in record.relations]
        require(len(set(stated)) == len(stated), "two relations give the same G")
        generated = [names[i + 1] for i in factorizations(record.orders)]
        undecided: list[str] = []
        if not is_graded and not set(names[2:]) <= set(stated):
            found = relations(SpectralCurve(self._basis()))
            generated = [repr(generator) for generator, *_ in found.found]
            undecided = [repr(generator) for generator in found.undecided]
        for name in generated:
            require(name in stated, f"the relation that gives {name} is missing")
        left = [name for name in undecided if name not in stated]
        require(sorted(record.undecided or ()) == sorted(left), f"`undecided` should be {left}")

    def _check_ideal(self, texts: Sequence[str]) -> None:
        """With each product Gᵢ·Gⱼ written in the basis, every polynomial reduces to the basis."""
        eigenvalue, *indices = self._named
        products: list[tuple[int, ...]] = []
        for text in texts:
            terms = self._formulas.element(text).numerator.monoms()
            higher = {
                (*(i for i in indices for _ in range(min(m[i], 3))), m[eigenvalue])
                for m in terms
                if sum(m[i] for i in indices) > 1
            }
            require(len(higher) == 1, f"{text[:80]} does not give one product of two G's")
            products += higher
        pairs = itertools.combinations_with_replacement(indices, 2)
        is_whole = sorted(products) == sorted((*pair, 0) for pair in pairs)
        require(is_whole, "the `ideal` does not give each product of two G's once")

    def _check_plane(self, plane: Element) -> None:
        others = set(variables(plane.numerator)).intersection(list(self._named)[2:])
        require(not others, "the `plane` curve is not in L and G1 alone")
        polynomial = self._field.with_functions(["G1", "L"]).convert(plane)
        is_primitive = univariate.coefficients(polynomial, "G1")[-1].is_constant()
        is_prime = is_primitive and univariate.is_irreducible(polynomial, "G1")
        require(is_prime, "the `plane` curve is not irreducible")

    def _generated_by(self, relation: Element, text: str) -> int:
        """The i such that the relation gives Gi in terms of L and the earlier ones."""
        used = variables(relation.numerator)
        i, index = max((i, index) for i, index in enumerate(self._named) if index in used)
        slope = relation.numerator.derivative(index)
        require(self._named.keys().isdisjoint(variables(slope)), f"{text[:80]} does not give a G")
        return i

    def _at(self, polynomial: Polynomial) -> Operator:
        """A polynomial in L, G1, … at the operators themselves. It is 0 if its germ is."""
        terms, field = [], self._germs.field
        for monomial, coefficient in polynomial.terms():
            constant = [0 if i in self._named else e for i, e in enumerate(monomial)]
            product = self._product(tuple(int(monomial[i]) for i in self._named))
            terms.append((field(field.ring.term(coefficient, constant)), product))
        return combination(terms, field)

    def _product(self, exponents: tuple[int, ...]) -> Operator:
        members = list(self._named.values())
        current = [0] * len(exponents)
        product = Operator(self._germs.field.one)
        for position in reversed(range(len(exponents))):
            for _ in range(exponents[position]):
                current[position] += 1
                if (key := tuple(current)) not in self._products:
                    self._products[key] = self._germs.times(product, members[position])
                product = self._products[key]
        return product

    def _check_factor(self, factor: Operator) -> None:
        is_monic = factor.order == self._record.rank and factor.leading_coefficient == 1
        require(is_monic, "the right factor is not monic of the order of the rank")
        require(not self._is_zero_on_curve([factor.symbol.denominator]), "the factor has no value")
        expected = right_factor(self._basis(), self._field)
        pairs = zip(factor.coefficients, expected, strict=True)
        differences = [
            a.numerator * b.denominator - b.numerator * a.denominator for a, b in pairs if a != b
        ]
        divides = self._is_zero_on_curve([self._field.reduce(p) for p in differences])
        require(divides, "the right factor does not divide L and the G's, less their eigenvalues")

    def _basis(self) -> FilteredBasis:
        operator, *basis = self._named.values()
        elements = tuple(
            BasisElement(element.order, partial(Operator, element.symbol), {}) for element in basis
        )
        return FilteredBasis(operator, elements, self._record.searched_to)

    def _is_zero_on_curve(self, polynomials: Sequence[Polynomial]) -> bool:
        """Divide by the relations, which are checked by now, and evaluate whatever is left.

        A factor D on each G makes the products of G's the leading terms.
        """
        ring = self._field.ring
        tags = {index: ring.gen(0) * ring.gen(index) for index in list(self._named)[1:]}
        texts = self._record.spectral_curve.ideal if self._record.spectral_curve else ()
        ideal = [substitute(self._formulas.element(text).numerator, tags) for text in texts]
        rests = (remainder(substitute(p, tags), ideal).subs({0: 1}) for p in polynomials)
        parts = (part for rest in rests for part in collect(rest, self._field).values())
        return not any(self._at(part.project_to_context(ring)) for part in parts)
