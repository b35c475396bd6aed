"""Stored formulas in the user's own terms: sums as sums, and wp(c) in place of w1."""

import re
from collections.abc import Iterable
from dataclasses import replace

from commutant.coefficients.definitions import Definitions
from commutant.coefficients.field import DifferentialField
from commutant.formulas.names import exchange
from commutant.formulas.parser import parse_once
from commutant.results.records import Answer, BaseField, Centralizer, Run, Texts, Witness
from commutant.results.variable import exchanged
from commutant.writing.prose import Math, Sentence, joined, zeros
from commutant.writing.sums import shortest


def spelled(text: str, result: Run) -> str:
    """The formula with each abbreviation written out."""
    if not (meanings := result.abbreviations):
        return text

    def meaning(name: re.Match[str]) -> str:
        if name[0] not in meanings:
            return name[0]
        full = spelled(meanings[name[0]], result)
        return full if parse_once(full).kind == "call" else f"({full})"

    return re.sub(r"\w+", meaning, text)


def operator(coefficients: Texts, field: BaseField | Witness, variable: str) -> Texts:
    """The shortest text of each coefficient."""
    return _shortest(coefficients, exchanged(field, variable).definitions, variable)


def basis(answer: Answer) -> Centralizer:
    """The centralizer, with the shortest text of each element of its basis."""
    field, found = answer.base_field, answer.centralizer
    elements = (
        element.replace(coefficients=operator(element.coefficients, field, field.variable))
        for element in found.basis
    )
    return found.replace(basis=tuple(elements))


def ansatz(result: Run) -> Texts:
    problem = result.replace(components=None, partial=None, boundaries=())
    if short := result.abbreviations:
        # The field knows the relations among wp(c) and wp_prime(c), once they are written out.
        where = tuple(
            each.replace(minimal_polynomial=spelled(each.minimal_polynomial, result))
            for each in result.where
            if each.generator not in short
        )
        problem = problem.replace(where=where, abbreviations=None)
    definitions = exchanged(problem, result.variable).definitions
    if invariants := definitions.invariants:
        g2, g3 = (spelled(text, result) for text in invariants)
        definitions = replace(definitions, invariants=(g2, g3))
    coefficients = tuple(spelled(text, result) for text in result.ansatz)
    return _shortest(coefficients, definitions, result.variable)


def _shortest(coefficients: Texts, definitions: Definitions, variable: str) -> Texts:
    found = shortest(tuple(exchange(text, variable) for text in coefficients), definitions)
    return tuple(exchange(text, variable) for text in found)


def vanishing(equations: Iterable[str], result: Run) -> Sentence:
    return zeros(spelled(equation, result) for equation in equations)


def conditions(equations: Texts, result: Run, *, degenerate: bool) -> Sentence:
    """What some equations ask of the constants. ℘′ vanishes just at the half periods."""
    said, left = [], list(equations)
    for relation in () if degenerate else result.where:
        slope = relation.generator
        meaning = parse_once((result.abbreviations or {}).get(slope, "0"))
        if slope in left and meaning.is_call("prime"):
            shift = spelled(slope, result).removeprefix("wp_prime(")[:-1].partition(", ")[0]
            said.append(Sentence(Math(shift), " is a half period"))
            cubic = re.sub(rf"\b{slope}\b", "0", relation.minimal_polynomial)
            left = [e for e in left if e != slope and not _are_proportional(e, cubic)]
    return joined([*said, *[vanishing(left, result)] * bool(left)])


def _are_proportional(first: str, second: str) -> bool:
    trees = [parse_once(first), parse_once(second)]
    field = DifferentialField(trees, Definitions())
    return (field.element(trees[0]) / field.element(trees[1])).rational() is not None
