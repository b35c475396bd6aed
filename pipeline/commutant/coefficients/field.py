"""The differential field of some formulas."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from commutant.coefficients.adjunction import Adjunction
from commutant.coefficients.budget import Budget, Unlimited
from commutant.coefficients.evaluation import Evaluator
from commutant.coefficients.extension import Extension, read_extension
from commutant.errors import InputError
from commutant.fields.field import Element, Field
from commutant.fields.printing import Printer
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import ELEMENTARY, Kind
from commutant.formulas.parser import parse_once
from commutant.formulas.text import with_invariants
from commutant.formulas.tree import Node
from commutant.operators.ring import Operator
from commutant.polynomials.rings import Polynomial, radical, variables

Symbols = Mapping[str, Any]
"""SymPy's objects, by the names that the user sees. The key of a function u is "u()"."""


class DifferentialField(Field):
    """The least field that holds some formulas, with the meaning and the text of each generator.

    The generators are algebraically independent but for the field's relations, so the zero test is
    exact (docs/operators.md). Inside, the variable is called x.

    Args:
        trees: The formulas.
        definitions: What the names in them mean.
        variable: The user's name for x.
        symbols: The user's SymPy object for each name that has one.
        typed: Hold the formulas to the stated limits.
        ansatz: Leave algebraic constants in denominators, since a conjugate could vanish at
            parameters where they do not.
        eigenvalues: Further constants, such as L, G1, G2, ….
        finer: Divide the arguments of the exponentials by this.
        extension: The user's own generator, if `definitions` has no text for it yet.
        jets: Allow undefined functions u(x), with so many further derivatives.

    >>> field = DifferentialField([parse_once("tanh(k*x)")], Definitions())
    >>> field.print(field.element(parse_once("tanh(k*x)")).derivative())
    'k*sech(k*x)**2'
    """

    def __init__(
        self,
        trees: Iterable[Node],
        definitions: Definitions,
        *,
        variable: str = "x",
        symbols: Symbols | None = None,
        typed: bool = False,
        ansatz: bool = False,
        eigenvalues: Sequence[str] = (),
        finer: int = 1,
        extension: Extension | None = None,
        jets: int = 0,
    ) -> None:
        own = read_extension(definitions.extension) if definitions.extension else extension
        self._definitions, self.variable, self.symbols = definitions, variable, symbols or {}
        built = self._adjunction = Adjunction(
            trees,
            definitions,
            own,
            eigenvalues,
            finer,
            typed=typed,
            abbreviate=typed and ansatz,
            jets=jets,
        )
        self.tower, self.print = built.tower, built.tower.print
        self.constant_names, self.fixed = built.constants, built.fixed
        # Beside another transcendental number, π is known to be independent only as a name.
        is_alone = bool(definitions.numbers) and not self.tower.transcendental
        self.has_pi = built.occurrences.has_pi or is_alone
        has_x = built.occurrences.has_x or built.roots.functions
        unused = [*built.occurrences.half_periods, *["x"] * (not has_x)]
        source = self.tower.field
        super().__init__(
            [name for name in source.functions if name not in unused],
            [name for name in source.constants if name not in unused],
        )
        self.inherit(source, rationalize=not ansatz)
        self.names = {name: self.generator(name) for name in self.ring.names()}
        self.names |= {name: self.convert(value) for name, value in built.defined.items()}
        self.curve = built.curve and built.curve.within(self)
        self.invariants = tuple(map(self.convert, built.weierstrass.invariants))
        self.arithmetic = Budget() if typed else Unlimited()
        self._known: dict[object, Element] = {}
        if typed:
            self.require_zero_test()

    def element(self, tree: Node, values: Mapping[str, Element] | None = None) -> Element:
        """The value of a formula, in which some names may have other `values` than their own."""
        names = {**self.names, **values} if values else self.names
        return Evaluator(self, names, self._function, self.arithmetic)(tree)

    def _function(self, node: Node) -> Element:
        if (key := node.signature()) not in self._known:
            value = self._adjunction.value(node)
            if not value.names() <= self.names.keys():
                raise node.place.error(f"{node.value} has no value here")
            self._known[key] = self.convert(value)
        return self._known[key]

    @property
    def general(self) -> list[str]:
        """The constants, but for pi where it is the number."""
        return [name for name in self.constant_names if not (name == "pi" and self.has_pi)]

    @property
    def inner(self) -> list[str]:
        """The general constants at whose special values the functions can be dependent."""
        names = set().union(*(generator.names() for generator in self.tower.generators.values()))
        if self.is_mixed or self.definitions.extension:
            names |= self.fixed
        return [name for name in self.general if name in names]

    @property
    def numbers(self) -> list[str]:
        """The generators that are algebraic over ℚ, in the order of the field."""
        found = list[int]()
        for index, relation in reversed(self.relations.items()):
            if index > len(self.functions) and set(variables(relation)) <= {index, *found}:
                found.insert(0, index)
        return [self.ring.name(index) for index in found]

    def operator(self, coefficients: Sequence[Node]) -> Operator:
        return Operator.from_coefficients([self.element(tree) for tree in coefficients])

    def texts(self, operator: Operator) -> list[str]:
        return [self.print(coefficient) for coefficient in operator.coefficients] or ["0"]

    @cached_property
    def definitions(self) -> Definitions:
        """The canonical text of the curve, with which printed formulas can be read again."""
        extension = invariants = None
        if self.invariants:
            invariants = (self.print(self.invariants[0]), self.print(self.invariants[1]))
        elif self.curve:
            extension = self._equation(self.curve.relation)
        algebraic, tower = self._definitions.algebraic, self._definitions.tower
        where, meanings = tower[: len(tower) - bool(algebraic)], self._definitions.meanings
        numbers = ("pi",) if self.has_pi else self._definitions.numbers
        if short := self.tower.abbreviations:
            relations = {self.ring.name(i): r for i, r in self.relations.items()}
            named = [n for n in reversed(relations) if n in short or n in dict(where)]
            where = tuple((name, self._equation(relations[name])) for name in named)
            own = invariants if invariants != ("g2", "g3") else None
            meanings = tuple((n, with_invariants(text, own or ())) for n, text in short.items())
        return Definitions(extension, invariants, algebraic, (), where, meanings, numbers)

    def generating_formulas(self, names: Iterable[str]) -> list[Node]:
        """Formulas whose field has these generators, and writes them as this field does."""
        plain, has_waves = set[str](), False
        for name in set(names) - {"D"}:
            generator = self.tower.generators.get(name)
            if generator is None or name in self.tower.abbreviations:
                plain.add(name)
            elif generator.kind is Kind.EXPONENTIAL:
                has_waves = True
            else:
                plain.add(generator.underived.text if generator.is_undefined else name)
        return [*map(parse_once, sorted(plain)), *(self._elementary_formulas if has_waves else ())]

    @cached_property
    def _elementary_formulas(self) -> list[Node]:
        """Which of cosh, sech and exp were asked for decides the generators and their text."""
        used, texts = self._adjunction.occurrences, []
        for node in used.calls.values():
            if node.value in ELEMENTARY:
                text = f"{node.value}({self.print(self._adjunction.call(node).argument)})"
                texts.append(f"1/{text}" if node.value in used.divisors else text)
        return [parse_once(text) for text in texts]

    def _equation(self, relation: Polynomial) -> str:
        scales = {n: s for n, s in self.print.scales.items() if n in self.constants}
        return Printer(scales=scales)(Element(self, relation, self.one.numerator))

    def branch_polynomial(self) -> Polynomial:
        """The square-free polynomial under the root in η′; 1 if there is no such root."""
        return radical(self.curve.discriminant()) if self.curve else self.one.numerator

    @property
    def is_mixed(self) -> bool:
        """Whether a curve stands beside other functions of x."""
        functions = set(self.functions) - set(self._adjunction.roots.functions)
        return self.curve is not None and functions != set(self.curve.names)

    def require_zero_test(self) -> None:
        """Refuse generators that may obey more relations than the field knows."""
        self.tower.require_field()
        if (curve := self.curve) is None:
            return
        relation = self.with_functions(curve.names)(curve.relation)
        curve.check(relation)
        if self.is_mixed and not curve.is_abelian(relation):
            raise InputError(
                f"{curve.name} could be algebraic over the other functions of x here, so there "
                f"would be no zero test; write everything in terms of {curve.name}"
            )
