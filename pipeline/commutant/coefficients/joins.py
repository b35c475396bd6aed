"""The join of two differential fields, and the embedding of each into it.

A generator is named by its formula. So the join is the field of the formulas of both, and a
generator goes to the value that its formula has there: exp(x) to the square of exp(x/2).
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

from commutant.coefficients.field import DifferentialField, Symbols
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.formulas.definitions import Algebraic, Definitions, in_order
from commutant.formulas.functions import Kind
from commutant.formulas.parser import parse_once
from commutant.formulas.tree import Node
from commutant.progress import warn_of_reading

T = TypeVar("T")
JETS_AT_ONCE = 8
"""Derivatives of an undefined function are adjoined so many at a time, so that fields recur."""

Subfield = tuple[DifferentialField, frozenset[str]]
"""What some generators of a field generate."""


def field_of(element: Element) -> DifferentialField:
    assert isinstance(element.field, DifferentialField), "the element comes from a formula"
    return element.field


def together(
    elements: Sequence[Element], derivatives: int = 0, constants: tuple[str, ...] = ()
) -> Sequence[Element]:
    """The same elements in one field, which has so many `derivatives` of each, and the `constants`.

    Generators that the elements do not use are left behind, so they cannot clash.

    >>> trees = [parse_once("exp(x)"), parse_once("exp(x/2)")]
    >>> whole, half = together([DifferentialField([t], Definitions()).element(t) for t in trees])
    >>> whole == half**2
    True
    """
    fields = [field_of(element) for element in elements]
    is_shared = not constants and all(field is fields[0] for field in fields)
    if is_shared and not fields[0].tower.jets:
        return elements
    parts = tuple((field_of(element), frozenset(element.names())) for element in elements)
    used = [field.tower.jets[n] for field, names in parts for n in names & field.tower.jets.keys()]
    depth = max(used) + derivatives if used else 0
    if is_shared and depth <= max(fields[0].tower.jets.values()):
        return elements
    target = join(parts, (depth // JETS_AT_ONCE + 1) * JETS_AT_ONCE, constants)
    return [
        embed(element, names, target) for element, (_, names) in zip(elements, parts, strict=True)
    ]


@lru_cache(maxsize=256)
def join(parts: tuple[Subfield, ...], jets: int, constants: tuple[str, ...]) -> DifferentialField:
    """The least field that holds these. It is refused if it would have no zero test."""
    fields = [field for field, _ in parts]
    first, *others = dict.fromkeys(field.variable for field in fields)
    if others:
        raise InputError(f"one operator is in {first}, and the other in {others[0]}")
    trees: dict[Node, None] = {}
    for field, names in parts:
        trees |= dict.fromkeys(field.generating_formulas(names))
    definitions = shared_definitions(definitions_of(*part) for part in parts)
    symbols = tuple(shared_symbols(field.symbols for field in fields).items())
    return _field(tuple(trees), definitions, first, symbols, jets, constants)


@lru_cache(maxsize=256)
def _field(
    trees: tuple[Node, ...],
    definitions: Definitions,
    variable: str,
    symbols: tuple[tuple[str, Any], ...],
    jets: int,
    constants: tuple[str, ...],
) -> DifferentialField:
    """Equal joins are one object, whose elements then need no embedding."""
    field = DifferentialField(
        trees,
        definitions,
        variable=variable,
        symbols=dict(symbols),
        eigenvalues=constants,
        jets=jets,
    )
    field.require_zero_test()
    return field


def embed(element: Element, names: frozenset[str], target: DifferentialField) -> Element:
    """The image of an element, which uses only these generators, in a field that holds them."""
    if element.field is target:
        return element
    images = _images((field_of(element), names), target)
    top, bottom = (
        target.evaluate(part, images) if images else target(part)
        for part in (element.numerator, element.denominator)
    )
    if not bottom:
        raise InputError("this divides by zero where the algebraic constants have their values")
    return top if element.denominator.is_one() else top / bottom


@lru_cache(maxsize=1024)
def _images(source: Subfield, target: DifferentialField) -> dict[str, Element]:
    """The image of each generator. It is empty if each goes to its namesake."""
    (field, names), images = source, {}
    for name in names:
        images[name] = target.element(parse_once(name))
        if (scale := field.print.scales.get(name)) is not None:
            images[name] *= embed(field(scale), frozenset(field(scale).names()), target)
    is_plain = all(n in target.names and images[n] == target.names[n] for n in names)
    return {} if is_plain else images


def definitions_of(field: DifferentialField, names: Iterable[str]) -> Definitions:
    """The field's definitions, less those that concern none of these generators."""
    definitions, tower = field.definitions, field.tower
    if definitions.invariants is None:
        return definitions
    spelled_out = (tower.generators.keys() & names) - tower.abbreviations.keys()
    has_wp = any(tower.generators[name].involves(Kind.WEIERSTRASS) for name in spelled_out)
    return definitions if has_wp else replace(definitions, invariants=None)


def shared_definitions(several: Iterable[Definitions]) -> Definitions:
    """All that they define. They must agree on the curve, and on each algebraic constant."""
    every = list(several)
    tower: dict[str, list[str]] = {}
    for name, polynomial in (pair for each in every for pair in each.tower):
        tower.setdefault(name, []).append(polynomial)
    where: list[Algebraic] = [(name, _polynomial(texts)) for name, texts in tower.items()]
    return Definitions(
        _agreed(each.extension for each in every),
        _agreed(each.invariants for each in every),
        where=in_order(where),
        numbers=max(each.numbers for each in every),
    )


def _polynomial(texts: Sequence[str]) -> str:
    """The first of some spellings of one polynomial."""
    if len(set(texts)) > 1:
        trees = [parse_once(text) for text in texts]
        field = DifferentialField(trees, Definitions())
        _agreed(repr(field.element(tree)) for tree in trees)
    return texts[0]


def _agreed(values: Iterable[T | None]) -> T | None:
    if len(given := set(values) - {None}) > 1:
        raise InputError("the two operators have their coefficients in different fields")
    return next(iter(given), None)


def shared_symbols(several: Iterable[Symbols]) -> dict[str, Any]:
    """One SymPy object for each name. Of two, that with more assumptions stays, with a warning."""
    shared: dict[str, Any] = {}
    for name, symbol in (item for symbols in several for item in symbols.items()):
        if (known := shared.setdefault(name, symbol)) != symbol:
            warn_of_reading(f"two different symbols called {symbol} are read as one")
            shared[name] = max(
                known, symbol, key=lambda s: len(str(getattr(s, "assumptions0", "")))
            )
    return shared
