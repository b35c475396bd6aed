"""Each claim that a result makes, worded once. The reports only lay these sentences out."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from commutant.coefficients.adjunction import INVARIANTS_BY_ROOTS
from commutant.coefficients.definitions import Definitions
from commutant.formulas.text import negated
from commutant.results import decisions, terms
from commutant.results.bands import edge_value, numbered_root
from commutant.results.census import census, points_in_all
from commutant.results.families import MORE, Family, families
from commutant.results.records import (
    Answer,
    Boundary,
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
from commutant.writing.factors import factored_equation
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
COLUMNS = ("Type", "Count", "Orders", "Relations")
VERDICTS = {
    "holds": "finite and coprime, or infinite and not coprime",
    "fails": "a witness contradicts the conjecture",
    "empty": "no operator has this level",
    "unfinished": "no verdict, as the computation is not complete",
}
_IN_GENERAL = " for general constants"
MISSING = "the numerical solver may have missed points"
_NOT_WHOLE = "This is not proved to be the whole centralizer."


# What was asked


def definition(name: str, coefficients: Texts, variable: str) -> Sentence:
    return Sentence(Math(name, Coefficients(coefficients, variable)))


def operator(answer: Answer) -> Sentence:
    field = answer.base_field
    coefficients = terms.operator(answer.centralizer.operator, field, field.variable)
    return definition("L", coefficients, field.variable)


def ansatz(result: Run) -> Sentence:
    return definition("L", terms.ansatz(result), result.variable)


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
    short = result.abbreviations or {}
    own = result.replace(where=tuple(each for each in result.where if each.generator not in short))
    for sentence in of_definitions(own.definitions):
        yield sentence.mapped(lambda text: terms.spelled(text, result))
    if poles := [text for text in short.values() if re.search(r"\b(wp|sn)\(", text)]:
        values = names(terms.spelled(text, result) for text in poles)
        yield Sentence("wherever ", values, " is finite" if len(poles) == 1 else " are finite")
    for equations in result.undefined:
        yield Sentence("undefined as typed where ", terms.vanishing(equations, result))


def of_abbreviations(result: Run) -> Iterator[Sentence]:
    """The names in which the matrix, the equations and the bases are written."""
    if short := result.abbreviations:
        yield Sentence("writing ", joined(Math(name, text) for name, text in short.items()))
        relations = (each.minimal_polynomial for each in result.where if each.generator in short)
        yield from (Sentence("where ", zeros([relation])) for relation in relations)


def doubts(notes: Texts) -> Iterator[Sentence]:
    """They stand beside the verdict, which holds only for the operator as it was read."""
    yield from (Sentence(f"Note: {note}") for note in notes)


def route(result: Run) -> str:
    return f"Method {result.method}, solver {result.solver}."


# A family


def findings(result: Run) -> Iterator[Sentence]:
    yield from headline(result)
    yield from elsewhere(result)


def headline(result: Run) -> Iterator[Sentence]:
    """The verdict for general constants, and the doubts about it."""
    if result.error is not None:
        yield Sentence(f"Not finished: {without_paths(result.error)}")
        yield from _so_far(result)
    elif not result.is_finished:
        yield Sentence(" ".join(_stopped(result)))
    else:
        yield _count(result)
    yield from doubts(result.notes)


def elsewhere(result: Run) -> Iterator[Sentence]:
    """A line for each set of special constants, and what the answer leaves out."""
    if result.is_finished:
        yield from _special_constants(result)
    for boundary in result.boundaries:
        yield from _boundary(boundary, result)
    yield from _gaps(result)


def _gaps(result: Run) -> Iterator[Sentence]:
    for gap in not_covered(result.not_covered, result.covered_by):
        yield gap.mapped(lambda text: terms.spelled(text, result))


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
    return _IN_GENERAL * bool(set(result.constants) - {"pi"})


def _count(result: Run) -> Sentence:
    rows = [family for family in families(result) if not family.conditions]
    found = "no operator" if result.complete else "no operator found"
    if rows:
        members = [component for family in rows for component in family.components]
        found = f"{census(members, result)} of {counted(len(rows), 'type')}"
    scope = ", with degenerate functions" if rows and rows[0].degenerate else _in_general(result)
    warning = "" if result.complete else f" INCOMPLETE: {MISSING}."
    return Sentence(f"Level {result.level}: {found}{scope}.{warning}")


def where(component: Component, result: Run) -> Sentence:
    """The special constants that it needs, if any."""
    if not component.conditions:
        return Sentence()
    conditions = terms.conditions(component.conditions, result, degenerate=component.degenerate)
    return Sentence("Where ", conditions, " (degenerate)" * component.degenerate)


def by_constants(rows: Sequence[Family], result: Run) -> list[tuple[Sentence, list[Family]]]:
    """The rows of the table under their headings. Those for general constants have none."""
    groups = (list(group) for _, group in itertools.groupby(rows, lambda row: row.conditions))
    return [(where(group[0].components[0], result), group) for group in groups]


def _special_constants(result: Run) -> Iterator[Sentence]:
    everything, places = result.components or (), dict[Texts, list[Component]]()
    for component in everything:
        places.setdefault(component.conditions, []).append(component)
    for conditions, own in places.items():
        if not conditions:
            continue
        found = census(own, result)
        total = points_in_all(own[0], everything, result) if places.keys() - {conditions} else 0
        if total is None:
            found += " only there, beside what more general constants give"
        elif total and counted(total, "point") != found:
            found = f"{counted(total, 'point')} in all, {found.split()[0]} of them only there"
        yield Sentence(where(own[0], result), f": {found}", _single_point(own, result), ".")


def _single_point(components: Sequence[Component], result: Run) -> Sentence:
    """Its coordinates, if they need no remark and are short."""
    first, *others = components
    point = coordinates(first, result)
    is_plain = result.parameters and not (others or any(remarks(first, result)))
    return Sentence(": ", point) if is_plain and len(str(point)) < 20 else Sentence()


def _boundary(boundary: Boundary, outer: Run) -> Iterator[Sentence]:
    """The ansatz there, and all its components, since the table has none of them."""
    (first, *others), result = boundary.where, boundary.within(outer)
    components, equations = boundary.components, zeros([terms.spelled(first, outer), *others])
    place = Sentence("Where ", equations, ", up to periods" * ("(" not in first))
    family = joined([ansatz(result), *of_reading(result)], " ")
    yield Sentence(place, ", ", family, f": {in_brief(result, components)}.")
    yield from (Sentence("There: ", of_component(c, result)) for c in components[:MOST_LISTED])
    yield from (Sentence("There: ", gap) for gap in _gaps(result))


def in_brief(result: Run, components: Sequence[Component]) -> str:
    """What is said of these components in one cell."""
    general = [component for component in components if not component.conditions]
    found = census(general, result)
    if len(general) < len(components):
        found = f"{found or 'nothing'}{_in_general(result)}, "
        found += f"{'others' if general else 'some'} for special ones"
    return "at least " * (not result.complete) + (found or "nothing")


def as_stored(brief: str, result: Run) -> str:
    """The words of the JSON key `found`, which stay as they were released."""
    if result.invariants or result.extension:
        brief = brief.replace(_IN_GENERAL, " on a general curve")
    return brief.replace("for special", "on special")


def found(case: Verdict) -> str:
    return case.found.replace(" on a general curve", _IN_GENERAL).replace(
        "on special", "for special"
    )


def in_summary(result: Run) -> str:
    """One case among several."""
    if result.components is None:
        return "not finished" if result.error else f"stopped after {result.until}"
    parts = [in_brief(result, result.components)]
    parts += ["see also its boundaries"] * bool(result.boundaries)
    parts += ["some constants are not covered"] * bool(result.not_covered)
    parts += ["see its note"] * bool(result.notes)
    return "; ".join(parts)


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
    """How many points for one choice of constants, or else how many curves or surfaces."""
    return census(family.components, result).removesuffix(" points").removesuffix(" point")


def relations(family: Family, result: Run) -> list[str]:
    return [terms.spelled(relation, result) for relation in family.relations]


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
    for caveat, labels in found.items():
        yield Sentence(f"In {', '.join(labels)}: ", caveat)
    if any(relation.endswith(MORE) for family in rows for relation in family.relations):
        yield Sentence("A relation that ends in dots is long, or varies within its type.")


# A component


def coordinates(component: Component, result: Run) -> Sentence:
    values = [terms.spelled(component.point[name], result) for name in result.parameters]
    return Sentence(Math(Coordinates(values)) if values else "The operator itself")


def place(component: Component, result: Run) -> Sentence:
    values = [terms.spelled(component.point[name], result) for name in result.parameters]
    if not values:
        return coordinates(component, result)
    return Sentence(Math(Coordinates(result.parameters), Coordinates(values)))


def remarks(component: Component, result: Run, *, decimals: bool = True) -> Iterator[Sentence]:
    """What there is to say about a component beyond its coordinates."""
    for remark in _remarks(component, result, decimals):
        yield remark.mapped(lambda text: terms.spelled(text, result))


def _remarks(component: Component, result: Run, decimals: bool) -> Iterator[Sentence]:
    point, field, short = component.point, component.field, result.abbreviations or {}
    if free := component.free(result.parameters):
        yield Sentence("for general ", names(free))
    tied = [name for name in result.constants if point[name] not in (name, "0")]
    if short:  # A tie among the constants alone follows from the conditions, and from ℘'s equation.
        unknowns = {*result.parameters, *([field.generator] if field else [])}
        tied = [name for name in tied if unknowns.intersection(re.findall(r"\w+", point[name]))]
    if tied:
        yield Sentence("with ", joined(Math(name, point[name]) for name in tied))
    if field:
        yield Sentence("where ", zeros([field.minimal_polynomial]))
        for values in (component.numerical or ()) if decimals else ():
            irrational = [n for n in values if n not in point or field.generator in point[n]]
            yield joined(Math(name, values[name], "≈") for name in irrational)
    for equations in component.excluded:
        is_possible = not any(short.get(e, "").startswith("exp(") for e in equations)
        if is_possible:
            own = (e for e in equations if e not in component.equations)
            yield Sentence("except where ", zeros(own))


def equations(component: Component) -> Iterator[Sentence]:
    """A point is shown by its coordinates alone."""
    if component.dimension:
        yield Sentence("Equations: ", zeros(component.equations) or "None")


def of_component(component: Component, result: Run) -> Sentence:
    parts = [place(component, result), *remarks(component, result)]
    if component.conditions:
        parts.insert(
            1,
            Sentence(
                "if ",
                terms.conditions(component.conditions, result, degenerate=component.degenerate),
            ),
        )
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
        yield (
            Sentence(
                "Right factor over the spectral curve: ", Math(Coefficients(factor, variable))
            ),
            [],
        )
        if slope := slope_from_factor(centralizer):
            yield _slope(slope), []


def slope_from_factor(centralizer: Centralizer) -> str | None:
    """ψ′/ψ at a positive genus, where the right factor is D − ψ′/ψ."""
    factor, curve = centralizer.right_factor or (), centralizer.spectral_curve
    return negated(factor[0]) if len(factor) == 2 and curve and curve.geometric_genus else None


def curve_equations(curve: SpectralCurve) -> list[Math]:
    if curve.factored:
        return [Math("G1**2", curve.factored)]
    return [Math(*factored_equation(generator)) for generator in curve.ideal]


def of_curve(centralizer: Centralizer) -> Iterator[Entry]:
    if curve := centralizer.spectral_curve:
        heading = Sentence(f"Spectral curve, of arithmetic genus {curve.arithmetic_genus}:")
        yield heading, [Sentence(equation) for equation in curve_equations(curve)]
        if curve.ideal != (curve.plane,):
            yield Sentence("Its plane model: ", Math(*factored_equation(curve.plane))), []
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
    rest = "Singular points:" if points else "The spectral curve is smooth."
    yield Sentence(f"Geometric genus {curve.geometric_genus}. {rest}"), points
    if curve.band_edges:
        yield Sentence("Band edges:"), [_edge(edge) for edge in curve.band_edges]
    if curve.parametrization:
        values = [Sentence(Math(name, value)) for name, value in curve.parametrization.items()]
        yield Sentence("Parametrization, which gives the eigenvalues:"), values
    if curve.eigenfunction:
        yield Sentence("Eigenfunction: ", Math("psi", curve.eigenfunction)), []
    if curve.logarithmic_derivative:
        yield _slope(curve.logarithmic_derivative), []


def _edge(edge: str) -> Sentence:
    if re.fullmatch(r"[-\d/]+", edge):
        return Sentence(Math("L", edge))
    decimal = f"{float(edge_value(edge).real):.10g}"
    if root := numbered_root(edge):
        return Sentence(Math("L", decimal, "≈"), ", a root of ", Math(root[0]))
    return Sentence(Math("L", edge), ", about ", Math(decimal))


def _slope(value: str) -> Sentence:
    return Sentence("Logarithmic derivative of the eigenfunction: ", Math(value))


# The other commands


def of_hierarchy(hierarchy: Hierarchy) -> str:
    return (
        f"L has order {hierarchy.n}, uj_k is the k-th derivative of uj, "
        f"and [P_{hierarchy.m}, L] is the sum of H_k*D^k."
    )


def tally(sweep: Sweep) -> str:
    counts = Counter(case.verdict for case in sweep.cases)
    words = {"holds": "it holds in", "fails": "it fails in", "empty": "no operator in"}
    parts = [f"{words.get(v, 'no verdict in')} {counts[v]}" for v in VERDICTS if counts[v]]
    return f"The conjecture in {counted(len(sweep.cases), 'case')}: {', '.join(parts)}."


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
    coefficients = terms.operator(witness.operator, witness, case.variable)
    yield Sentence(Math(Coefficients(coefficients, case.variable)))
    yield from of_definitions(witness.definitions)
    if witness.conditions:
        yield Sentence("where ", zeros(witness.conditions))
