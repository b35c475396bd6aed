"""The coefficient field of some formulas, worked out from their text."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from commutant.algebra import towers
from commutant.algebra.fields import Element, Field
from commutant.algebra.operators import Operator
from commutant.algebra.polynomials import Polynomial, primitive, radical, variables
from commutant.coefficients.budget import Budget, Unlimited
from commutant.coefficients.evaluation import Evaluator, rate_of
from commutant.coefficients.exponentials import Circular, Exponential, elementary_generators
from commutant.coefficients.extension import Extension, read_extension, weierstrass_relation
from commutant.coefficients.printing import Printer
from commutant.coefficients.setting import Setting
from commutant.coefficients.survey import Survey, square_root
from commutant.errors import InputError
from commutant.formulas.names import natural_key
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node


class Scope:
    """One field that holds all the given formulas, with its reader and its printer.

    `typed` text is held to the stated limits. In an `ansatz`, denominators keep their square
    roots, since a conjugate could vanish at parameters where they do not. `eigenvalues` are
    further constants, named L, G1, G2, …. The generators' arguments are divided by `finer`.
    """

    def __init__(
        self,
        trees: Iterable[Node],
        setting: Setting,
        *,
        typed: bool = False,
        ansatz: bool = False,
        eigenvalues: Sequence[str] = (),
        finer: int = 1,
        extension: Extension | None = None,
    ) -> None:
        own = read_extension(setting.extension) if setting.extension else extension
        self._setting = setting
        arithmetic = Budget() if typed else Unlimited()
        survey = self._survey = Survey(own.name if own else None, arithmetic.largest_exponent)
        survey.names.update({name: parse(name) for name in eigenvalues})
        for tree in trees:
            survey.add(tree)
        self._groups = elementary_generators(survey, finer)
        self._curve = self._choose_curve(own, setting)
        values = {n: parse(text) for n, text in setting.values if text != n}
        minimal = {name: parse(text) for name, text in setting.tower}
        self.curve_constants = self._survey_constants(own) | {
            node.value for tree in minimal.values() for node in tree.walk() if node.kind == "name"
        }
        for tree in (*values.values(), *minimal.values()):
            survey.add(tree)
        self.radicals = {radical_name(prime): prime for prime in sorted(survey.primes)}
        self.constants = sorted(survey.names.keys() - values.keys() - set(minimal), key=natural_key)
        functions = [*(self._curve.names if self._curve else ())]
        functions += [name for group in self._groups for name in group.names]
        self.field = Field(
            functions + ["x"] * survey.has_x, [*reversed(minimal), *self.radicals, *self.constants]
        )
        self.names = {name: self.field.generator(name) for name in self.field.ring.names()}
        self._calls: dict[tuple[str, object], Element] = {}
        self.arithmetic = arithmetic
        self._evaluate = Evaluator(self.field, self.names, self._function, arithmetic)
        for name, prime in self.radicals.items():
            relation = (self.names[name] ** 2 - prime).numerator
            self.field.impose(name, relation, rationalize=not ansatz)
        for name, tree in minimal.items():
            relation = self._monic(self._evaluate(tree), name, tree)
            self.field.impose(name, relation, rationalize=not ansatz)
            self.names[name] = self.field(self.names[name].numerator)
        self.names.update({name: self._constant(tree) for name, tree in values.items()})
        self.invariants: tuple[Element, Element] | None = None
        self.relation: Polynomial | None = None
        self._scales: dict[str, Polynomial] = {}
        self._install_functions()
        if typed:
            self.require_zero_test()
        self.print = self._printer()

    def element(self, tree: Node, values: Mapping[str, Element] | None = None) -> Element:
        """The value of a formula, in which some names may have other `values` than their own."""
        if not values:
            return self._evaluate(tree)
        return Evaluator(self.field, {**self.names, **values}, self._function, self.arithmetic)(
            tree
        )

    @property
    def numbers(self) -> list[str]:
        """The generators that are algebraic over ℚ, in the order of the field."""
        field, found = self.field, list[int]()
        for index, relation in reversed(field.relations.items()):
            if index > len(field.functions) and set(variables(relation)) <= {index, *found}:
                found.insert(0, index)
        return [field.ring.name(index) for index in found]

    def operator(self, coefficients: Sequence[Node]) -> Operator:
        return Operator.from_coefficients([self._evaluate(tree) for tree in coefficients])

    def texts(self, operator: Operator) -> list[str]:
        return [self.print(coefficient) for coefficient in operator.coefficients] or ["0"]

    def setting(self) -> Setting:
        """The canonical text of the curve, with which printed formulas can be read again."""
        extension = invariants = None
        if self.invariants:
            invariants = (self.print(self.invariants[0]), self.print(self.invariants[1]))
        elif self.relation is not None:
            extension = Printer()(Element(self.field, self.relation, self.field.one.numerator))
        algebraic, tower = self._setting.algebraic, self._setting.tower
        return Setting(extension, invariants, algebraic, (), tower[: len(tower) - bool(algebraic)])

    def branch_polynomial(self) -> Polynomial:
        """The square-free polynomial under the root in η′; 1 if there is no such root."""
        if self._curve is None or self.relation is None:
            return self.field.one.numerator
        return radical(self._curve.discriminant(self.relation))

    @property
    def curve(self) -> Extension | None:
        return self._curve

    @property
    def is_mixed(self) -> bool:
        """Whether a curve stands beside other functions of x."""
        return self._curve is not None and bool(self._survey.has_x or self._groups)

    def require_field_of_constants(self) -> None:
        """Refuse an algebraic constant whose polynomial factors over the constants before it."""
        for name, text in self._setting.tower:
            below = Field([], self.field.constants[self.field.constants.index(name) :])
            for index, relation in self.field.relations.items():
                if index > self.field.index(name):
                    below.impose(
                        self.field.ring.name(index), relation.project_to_context(below.ring)
                    )
            if not towers.is_irreducible(below(self.field.relations[self.field.index(name)]), name):
                raise InputError(
                    f"the minimal polynomial {text[:80]} of {name} is not irreducible; "
                    "give one of its factors"
                )

    def require_zero_test(self) -> None:
        """Refuse generators that may obey more relations than the field knows."""
        self.require_field_of_constants()
        if (curve := self._curve) is None or self.relation is None:
            return
        relation = self.field.with_functions(curve.names)(self.relation)
        curve.check(relation)
        if self.is_mixed and not curve.is_abelian(relation):
            raise InputError(
                f"{curve.name} could be algebraic over the other functions of x here, so there "
                f"would be no zero test; write everything in terms of {curve.name}"
            )

    def _choose_curve(self, own: Extension | None, setting: Setting) -> Extension | None:
        calls = self._survey.weierstrass
        self._invariants = [call.children[1:] for call in calls if len(call.children) == 3]
        if own and calls:
            raise calls[0].place.error("wp cannot be used together with --field")
        if not calls:
            return own
        if setting.invariants or not self._invariants:
            g2, g3 = setting.invariants or ("g2", "g3")
            self._invariants.append((parse(g2), parse(g3)))
        return Extension("wp", calls[0])

    def _survey_constants(self, own: Extension | None) -> set[str]:
        """The names that the curve depends on."""
        survey = Survey(self._survey.generator)
        for tree in [own.relation] if own else [g for pair in self._invariants for g in pair]:
            survey.add(tree)
            if survey.has_x or survey.rates or survey.weierstrass:
                raise tree.place.error("the equation of the curve cannot involve x")
            self._survey.add(tree)
        return set(survey.names)

    def _constant(self, tree: Node) -> Element:
        if not (value := self._evaluate(tree)).is_constant():
            raise tree.place.error("this must be a constant")
        return value

    def _monic(self, value: Element, name: str, tree: Node) -> Polynomial:
        leading = value.numerator.monomial(0) if value else ()
        if not 0 < sum(leading) == leading[self.field.index(name)]:
            raise tree.place.error(f"this is not a monic polynomial in {name}")
        return value.numerator / value.numerator.leading_coefficient()

    def _install_functions(self) -> None:
        derivatives = {"x": self.field.one} if self._survey.has_x else {}
        for group in self._groups:
            derivatives |= group.install(self.field)
        if curve := self._curve:
            self.relation = primitive(self._curve_relation(curve))
            curve.check_form(self.relation)
            slopes, scale = curve.install(self.field, self.relation)
            derivatives |= slopes
            self._scales = {} if scale.is_one() else {curve.names[0]: scale}
        self.field.set_derivatives(derivatives)

    def _curve_relation(self, curve: Extension) -> Polynomial:
        prime, eta = map(self.field.generator, curve.names)
        self.names[curve.name] = eta
        if curve.name != "wp":
            self.field.set_derivatives({curve.names[1]: prime})
            relation = self._evaluate(curve.relation)
            if Operator(relation).order > 0:
                raise curve.relation.place.error("--field cannot have D in it")
            return relation.numerator
        g2, g3 = map(self._constant, self._invariants[0])
        for pair in self._invariants:
            if [g2, g3] != list(map(self._constant, pair)):
                raise pair[0].place.error("every wp must have the same invariants")
        self.invariants = (g2, g3)
        return weierstrass_relation(self.field, g2, g3)

    def _function(self, node: Node) -> Element:
        if node.kind == "name":
            raise node.place.error(f"{node.value} has no value here")
        if node.kind == "power" or node.value == "sqrt":
            outside, primes = square_root(node)
            if not self.radicals.keys() >= set(map(radical_name, primes)):
                raise node.place.error("this root is not in the field")
            roots = (self.names[radical_name(prime)] for prime in primes)
            return math.prod(roots, start=self.field(outside))
        if self._curve and node.value == self._curve.name:
            return self.names[node.value]
        group = next((g for g in self._groups if node.value in g.functions), None)
        if group is None or (rate := rate_of(node.children[0])) is None:
            raise node.place.error(f"{node.value} is supported only under diff")
        if (node.value, rate) not in self._calls:
            try:
                self._calls[node.value, rate] = group.value(self.field, node.value, rate)
            except ZeroDivisionError:
                raise node.place.error("this divides by zero") from None
        return self._calls[node.value, rate]

    def _printer(self) -> Printer:
        circular = [group for group in self._groups if isinstance(group, Circular)]
        used = self._survey.rates.keys()
        return Printer(
            {g.names[0]: g.rate for g in self._groups if isinstance(g, Exponential)},
            {g.names[0]: (self.names[g.names[0]] ** 2).numerator for g in circular},
            {
                g.name(1): (g.name(0), g.name(4), g.name(2))
                for g in circular
                if g.sine_first and used.isdisjoint(g.functions[:2])
            },
            self._scales,
        )


def radical_name(prime: int) -> str:
    return "I" if prime == -1 else f"sqrt({prime})"
