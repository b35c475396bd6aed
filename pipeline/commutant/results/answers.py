"""Each claim about a centralizer or a hierarchy, worded once."""

import itertools
from collections.abc import Iterable, Iterator

from commutant.formulas.names import unused
from commutant.formulas.text import negated
from commutant.records.centralizers import Answer, Centralizer, SpectralCurve
from commutant.records.display import Display, Edge, ShownAnswer
from commutant.records.integrable import Hierarchy
from commutant.results import decisions
from commutant.results.asked import definition, doubts, of_definitions
from commutant.writing.prose import (
    Coefficients,
    Math,
    Sentence,
    counted,
    joined,
    names,
    zeros,
)

Entry = tuple[Sentence, list[Sentence]]
"""A sentence, and those that belong under it."""

NOT_WHOLE = "This is not proved to be the whole centralizer."


def operator(answer: ShownAnswer) -> Sentence:
    return definition("L", answer.display.operators[0], answer.base_field.variable)


def shortest(answer: ShownAnswer) -> Centralizer:
    """The centralizer, with the shortest text of each element of its basis."""
    pairs = zip(answer.centralizer.basis, answer.display.operators[1:], strict=True)
    return answer.centralizer.replace(basis=tuple(g.replace(coefficients=c) for g, c in pairs))


def extent(centralizer: Centralizer) -> str:
    """What is known about the rest of the centralizer."""
    if centralizer.complete:
        return f"rank {centralizer.rank}, the whole centralizer"
    return f"rank {centralizer.rank}, searched up to order {centralizer.searched_to}"


def verdict(centralizer: Centralizer) -> Iterator[Sentence]:
    orders = ", ".join(map(str, centralizer.orders))
    if centralizer.level is not None:
        yield Sentence(f"Level {centralizer.level}, orders {orders}: {extent(centralizer)}.")
        yield from [] if centralizer.complete else [Sentence(NOT_WHOLE)]
    elif centralizer.complete:
        yield Sentence("The centralizer is C[L]: only the polynomials in L commute with L.")
    else:
        yield Sentence(
            f"Found nothing up to order {centralizer.searched_to} but polynomials in L. "
            "That does not prove the centralizer trivial."
        )
    if centralizer.proof:
        yield decisions.because(centralizer)
    yield from decisions.still_open(centralizer)
    if adjoined := centralizer.adjoined:
        inside = ", ".join(adjoined.in_typed_field) or "no G"
        yield Sentence(
            "The field has ",
            Math(adjoined.root),
            f" adjoined, for the leading coefficient. In the field that was typed: {inside}.",
        )


def undecided(centralizer: Centralizer, article: str = "The") -> Iterator[str]:
    if centralizer.undecided:
        which = ", ".join(centralizer.undecided)
        yield f"{article} search for a relation that gives {which} grew too large, and was stopped."


def in_short(answer: Answer) -> Iterator[Sentence]:
    """What a long text says once more at its end."""
    if answer.centralizer.level is not None:
        yield next(verdict(answer.centralizer))
    yield from doubts(answer.base_field.notes)


def of_answer(answer: ShownAnswer) -> Iterator[Sentence]:
    base_field = answer.base_field
    yield from of_definitions(base_field.definitions)
    if base_field.constants:
        yield Sentence("for general constants ", names(base_field.constants))
    first, *rest = verdict(answer.centralizer)
    yield from (first, *doubts(base_field.notes), *rest)
    yield from decisions.where_next(answer)


def said_in_programs(answer: ShownAnswer) -> Iterator[Sentence]:
    """The comments of a program, which is read away from the terminal's warnings."""
    yield from of_answer(answer)
    yield from map(Sentence, undecided(answer.centralizer))
    if curve := answer.centralizer.spectral_curve:
        yield from flat(of_spectrum(curve, answer.display), "; ")


def said_in_tex(answer: ShownAnswer) -> Iterator[Sentence]:
    """The same without the edges, which are set as mathematics."""
    found = answer.centralizer
    if found.spectral_curve:
        curve = found.spectral_curve.replace(band_edges=None, edge_eigenfunctions=None)
        answer = answer.replace(centralizer=found.replace(spectral_curve=curve))
    yield from said_in_programs(answer)


def flat(entries: Iterable[Entry], separator: str = ", ") -> Iterator[Sentence]:
    """Each sentence in one line with those that belong under it."""
    for sentence, under in entries:
        yield joined([sentence, joined(under, separator)], " ") if under else sentence


def of_basis(centralizer: Centralizer, variable: str, display: Display) -> Iterator[Entry]:
    """The basis, and what holds among its elements."""
    letter = _flag_letter(centralizer)
    for index, element in enumerate(centralizer.basis, start=1):
        flag = [Math(f"{letter}{j}", value) for j, value in element.flag.items()]
        under = [Sentence("flag of constants: ", joined(flag))] if flag else []
        yield definition(f"G{index}", element.coefficients, variable), under
    if centralizer.relations or not centralizer.spectral_curve:
        yield Sentence("Relations: ", zeros(centralizer.relations) or "None"), []
    yield from ((Sentence(sentence), []) for sentence in undecided(centralizer))
    yield from of_curve(centralizer, display)
    if factor := centralizer.right_factor:
        yield (
            Sentence(
                "Right factor over the spectral curve: ", Math(Coefficients(factor, variable))
            ),
            [],
        )
        if slope := slope_from_factor(centralizer):
            yield _slope(slope), []


def _flag_letter(centralizer: Centralizer) -> str:
    """The c of c1, c2, …, unless the operator has one of those names."""
    orders = {j for element in centralizer.basis for j in element.flag}
    letters = (letter * size for size in itertools.count(1) for letter in "ckb")
    return next(
        c for c in letters if all(unused(c + j, centralizer.operator) == c + j for j in orders)
    )


def slope_from_factor(centralizer: Centralizer) -> str | None:
    """ψ′/ψ at a positive genus, where the right factor is D − ψ′/ψ."""
    factor, curve = centralizer.right_factor or (), centralizer.spectral_curve
    return negated(factor[0]) if len(factor) == 2 and curve and curve.geometric_genus else None


def curve_equations(curve: SpectralCurve, display: Display) -> list[Math]:
    if curve.factored:
        return [Math("G1**2", curve.factored)]
    return [Math(*display.sides[generator]) for generator in curve.ideal]


def of_curve(centralizer: Centralizer, display: Display) -> Iterator[Entry]:
    if curve := centralizer.spectral_curve:
        heading = Sentence(f"Spectral curve, of arithmetic genus {curve.arithmetic_genus}:")
        yield heading, [Sentence(equation) for equation in curve_equations(curve, display)]
        if curve.ideal != (curve.plane,):
            yield Sentence("Its plane model: ", Math(*display.sides[curve.plane])), []
        yield from of_spectrum(curve, display)


def of_spectrum(curve: SpectralCurve, display: Display) -> Iterator[Entry]:
    if curve.geometric_genus is None:
        return
    points = []
    for point in curve.singular_points or ():
        where = zeros(point.equations)
        if point.L:
            where = joined([Math("L", point.L), zeros(point.equations[1:])])
        effect = f": {counted(point.count, 'point')}, lowering the genus by {point.delta}"
        points.append(Sentence(where, effect))
    rest = "Singular points:" if points else "The spectral curve is smooth."
    yield Sentence(f"Geometric genus {curve.geometric_genus}. {rest}"), points
    yield from _of_edges(curve, display)
    if curve.parametrization:
        values = [Sentence(Math(name, value)) for name, value in curve.parametrization.items()]
        yield Sentence("Parametrization, which gives the eigenvalues:"), values
    if curve.eigenfunction:
        yield (
            Sentence(
                "Eigenfunction: ",
                Math(unused("psi", [curve.eigenfunction, *curve.ideal]), curve.eigenfunction),
            ),
            [],
        )
    if curve.logarithmic_derivative:
        yield _slope(curve.logarithmic_derivative), []


def _of_edges(curve: SpectralCurve, display: Display) -> Iterator[Entry]:
    if curve.edges_are_real is False:
        yield Sentence("There are no band edges: some branch points of the curve are not real."), []
    if rows := edge_rows(curve, display):
        are_real = all(edge in display.edges for edge in curve.band_edges or ())
        lines = [Sentence(edge, ": ", psi) if psi else edge for edge, psi in rows]
        yield Sentence("Band edges:" if are_real else "Band edges, where they are real:"), lines


def edge_rows(curve: SpectralCurve, display: Display) -> list[tuple[Sentence, Math | None]]:
    """Each edge with its eigenfunction, in which L stands for an edge that has no radicals."""
    edges, rows = curve.band_edges or (), []
    name = unused("psi", [*curve.ideal, *(curve.edge_eigenfunctions or ())])
    for edge, psi in itertools.zip_longest(edges, curve.edge_eigenfunctions or ()):
        short = psi and (psi.replace(edge, "L") if edge.startswith("CRootOf") else psi)
        rows.append((_edge(edge, display.edges.get(edge)), Math(name, short) if short else None))
    return rows


def _edge(text: str, edge: Edge | None) -> Sentence:
    if text.startswith("Eq("):
        return Sentence("each root of ", Math(text[len("Eq(") : -len(", 0)")]))
    if edge is None or edge.is_rational:
        return Sentence(Math("L", text))
    decimal = f"{edge.decimal:.10g}"
    if edge.polynomial:
        return Sentence(Math("L", decimal, "≈"), ", a root of ", Math(edge.polynomial))
    return Sentence(Math("L", text), ", about ", Math(decimal))


def _slope(value: str) -> Sentence:
    return Sentence("Logarithmic derivative of the eigenfunction: ", Math(value))


def of_hierarchy(hierarchy: Hierarchy) -> str:
    return (
        f"L has order {hierarchy.n}, uj_k is the k-th derivative of uj, "
        f"and [P_{hierarchy.m}, L] is the sum of H_k*D^k."
    )
