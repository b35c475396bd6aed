"""The coefficient field of some formulas, worked out from their text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from commutant.algebra.fields import Element
from commutant.algebra.operators import Operator
from commutant.algebra.polynomials import Polynomial, radical, variables
from commutant.coefficients.assembly import Assembly
from commutant.coefficients.budget import Budget, Unlimited
from commutant.coefficients.evaluation import Evaluator
from commutant.coefficients.extension import Extension, read_extension
from commutant.coefficients.printing import Printer
from commutant.coefficients.setting import Setting
from commutant.errors import InputError
from commutant.formulas.text import with_invariants
from commutant.formulas.tree import Node


class Scope:
    """One field that holds all the given formulas, with its reader and its printer.

    `typed` text is held to the stated limits. In an `ansatz`, denominators keep their algebraic
    constants, since a conjugate could vanish at parameters where they do not. `eigenvalues` are
    further constants, named L, G1, G2, …. The exponentials' arguments are divided by `finer`.
    With `jets`, an undefined u(x) is allowed, and can be differentiated so many times.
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
        jets: int = 0,
    ) -> None:
        own = read_extension(setting.extension) if setting.extension else extension
        self._setting = setting
        built = self._assembly = Assembly(
            trees,
            setting,
            own,
            eigenvalues,
            finer,
            typed=typed,
            abbreviate=typed and ansatz,
            jets=jets,
        )
        self.tower, self.print = built.tower, built.tower.print
        self.constants, self.fixed = built.constants, built.fixed
        self.has_pi = built.survey.has_pi
        unused = [*built.survey.half_periods, *["x"] * (not built.survey.has_x)]
        field = self.field = self.tower.field.extended(without=unused, rationalize=not ansatz)
        self.names = {name: field.generator(name) for name in field.ring.names()}
        self.names |= {name: field.convert(value) for name, value in built.defined.items()}
        self.curve = built.curve and built.curve.within(field)
        self.invariants = tuple(map(field.convert, built.weierstrass.invariants))
        self.arithmetic = Budget() if typed else Unlimited()
        self._known: dict[object, Element] = {}
        if typed:
            self.require_zero_test()

    def element(self, tree: Node, values: Mapping[str, Element] | None = None) -> Element:
        """The value of a formula, in which some names may have other `values` than their own."""
        names = {**self.names, **values} if values else self.names
        return Evaluator(self.field, names, self._function, self.arithmetic)(tree)

    def _function(self, node: Node) -> Element:
        if (key := node.signature()) not in self._known:
            value = self._assembly.value(node)
            if not value.names() <= self.names.keys():
                raise node.place.error(f"{node.value} has no value here")
            self._known[key] = self.field.convert(value)
        return self._known[key]

    @property
    def general(self) -> list[str]:
        """The constants, but for pi where it is the number."""
        return [name for name in self.constants if not (name == "pi" and self.has_pi)]

    @property
    def numbers(self) -> list[str]:
        """The generators that are algebraic over ℚ, in the order of the field."""
        field, found = self.field, list[int]()
        for index, relation in reversed(field.relations.items()):
            if index > len(field.functions) and set(variables(relation)) <= {index, *found}:
                found.insert(0, index)
        return [field.ring.name(index) for index in found]

    def operator(self, coefficients: Sequence[Node]) -> Operator:
        return Operator.from_coefficients([self.element(tree) for tree in coefficients])

    def texts(self, operator: Operator) -> list[str]:
        return [self.print(coefficient) for coefficient in operator.coefficients] or ["0"]

    def setting(self) -> Setting:
        """The canonical text of the curve, with which printed formulas can be read again."""
        extension = invariants = None
        if self.invariants:
            invariants = (self.print(self.invariants[0]), self.print(self.invariants[1]))
        elif self.curve:
            extension = self._equation(self.curve.relation)
        algebraic, tower = self._setting.algebraic, self._setting.tower
        where, meanings = tower[: len(tower) - bool(algebraic)], self._setting.meanings
        if short := self.tower.abbreviations:
            relations = {self.field.ring.name(i): r for i, r in self.field.relations.items()}
            named = [n for n in reversed(relations) if n in short or n in dict(where)]
            where = tuple((name, self._equation(relations[name])) for name in named)
            own = invariants if invariants != ("g2", "g3") else None
            meanings = tuple((n, with_invariants(text, own or ())) for n, text in short.items())
        return Setting(extension, invariants, algebraic, (), where, meanings)

    def _equation(self, relation: Polynomial) -> str:
        scales = {n: s for n, s in self.print.scales.items() if n in self.field.constants}
        return Printer(scales=scales)(Element(self.field, relation, self.field.one.numerator))

    def branch_polynomial(self) -> Polynomial:
        """The square-free polynomial under the root in η′; 1 if there is no such root."""
        return radical(self.curve.discriminant()) if self.curve else self.field.one.numerator

    @property
    def is_mixed(self) -> bool:
        """Whether a curve stands beside other functions of x."""
        functions = set(self.field.functions) - set(self._assembly.roots.functions)
        return self.curve is not None and functions != set(self.curve.names)

    def require_zero_test(self) -> None:
        """Refuse generators that may obey more relations than the field knows."""
        self.tower.require_field()
        if (curve := self.curve) is None:
            return
        relation = self.field.with_functions(curve.names)(curve.relation)
        curve.check(relation)
        if self.is_mixed and not curve.is_abelian(relation):
            raise InputError(
                f"{curve.name} could be algebraic over the other functions of x here, so there "
                f"would be no zero test; write everything in terms of {curve.name}"
            )
