"""What was asked, in words: the operator, and what its names mean."""

from collections.abc import Iterable, Iterator

from commutant.formulas.definitions import INVARIANTS_BY_ROOTS, Definitions
from commutant.records.base import Texts
from commutant.records.display import ShownRun
from commutant.records.families import Run
from commutant.writing.prose import (
    Coefficients,
    Math,
    Note,
    Sentence,
    joined,
    names,
    zeros,
)


def definition(name: str, coefficients: Texts, variable: str) -> Sentence:
    return Sentence(Math(name, Coefficients(coefficients, variable)))


def ansatz(result: ShownRun) -> Sentence:
    return definition("L", result.display.operators[0], result.variable)


def vanishing(equations: Iterable[str], result: Run) -> Sentence:
    return zeros(map(result.spelled, equations))


def of_definitions(definitions: Definitions) -> Iterator[Sentence]:
    if definitions.extension:
        yield Sentence("where ", zeros([definitions.extension]))
    if definitions.invariants and definitions.invariants != ("g2", "g3"):
        g2, g3 = definitions.invariants
        yield Sentence("where wp has ", Math("g2", g2), " and ", Math("g3", g3))
    if definitions.invariants == INVARIANTS_BY_ROOTS:
        values = joined([Math("e1"), Math("e2"), Math("-e1 - e2")])
        periods = names(f"omega_{i}" for i in (1, 2, 3))
        yield Sentence("and is ", values, " at the half periods ", periods)
    for _, polynomial in definitions.tower:
        yield Sentence("where ", zeros([polynomial]))


def of_invariants(result: Run) -> Iterator[Sentence]:
    if result.invariants:
        x = result.variable
        yield Sentence("with ", Math(f"wp_prime({x})**2", f"4*wp({x})**3 - g2*wp({x}) - g3"))


def of_reading(result: Run) -> Iterator[Sentence]:
    """What the names in the ansatz mean, and where the text as typed has no value."""
    yield from of_definitions(result.definitions.spelled_out())
    if poles := [each.text for each in result.definitions.abbreviated.values() if each.has_poles]:
        values = names(map(result.spelled, poles))
        yield Sentence("wherever ", values, " is finite" if len(poles) == 1 else " are finite")
    for equations in result.undefined:
        yield Sentence("undefined as typed where ", vanishing(equations, result))


def of_abbreviations(result: Run) -> Iterator[Sentence]:
    """The names in which the matrix, the equations and the bases are written."""
    if short := result.abbreviations:
        yield Sentence("writing ", joined(Math(name, text) for name, text in short.items()))
        relations = (each.minimal_polynomial for each in result.where if each.generator in short)
        yield from (Sentence("where ", zeros([relation])) for relation in relations)


def doubts(notes: Texts) -> Iterator[Sentence]:
    """They stand beside the verdict, which holds only for the operator as it was read."""
    yield from (Note(note) for note in notes)


def route(result: Run) -> str:
    return f"Method {result.method}, solver {result.solver}."
