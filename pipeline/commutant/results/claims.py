"""Each claim that a result makes, worded once. The reports only lay these sentences out."""

import re
from collections.abc import Iterable, Iterator, Sequence

from commutant.coefficients.definitions import Definitions
from commutant.formulas.text import negated
from commutant.results import decisions
from commutant.results.census import census, points_in_all
from commutant.results.families import MORE, Family, families
from commutant.results.records import (
    Answer,
    Centralizer,
    Component,
    Hierarchy,
    Run,
    SpectralCurve,
    Sweep,
    Texts,
    Verdict,
    Witness,
)
from commutant.writing.prose import (
    Code,
    Coefficients,
    Coordinates,
    Math,
    Sentence,
    counted,
    joined,
    names,
    zeros,
)

Entry = tuple[Sentence, list[Sentence]]
"""A sentence, and those that belong under it."""

MOST_LISTED = 100
"""With more components than this, only the report and the page list them."""
MOST_BASES = 1000
"""With more than this, only the report has their operators."""
MOST_GAPS = 6
MISSING = "the numerical solver may have missed points"
_NOT_WHOLE = "This is not proved to be the whole centralizer."


# What was asked


def definition(name: str, coefficients: Texts, variable: str) -> Sentence:
    return Sentence(Math(name, Coefficients(coefficients, variable)))


def of_definitions(definitions: Definitions) -> Iterator[Sentence]:
    if definitions.meanings:
        meanings = joined(Math(name, text) for name, text in definitions.meanings)
        yield Sentence("writing ", meanings, ", wherever that is finite")
    if definitions.extension:
        yield Sentence("where ", zeros([definitions.extension]))
    if definitions.invariants and definitions.invariants != ("g2", "g3"):
        g2, g3 = definitions.invariants
        yield Sentence("where wp has ", Math("g2", g2), " and ", Math("g3", g3))
    for _, polynomial in definitions.tower:
        yield Sentence("where ", zeros([polynomial]))


def of_reading(result: Run) -> Iterator[Sentence]:
    """What the names in the ansatz mean, and where the text as typed has no value."""
    yield from of_definitions(result.definitions)
    for equations in result.undefined:
        yield Sentence("undefined as typed where ", zeros(equations))


def doubts(notes: Texts) -> Iterator[Sentence]:
    """They stand beside the verdict, which holds only for the operator as it was read."""
    yield from (Sentence(f"Note: {note}") for note in notes)


def route(result: Run) -> str:
    return f"Method {result.method}, solver {result.solver}."


# A family


def findings(result: Run) -> Iterator[Sentence]:
    """The headline, a line for each special curve, and what the answer leaves out."""
    if result.error is not None:
        yield Sentence(f"Not finished: {without_paths(result.error)}")
        yield from _so_far(result)
    elif not result.is_finished:
        yield Sentence(" ".join(_stopped(result)))
    else:
        yield _headline(result)
        yield from _special_curves(result)
    yield from doubts(result.notes)
    for boundary in result.boundaries:
        yield from _boundary(boundary.where, boundary.within(result))
    yield from not_covered(result.not_covered, result.covered_by)


def without_paths(error: str) -> str:
    """A result is shown to others, who have no use for the folders of this machine."""
    return re.sub(
        r"(?<![^ ])(?:~?/|[A-Z]:\\)[^ ,;:]+", "a local file", error.partition("; its input")[0]
    )


def _so_far(result: Run) -> Iterator[Sentence]:
    if (partial := result.partial) is not None:
        found = in_brief(result.replace(complete=partial.solved), partial.components)
        done = sum(component.centralizer is not None for component in partial.components)
        if partial.solved:
            count = counted(len(partial.components), "component")
            yield Sentence(f"The variety is solved: {found}. Centralizers: {done} of its {count}.")
        else:
            so_far = (
                f"Found so far: {found}." if partial.components else "Nothing was found so far."
            )
            yield Sentence(
                f"The variety is not solved. {so_far} Others may be missing, or contain these."
            )
        yield Sentence("With the cache on, running the same command again resumes.")


def unfinished_components(result: Run) -> Iterator[Sentence]:
    components = (result.partial.components if result.partial else result.components) or ()
    yield from (of_component(component, result) for component in components[:MOST_LISTED])
    if rest := components[MOST_LISTED:]:
        yield Sentence(f"The JSON has the other {len(rest):,}.")


def _stopped(result: Run) -> Iterator[str]:
    yield f"Stopped after the stage {result.until}."
    if result.matrix:
        yield f"The matrix is {result.matrix.rows} × {result.matrix.columns}."
    if result.ideal:
        yield ideal_size(result.ideal.kind, result.ideal.generators)
    if result.components is not None:
        yield f"Found {in_brief(result, result.components)}."
        if not result.complete:
            yield f"INCOMPLETE: {MISSING}."


def ideal_size(kind: str, count: int) -> str:
    what = "non-zero minors" if kind == "minors" else "equations at the pole"
    return f"It gives {count:,} {what}."


def _in_general(result: Run) -> str:
    if result.constants and (result.invariants or result.extension):
        return " on a general curve"
    return " for general constants" * bool(set(result.constants) - {"pi"})


def _headline(result: Run) -> Sentence:
    rows = [family for family in families(result) if not family.conditions]
    found = "no operator" if result.complete else "no operator found"
    if rows:
        members = [component for family in rows for component in family.components]
        found = f"{census(members, result)} in {counted(len(rows), 'family')}"
    curve = " on a singular curve" if rows and rows[0].degenerate else _in_general(result)
    warning = "" if result.complete else f" INCOMPLETE: {MISSING}."
    return Sentence(f"Level {result.level}: {found}{curve}.{warning}")


def _special_curves(result: Run) -> Iterator[Sentence]:
    everything, curves = result.components or (), dict[Texts, list[Component]]()
    for component in everything:
        curves.setdefault(component.conditions, []).append(component)
    for conditions, own in curves.items():
        if not conditions:
            continue
        found = census(own, result)
        total = points_in_all(own[0], everything, result) if curves.keys() - {conditions} else 0
        if total is None:
            found += " only there, beside what more general constants give"
        elif total and counted(total, "point") != found:
            found = f"{counted(total, 'point')} in all, {found.split()[0]} of them only there"
        start = "On a singular curve, where " if own[0].degenerate else "Where "
        yield Sentence(start, zeros(conditions), f": {found}.")


def _boundary(where: Texts, result: Run) -> Iterator[Sentence]:
    """The ansatz there, and all its components, since the table has none of them."""
    components = result.components or ()
    place = Sentence("Where ", zeros(where), ", up to periods" * ("(" not in where[0]))
    operator = [definition("L", result.ansatz, result.variable), *of_reading(result)]
    yield Sentence(place, ", ", joined(operator, " "), f": {in_brief(result, components)}.")
    yield from (Sentence("There: ", of_component(c, result)) for c in components[:MOST_LISTED])
    yield from (Sentence("There: ", gap) for gap in not_covered(result.not_covered))


def in_brief(result: Run, components: Sequence[Component]) -> str:
    """What a sweep says of these components, in one cell."""
    general = [component for component in components if not component.conditions]
    found = census(general, result)
    if len(general) < len(components):
        found = f"{found or 'nothing'}{_in_general(result)}, "
        found += f"{'others' if general else 'some'} on special ones"
    return "at least " * (not result.complete) + (found or "nothing")


def not_covered(gaps: Sequence[Texts], commands: Sequence[Texts] = ()) -> Iterator[Sentence]:
    if len(gaps) > 1 and not any(commands):
        rest = len(gaps) - MOST_GAPS
        more = f", and {rest:,} more relations that the JSON lists" if rest > 0 else ""
        places = joined(map(zeros, gaps[:MOST_GAPS]), "; ")
        yield Sentence("Not covered, as the functions can be dependent: ", places, more, ".")
        return
    for index, equations in enumerate(gaps):
        gap = Sentence("Not covered: ", zeros(equations), ", where the functions can be dependent.")
        known = commands[index] if index < len(commands) else ()
        yield Sentence(gap, " For that, run ", joined(map(Code, known), " and ")) if known else gap


def cases(family: Family, result: Run) -> str:
    """How many points on one curve, or else how many curves or surfaces."""
    return census(family.components, result).removesuffix(" points").removesuffix(" point")


def of_families(rows: Sequence[Family]) -> Iterator[Sentence]:
    """What the table does not show about whole rows."""
    found: dict[Sentence, dict[str, None]] = {}
    for family in rows:
        for centralizer in family.centralizers:
            said = [Sentence(text[0].lower() + text[1:]) for text in _undecided(centralizer)]
            if not centralizer.complete:
                start = f"{extent(centralizer)}. {_NOT_WHOLE}"
                said.insert(0, joined([start, *decisions.still_open(centralizer)], " "))
            elif centralizer.rank > 1:
                said.insert(0, Sentence(f"{extent(centralizer)}."))
            for caveat in said:
                found.setdefault(caveat, {})[f"F{family.number}"] = None
    if rows:
        yield Sentence("A family here is a row: operators of the ansatz that have the same orders.")
    for caveat, labels in found.items():
        yield Sentence(f"In {', '.join(labels)}: ", caveat)
    if any(relation.endswith(MORE) for family in rows for relation in family.relations):
        yield Sentence(
            "A relation that ends in dots is long, or varies in its family. "
            "The report has it whole."
        )


# A component


def coordinates(component: Component, result: Run) -> Sentence:
    values = [component.point[name] for name in result.parameters]
    return Sentence(Math(Coordinates(values)) if values else "The operator itself")


def place(component: Component, result: Run) -> Sentence:
    values = [component.point[name] for name in result.parameters]
    if not values:
        return coordinates(component, result)
    return Sentence(Math(Coordinates(result.parameters), Coordinates(values)))


def remarks(component: Component, result: Run) -> Iterator[Sentence]:
    """What there is to say about a component beyond its coordinates."""
    point, field = component.point, component.field
    if free := component.free(result.parameters):
        yield Sentence("for general ", names(free))
    if tied := [name for name in result.constants if point[name] not in (name, "0")]:
        yield Sentence("with ", joined(Math(name, point[name]) for name in tied))
    if field:
        yield Sentence("where ", zeros([field.minimal_polynomial]))
        for values in component.numerical or ():
            irrational = [n for n in values if n not in point or field.generator in point[n]]
            yield joined(Math(name, values[name], "≈") for name in irrational)
    for equations in component.excluded:
        yield Sentence("except where ", zeros(e for e in equations if e not in component.equations))


def equations(component: Component) -> Iterator[Sentence]:
    """A point is shown by its coordinates alone."""
    if component.dimension:
        yield Sentence("Equations: ", zeros(component.equations) or "None")


def of_component(component: Component, result: Run) -> Sentence:
    parts = [place(component, result), *remarks(component, result)]
    if component.conditions:
        parts.insert(1, Sentence("if ", zeros(component.conditions)))
    if found := component.centralizer:
        parts.append(Sentence(f"orders {', '.join(map(str, found.orders))}: {extent(found)}"))
    return joined(parts, "; ")


# A centralizer


def extent(centralizer: Centralizer) -> str:
    """What is known about the rest of the centralizer."""
    if centralizer.complete:
        return f"rank {centralizer.rank}, the whole centralizer"
    return f"rank {centralizer.rank}, searched up to order {centralizer.searched_to}"


def verdict(centralizer: Centralizer) -> Iterator[Sentence]:
    orders = ", ".join(map(str, centralizer.orders))
    if centralizer.level is not None:
        yield Sentence(f"Level {centralizer.level}, orders {orders}: {extent(centralizer)}.")
        yield from [] if centralizer.complete else [Sentence(_NOT_WHOLE)]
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


def _undecided(centralizer: Centralizer) -> Iterator[str]:
    if centralizer.undecided:
        which = ", ".join(centralizer.undecided)
        yield f"The search for a relation that gives {which} grew too large, and was stopped."


def of_answer(answer: Answer) -> Iterator[Sentence]:
    base_field = answer.base_field
    yield from of_definitions(base_field.definitions)
    if base_field.constants:
        yield Sentence("for general constants ", names(base_field.constants))
    first, *rest = verdict(answer.centralizer)
    yield from (first, *doubts(base_field.notes), *rest)
    yield from decisions.where_next(answer)


def said_in_programs(answer: Answer) -> Iterator[Sentence]:
    """The comments of a program, which is read away from the terminal's warnings."""
    yield from of_answer(answer)
    yield from map(Sentence, _undecided(answer.centralizer))
    if curve := answer.centralizer.spectral_curve:
        yield from flat(of_spectrum(curve), "; ")


def flat(entries: Iterable[Entry], separator: str = ", ") -> Iterator[Sentence]:
    """Each sentence in one line with those that belong under it."""
    for sentence, under in entries:
        yield joined([sentence, joined(under, separator)], " ") if under else sentence


def of_basis(centralizer: Centralizer, variable: str) -> Iterator[Entry]:
    """The basis, and what holds among its elements."""
    for index, element in enumerate(centralizer.basis, start=1):
        flag = [Math(f"c{j}", value) for j, value in element.flag.items()]
        under = [Sentence("flag of constants: ", joined(flag))] if flag else []
        yield definition(f"G{index}", element.coefficients, variable), under
    if centralizer.relations or not centralizer.spectral_curve:
        yield Sentence("Relations: ", zeros(centralizer.relations) or "None"), []
    yield from ((Sentence(sentence), []) for sentence in _undecided(centralizer))
    yield from of_curve(centralizer)
    if factor := centralizer.right_factor:
        yield Sentence("Right factor over the curve: ", Math(Coefficients(factor, variable))), []
        curve = centralizer.spectral_curve
        if len(factor) == 2 and curve and curve.geometric_genus:
            yield _slope(negated(factor[0])), []


def of_curve(centralizer: Centralizer) -> Iterator[Entry]:
    if curve := centralizer.spectral_curve:
        heading = Sentence(f"Spectral curve, of arithmetic genus {curve.arithmetic_genus}:")
        if curve.factored:
            yield heading, [Sentence(Math("G1**2", curve.factored))]
        else:
            yield heading, [zeros([generator]) for generator in curve.ideal]
        if curve.ideal != (curve.plane,):
            yield Sentence("Plane curve: ", zeros([curve.plane])), []
        yield from of_spectrum(curve)


def of_spectrum(curve: SpectralCurve) -> Iterator[Entry]:
    if curve.geometric_genus is None:
        return
    points = []
    for point in curve.singular_points or ():
        where = zeros(point.equations)
        if point.L:
            where = joined([Math("L", point.L), zeros(point.equations[1:])])
        effect = f": {counted(point.count, 'point')}, lowering the genus by {point.delta}"
        points.append(Sentence(where, effect))
    rest = "Singular points:" if points else "The curve is smooth."
    yield Sentence(f"Geometric genus {curve.geometric_genus}. {rest}"), points
    if curve.parametrization:
        values = [Sentence(Math(name, value)) for name, value in curve.parametrization.items()]
        yield Sentence("Parametrization, which gives the eigenvalues:"), values
    if curve.eigenfunction:
        yield Sentence("Eigenfunction: ", Math("psi", curve.eigenfunction)), []
    if curve.logarithmic_derivative:
        yield _slope(curve.logarithmic_derivative), []


def _slope(value: str) -> Sentence:
    return Sentence("Logarithmic derivative of the eigenfunction: ", Math(value))


# The other commands


def of_hierarchy(hierarchy: Hierarchy) -> str:
    return (
        f"L has order {hierarchy.n}, uj_k is the k-th derivative of uj, "
        f"and [P_{hierarchy.m}, L] is the sum of H_k*D^k."
    )


def gaps_of_sweep(sweep: Sweep) -> Iterator[Sentence]:
    for case in sweep.cases:
        yield from (Sentence(f"{case.title}. ", gap) for gap in caveats(case))


def caveats(case: Verdict) -> Iterator[Sentence]:
    yield from doubts(case.notes)
    yield from not_covered(case.not_covered)


def of_witness(case: Verdict, witness: Witness) -> Iterator[Sentence]:
    if case.dimension:
        start = "n and M are coprime, but for general "
        yield Sentence(start, names(witness.free), " this has level M:")
    else:
        yield Sentence(
            "n and M are not coprime, but only finitely many operators have level M, such as:"
        )
    yield Sentence(Math(Coefficients(witness.operator, case.variable)))
    yield from of_definitions(witness.definitions)
    if witness.conditions:
        yield Sentence("where ", zeros(witness.conditions))
