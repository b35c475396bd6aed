"""A field that grows by one generator at a time. Each kind of function adds its own."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from commutant.coefficients.budget import Budget, Unlimited
from commutant.coefficients.evaluation import Evaluator
from commutant.coefficients.printing import Printer
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.formulas.tree import Node
from commutant.polynomials.rings import Polynomial


class Frequency(Struct, frozen=True):
    """Generators whose polynomials are sums of exp(j·rate·x), or of exp(i·j·rate·x)."""

    names: tuple[str, ...]
    rate: Element
    is_imaginary: bool = False


class Tower:
    """A generator is named by its text, and goes in front of the earlier ones.

    With `abbreviate`, a constant such as exp(t) or sqrt(a) gets a plain name, w1, w2, ….
    """

    def __init__(
        self,
        constants: Sequence[str],
        general: Iterable[str],
        meaning: Callable[[Node], Element],
        *,
        typed: bool,
        abbreviate: bool,
    ) -> None:
        self.field = Field(["x"], constants)
        self.field.set_derivatives({"x": self.field.one})
        self.typed, self._abbreviate, self._meaning = typed, abbreviate, meaning
        self.arithmetic = Budget() if typed else Unlimited()
        self.print = Printer()
        self.general = set(general)
        """The generators that are no numbers."""
        self.taken = set(constants)
        self.abbreviations: dict[str, str] = {}
        self.frequencies: list[Frequency] = []
        self.degenerate: list[Element] = []
        """Constants at whose zeros the generators obey more relations."""
        self.obstacles: list[InputError] = []
        """Why those zeros could not all be listed."""
        self._unchecked: list[tuple[str, str]] = []
        self._transcendental: dict[str, None] = {}

    def evaluate(self, tree: Node) -> Element:
        def leaf(node: Node) -> Element:
            return self.field.convert(self._meaning(node))

        return Evaluator(self.field, {}, leaf, self.arithmetic)(tree)

    def constant(self, tree: Node) -> Element:
        if not (value := self.evaluate(tree)).is_constant():
            raise tree.place.error("this must be a constant")
        return value

    def adjoin(
        self, texts: Sequence[str], source: Element, *, is_algebraic: bool = False
    ) -> list[str]:
        """The names of new generators, which depend on what `source` depends on."""
        is_general = not source.is_constant() or not self.general.isdisjoint(source.names())
        names = list(texts)
        if source.is_constant():
            is_number = is_algebraic and not is_general and self._is_algebraic(source)
            if self._abbreviate and not is_number:
                names = [self._abbreviation(text) for text in reversed(texts)][::-1]
            self.field = self.field.extended(constants=names)
        else:
            self.field = self.field.extended(functions=names)
        self.general.update(names if is_general else ())
        return names

    def _is_algebraic(self, constant: Element) -> bool:
        return all(self.field.index(name) in self.field.relations for name in constant.names())

    def _abbreviation(self, text: str) -> str:
        name = next(w for k in itertools.count(1) if (w := f"w{k}") not in self.taken)
        self.taken.add(name)
        self.abbreviations[name] = text
        return name

    def impose(self, name: str, relation: Polynomial) -> Element:
        """The root of the relation, of which the generator is a multiple."""
        field, scale = self.field, univariate.impose(self.field, name, relation)
        if not scale.is_one() and name in self.abbreviations:
            self.abbreviations[name] = f"({self.print(field(scale))})*{self.abbreviations[name]}"
        elif not scale.is_one():
            self.print = replace(self.print, scales={**self.print.scales, name: scale})
        return field.generator(name) / field(scale)

    def derive(self, derivatives: Mapping[str, Element]) -> None:
        field = self.field
        moving = {n: field.convert(d) for n, d in derivatives.items() if n in field.functions}
        field.set_derivatives(moving)

    def define(self, name: str, minimal: Node, text: str) -> Element:
        """An algebraic constant with a name of its own. `require_field` checks its polynomial."""
        self.field = self.field.extended(constants=[name])
        value = self.evaluate(minimal)
        leading = value.numerator.monomial(0) if value else ()
        if not 0 < sum(leading) == leading[self.field.index(name)]:
            raise minimal.place.error(f"this is not a monic polynomial in {name}")
        self.general.update([] if self.general.isdisjoint(value.names()) else [name])
        self._unchecked.append((name, text))
        return self.impose(name, value.numerator / value.numerator.leading_coefficient())

    def require_field(self) -> None:
        """Refuse an algebraic constant whose polynomial factors over the constants before it."""
        field = self.field
        for name, text in self._unchecked:
            below = Field([], field.constants[field.constants.index(name) :])
            for index, relation in field.relations.items():
                if index > field.index(name):
                    below.impose(field.ring.name(index), relation.project_to_context(below.ring))
            if not univariate.is_irreducible(below(field.relations[field.index(name)]), name):
                raise InputError(
                    f"the minimal polynomial {text[:80]} of {name} is not irreducible; "
                    "give one of its factors"
                )
        self._unchecked = []

    def add_transcendental(self, what: str, node: Node) -> None:
        """Numbers of one sort are independent by a theorem. For two sorts none is known."""
        self._transcendental[what] = None
        if len(self._transcendental) > 1:
            first, second = self._transcendental
            raise node.place.error(
                f"{first} and {second} are not known to be algebraically independent, so there "
                "would be no zero test; put a name in the place of one number"
            )
