"""How many components there are of each dimension, without their equations.

Those can be vast, where a piece in the shifts of its patterns is short. See "Counting components"
in docs/mathematics.md.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from commutant import progress
from commutant.coefficients.ansatz import Ansatz
from commutant.formulas.text import equation_texts
from commutant.local import exponents
from commutant.local.exponents import Exponents
from commutant.polynomials.ideals import Stratum, codimension
from commutant.polynomials.rings import Polynomial, moved, substitute
from commutant.records.families import Component
from commutant.varieties.adjoints import adjoint_parameters, reflected
from commutant.varieties.charts import coordinates_at_pole
from commutant.varieties.components import describe
from commutant.varieties.decomposition import canonical, image, maximal
from commutant.varieties.families import Pole


class Piece(NamedTuple):
    """A stratum in the chart of some patterns at the pole. Its image is irreducible."""

    choice: tuple[Exponents, ...]
    stratum: Stratum


def outlines(
    ansatz: Ansatz, pole: Pole, pieces: Sequence[Piece], needs_largest: bool
) -> list[Component]:
    """The components that the pieces and their adjoints give, but for the degenerate ones.

    Each has only its dimension and its conditions, and a point for general constants its degree.
    With `needs_largest`, those of the highest positive dimension have a general point too.
    """
    kept = [piece for piece in pieces if not piece.stratum.lies_in([ansatz.discriminant])]
    images = [_Image(ansatz, pole, piece, flip) for piece in kept for flip in (False, True)]
    largest: list[_Image] = []
    for count, new in enumerate(sorted(images, key=lambda each: -each.dimension)):
        progress.report(f"{count} of {len(images)} pieces compared")
        if not any(new.lies_in(old) for old in largest):
            largest.append(new)
    found = [each.outline() for each in largest]
    if not needs_largest or not (top := max((c.dimension for c in found), default=0)):
        return found
    shown = maximal(
        each.whole() for each, c in zip(largest, found, strict=True) if c.dimension == top
    )
    return [*(describe(s, [], ansatz) for s in shown), *(c for c in found if c.dimension < top)]


def outline(dimension: int, conditions: tuple[str, ...] = ()) -> Component:
    return Component(dimension, 1, (), conditions, False, (), {}, None)


class _Image:
    """That of a piece, or its reflection in the adjoint, by functions on the piece."""

    def __init__(self, ansatz: Ansatz, pole: Pole, piece: Piece, is_reflected: bool) -> None:
        self._ansatz, self._pole, self._is_reflected = ansatz, pole, is_reflected
        self._choice, self._stratum = choice, stratum = piece
        self._patterns = exponents.of_adjoint(choice) if is_reflected else choice
        self._involution = adjoint_parameters(ansatz) or {}  # A built-in family has one.
        self._places = [ansatz.ring.variable_to_index(name) for name, _ in pole]
        self._shifts = self._places[: len(choice) - 1]
        unused = len(pole) - len(self._shifts) if choice[1:] else 0
        bound = len(stratum.values) + codimension(stratum.basis)
        self.dimension = ansatz.ring.nvars() - unused - bound
        self._matches: dict[tuple[tuple[Exponents, ...], bool], list[list[Polynomial]]] = {}

    @cached_property
    def _coordinates(self) -> dict[bool, dict[int, Polynomial]]:
        """Those of the piece's own image, and those of its reflection."""
        ring, reduce = self._ansatz.ring, self._stratum.reduce
        own = dict(enumerate(ring.gens())) | coordinates_at_pole(self._choice, self._pole, ring)
        own = {index: reduce(value) for index, value in own.items()}
        mirror = {index: substitute(value, own) for index, value in self._involution.items()}
        return {False: own, True: own | mirror}

    def lies_in(self, other: "_Image") -> bool:
        """Then its exponents fall into the other's patterns, at shifts that obey its equations."""
        flip = self._is_reflected != other._is_reflected
        if len(self._choice) == len(other._choice) == 1 and self._patterns != other._patterns:
            return False
        if (key := (other._choice, flip)) not in self._matches:
            self._matches[key] = list(_shifts(self._roots(flip), other._choice, len(other._choice)))
        for shifts in self._matches[key]:
            values = self._coordinates[flip] | dict(zip(other._shifts, shifts, strict=False))
            if self._stratum.lies_in(substitute(e, values) for e in other._equations):
                return True
        return False

    @cached_property
    def _equations(self) -> list[Polynomial]:
        return sorted(self._stratum.equations(), key=len)

    def _roots(self, flip: bool) -> list[Polynomial]:
        places, last = dict(enumerate(self._shifts)), self._ansatz.operator.order - 1
        roots = (moved(r, self._ansatz.ring, places) for r in exponents.shifted_roots(self._choice))
        return [self._stratum.reduce(last - root if flip else root) for root in roots]

    def outline(self) -> Component:
        ansatz, point = self._ansatz, self._coordinates[self._is_reflected]
        constants = {i: value for i, value in point.items() if i >= len(ansatz.parameters)}
        conditions = self._image(constants).basis
        if (dimension := self.dimension - len(constants) + codimension(conditions)) or conditions:
            return outline(dimension, tuple(equation_texts(conditions)))
        return describe(self.whole(), [], ansatz)

    def whole(self) -> Stratum:
        if not self._choice[1:]:
            involution = self._involution
            return (
                reflected(self._stratum, involution)
                if self._is_reflected
                else canonical(self._stratum)
            )
        return self._image(self._coordinates[self._is_reflected])

    def _image(self, coordinates: Mapping[int, Polynomial]) -> Stratum:
        return canonical(image(coordinates, self._stratum.basis, self._ansatz.ring))


def _shifts(
    roots: list[Polynomial], choice: Sequence[Exponents], g: int
) -> Iterator[list[Polynomial]]:
    """Each way to make up the roots from these patterns, stretched by g and shifted."""
    if not choice:
        yield []
        return
    pattern, *others = choice
    for k, lowest in enumerate(roots):
        rest, shift = list(roots), lowest - g * pattern[0]
        for root in (shift + g * exponent for exponent in pattern):
            if root not in rest:
                break
            rest.remove(root)
        else:
            if lowest not in roots[:k]:
                yield from ([shift - fmpq(g - 1, 2), *later] for later in _shifts(rest, others, g))
