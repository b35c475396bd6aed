"""How many points, curves and surfaces there are, in words."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from commutant.formulas.functions import Kind
from commutant.records.display import ShownRun
from commutant.records.families import Component, Run
from commutant.records.sweeps import SHAPES, Census
from commutant.writing.prose import counted

IN_GENERAL = " for general constants"


def counts(components: Iterable[Component], result: ShownRun) -> Counter[int]:
    """By their dimensions. A component of a positive dimension counts once."""
    found = Counter[int]()
    for component in components:
        found[component.dimension] += 1 if component.dimension else result.points_of(component)
    return found


def in_words(found: Mapping[int, int], *, names_points: bool = True) -> str:
    """
    >>> in_words({0: 3, 1: 1})
    '1 curve and 3 points'
    """

    def part(dimension: int) -> str:
        shape = SHAPES[dimension] if dimension < len(SHAPES) else f"{dimension}-fold"
        return counted(found[dimension], shape) if dimension or names_points else f"{found[0]:,}"

    return " and ".join(map(part, sorted(found, reverse=True)))


def census(components: Iterable[Component], result: ShownRun) -> str:
    return in_words(counts(components, result))


def has_constants(result: Run) -> bool:
    """Any but numbers such as π and exp(1)."""
    numbers = {"pi", "I"}
    for name, generator in result.definitions.abbreviated.items():
        is_on_general_curve = generator.kind is Kind.WEIERSTRASS and not generator.arguments[1:]
        numbers |= {name} if generator.names() <= numbers and not is_on_general_curve else set()
    return not numbers.issuperset(result.constants)


def in_general(components: Sequence[Component], result: Run) -> Census:
    found = Counter[int]()
    for component in (general := [c for c in components if not c.conditions]):
        found[component.dimension] += 1 if component.dimension else component.degree
    return Census(found, has_constants(result), len(general) < len(components), result.complete)


def in_brief(found: Census, general: str = IN_GENERAL, special: str = "for special ones") -> str:
    """What is said of a case in one cell."""
    text = in_words(found.counts) or "nothing"
    if found.has_special:
        text += f"{general * found.has_constants}, {'others' if found.counts else 'some'} {special}"
    return "at least " * (not found.complete) + text


def in_json(components: Sequence[Component], result: Run) -> str:
    """The same in the words of format 1, which `Verdict.census` reads."""
    general = " on a general curve" if result.invariants or result.extension else IN_GENERAL
    return in_brief(in_general(components, result), general, "on special ones")
