"""A field that grows by one generator at a time. Each kind of function adds its own."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from commutant import limits
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.printing import Printer
from commutant.formulas.functions import Kind
from commutant.formulas.generators import Generator
from commutant.polynomials.rings import Polynomial

Refuse = Callable[[str], InputError]
"""Makes the error for a reason. It knows where the user asked for the thing refused."""


class Call(NamedTuple):
    """A function at k·x + c. The `invariants` fix its curve: g₂ and g₃ of ℘, or m = k² of sn."""

    function: str
    argument: Element
    invariants: tuple[Element, ...]
    refuse: Refuse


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
        self, constants: Sequence[str], general: Iterable[str], *, typed: bool, abbreviate: bool
    ) -> None:
        self.field = Field(["x"], constants)
        self.field.set_derivatives({"x": self.field.one})
        self.typed, self._abbreviate = typed, abbreviate
        self.largest_multiple = limits.EXPONENT if typed else limits.PRINTED_EXPONENT
        self.print = Printer()
        self.general = set(general)
        """The generators that are no numbers."""
        self.taken = set(constants)
        self.generators: dict[str, Generator] = {}
        """Those that are functions of something, by their names."""
        self.frequencies: list[Frequency] = []
        self.degenerate: list[Element] = []
        """Constants at whose zeros the generators obey more relations."""
        self.obstacles: list[InputError] = []
        """Why those zeros could not all be listed."""
        self._unchecked: list[tuple[str, str]] = []
        self.transcendental: dict[str, None] = {}
        """The sorts of transcendental numbers among the generators."""
        self.has_e = False
        """Whether an argument has a number as a term, so that Euler's number stands in it."""
        self.jets: dict[str, int] = {}
        """The order of each generator that is a derivative of an undefined function."""
        self._abbreviated: list[str] = []

    @property
    def abbreviations(self) -> dict[str, str]:
        return {name: self.generators[name].text for name in self._abbreviated}

    def adjoin(self, generators: Sequence[Generator], source: Element) -> list[str]:
        """The names of new generators, which depend on what `source` depends on."""
        is_general = not source.is_constant() or not self.general.isdisjoint(source.names())
        names = [generator.text for generator in generators]
        if source.is_constant():
            is_root = generators[0].kind is Kind.ROOT
            is_number = is_root and not is_general and self._is_algebraic(source)
            if self._abbreviate and not is_number:
                names = [self._abbreviation() for _ in generators][::-1]
            self.field = self.field.extended(constants=names)
        else:
            self.field = self.field.extended(functions=names)
        self.general.update(names if is_general else ())
        self.generators.update(zip(names, generators, strict=True))
        if generators[0].kind is Kind.ROOT and not source.is_constant():
            self.print = replace(self.print, roots=(*names, *self.print.roots))
        return names

    def _is_algebraic(self, constant: Element) -> bool:
        return all(self.field.index(name) in self.field.relations for name in constant.names())

    def _abbreviation(self) -> str:
        name = next(w for k in itertools.count(1) if (w := f"w{k}") not in self.taken)
        self.taken.add(name)
        self._abbreviated.append(name)
        return name

    def impose(self, name: str, relation: Polynomial) -> Element:
        """The root of the relation, of which the generator is a multiple."""
        field, scale = self.field, univariate.impose(self.field, name, relation)
        if not scale.is_one() and name in self._abbreviated:
            self.generators[name] = self.generators[name]._replace(scale=self.print(field(scale)))
        elif not scale.is_one():
            self.print = replace(self.print, scales={**self.print.scales, name: scale})
        return field.generator(name) / field(scale)

    def derive(self, derivatives: Mapping[str, Element]) -> None:
        field = self.field
        moving = {n: field.convert(d) for n, d in derivatives.items() if n in field.functions}
        field.set_derivatives(moving)

    def define(self, name: str, minimal: Element, text: str, refuse: Refuse) -> Element:
        """Make the first constant algebraic. `require_field` checks that this is irreducible."""
        leading = minimal.numerator.monomial(0) if minimal else ()
        if not 0 < sum(leading) == leading[self.field.index(name)]:
            raise refuse(f"this is not a monic polynomial in {name}")
        self.general.update([] if self.general.isdisjoint(minimal.names()) else [name])
        self._unchecked.append((name, text))
        return self.impose(name, minimal.numerator / minimal.numerator.leading_coefficient())

    def adjoin_undefined(self, function: Generator, depth: int) -> None:
        """A function u(x) with `depth` derivatives, all independent. The last has no derivative."""
        derivatives = [function._replace(order=k) for k in reversed(range(depth + 1))]
        jets = self.adjoin(derivatives, self.field.generator("x"))[::-1]
        self.derive({jets[k]: self.field.generator(jets[k + 1]) for k in range(depth)})
        self.jets |= {jet: k for k, jet in enumerate(jets)}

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

    def add_transcendental(self, what: str, refuse: Refuse) -> None:
        """Numbers of one sort are independent by a theorem. For two sorts none is known."""
        self.transcendental[what] = None
        if len(self.transcendental) > 1:
            first, second = self.transcendental
            raise refuse(
                f"{first} and {second} are not known to be algebraically independent, so there "
                "would be no zero test; put a name in the place of one number"
            )
