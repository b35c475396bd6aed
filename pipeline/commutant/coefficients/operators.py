"""An operator in canonical text: its form in a cache key, in a file and between processes."""

import dataclasses
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import definitions_of, field_of
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import ELEMENTARY
from commutant.formulas.parser import names_pi, parse_once, with_coefficients
from commutant.formulas.text import root_text
from commutant.formulas.tree import Node
from commutant.operators.normal_form import missing_root
from commutant.operators.ring import Operator


@dataclass(frozen=True)
class Root:
    """What gives the leading coefficient its n-th root: `finer` arguments, or else a `radical`."""

    finer: int = 1
    radical: str | None = None
    degree: int = 1
    """Of the root over the field that was typed."""


@dataclass(frozen=True)
class OperatorText:
    """Coefficients, order 0 first, and what the names in them mean."""

    coefficients: tuple[str, ...]
    definitions: Definitions
    undefined: tuple[tuple[str, ...], ...] = dataclasses.field(default=(), repr=False)
    """Where an ansatz, as it was typed, divides by zero although its coefficients do not."""

    @classmethod
    def of(cls, operator: Operator) -> "OperatorText":
        field = field_of(operator.symbol)
        texts = tuple(field.texts(operator))
        definitions = definitions_of(field, operator.symbol.names())
        if definitions.numbers and (names_pi(texts) or "pi" not in operator.symbol.names()):
            definitions = replace(definitions, numbers=())
        return cls(texts, definitions)

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def tree(self) -> Node:
        return with_coefficients([parse_once(text) for text in self.coefficients])

    def read(
        self, *, ansatz: bool = False, root: bool = True
    ) -> tuple[Operator, DifferentialField]:
        """With `root`, the field holds the root of the leading coefficient."""
        return _read(self, self.root() if root else Root(), ansatz)

    def field(
        self,
        others: Iterable[str] = (),
        eigenvalues: Sequence[str] = (),
        *,
        root: Root,
        ansatz: bool = False,
    ) -> DifferentialField:
        """A field for the operator and some other formulas."""
        texts = [*self.coefficients, *(e for place in self.undefined for e in place), *others]
        trees = map(parse_once, dict.fromkeys([*texts, *filter(None, [root.radical])]))
        return DifferentialField(
            trees, self.definitions, ansatz=ansatz, eigenvalues=eigenvalues, finer=root.finer
        )

    def constants(self) -> tuple[str, ...]:
        """The names that are general constants."""
        return tuple(self.read(root=False)[1].general)

    def root(self) -> Root:
        if self.order < 2 or not parse_once(self.coefficients[-1]).has("x"):
            return Root()
        return _root(self)


def missing_roots(operator: Operator) -> list[str]:
    """The formula, if any, that its field lacks for the root of its leading coefficient."""
    radicand, order = missing_root(operator.leading_coefficient, operator.order)
    return [root_text(field_of(radicand).print(radicand), order)] * (order > 1)


def read_all(
    texts: Sequence[OperatorText],
    jets: int,
    eigenvalues: Sequence[str] = (),
    others: Iterable[Node] = (),
) -> tuple[list[Operator], DifferentialField]:
    """Operators with the same definitions in one field, where undefined functions have `jets`."""
    trees = [[parse_once(c) for c in text.coefficients] for text in texts]
    every = [*itertools.chain(*trees), *others]
    field = DifferentialField(every, texts[0].definitions, eigenvalues=eigenvalues, jets=jets)
    field.require_zero_test()
    return list(map(field.operator, trees)), field


@lru_cache(maxsize=4)
def _read(text: OperatorText, root: Root, ansatz: bool) -> tuple[Operator, DifferentialField]:
    """The checks, the stage and the display of one operator all share its field."""
    field = text.field(root=root, ansatz=ansatz)
    return field.operator([parse_once(c) for c in text.coefficients]), field


@lru_cache(maxsize=16)
def _root(text: OperatorText) -> Root:
    """exp(2x) is the square of exp(x), and 1 + cos(x) is twice that of cos(x/2)."""
    n, leading = text.order, parse_once(text.coefficients[-1])
    is_elementary = any(node.value in ELEMENTARY for node in leading.walk())
    choices: list[Root] = []
    for finer in (d for d in range(1, n + 1 if is_elementary else 2) if n % d == 0):
        operator, field = _read(text, Root(finer), False)
        radicand, order = missing_root(operator.leading_coefficient, n)
        degree = order if finer == 1 else choices[0].degree
        radical = root_text(field.print(radicand), order) if order > 1 else None
        choices.append(Root(finer, radical, degree))
        if radical is None:
            return choices[-1]
    return choices[0]
