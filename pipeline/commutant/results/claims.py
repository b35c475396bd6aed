"""Each claim about a family, worded once. The reports only lay these sentences out."""

import itertools
import re
from collections.abc import Iterator, Sequence

from commutant.formulas.parser import names_in, parse_once
from commutant.records.base import Texts
from commutant.records.display import ShownRun
from commutant.records.families import Component, Run
from commutant.results import decisions
from commutant.results.answers import NOT_WHOLE, extent, undecided
from commutant.results.asked import ansatz, doubts, of_reading, vanishing
from commutant.results.census import (
    IN_GENERAL,
    census,
    counts,
    has_constants,
    in_brief,
    in_general,
    in_words,
)
from commutant.results.families import Family, Relation, families
from commutant.writing.prose import (
    Code,
    Coordinates,
    Math,
    Sentence,
    counted,
    joined,
    names,
    zeros,
)

MOST_LISTED = 100
"""With more components than this, only the report and the page list them."""
MOST_BASES = 1000
"""With more than this, only the report has their operators."""
MOST_GAPS = 6
COLUMNS = ("Type", "Count", "Orders", "Relations")
UNDECIDED = "whether any constants satisfy this is not decided"
MISSING = "the numerical solver may have missed points"


def findings(result: ShownRun) -> Iterator[Sentence]:
    yield from headline(result)
    yield from elsewhere(result)


def headline(result: ShownRun) -> Iterator[Sentence]:
    """The verdict for general constants, and the doubts about it."""
    if result.error is not None:
        yield Sentence(f"Not finished: {without_paths(result.error)}")
        yield from _so_far(result)
    elif not result.is_finished:
        yield Sentence(" ".join(_stopped(result)))
    else:
        yield _count(result)
    yield from doubts(result.notes)


def elsewhere(result: ShownRun) -> Iterator[Sentence]:
    """A line for each set of special constants, and what the answer leaves out."""
    if result.is_finished:
        yield from _special_constants(result)
    for boundary, inner in result.at_boundaries():
        yield from _boundary(boundary.where, inner, result)
    yield from _gaps(result)


def _gaps(result: ShownRun) -> Iterator[Sentence]:
    gaps = [tuple(map(result.spelled, result.exception(gap))) for gap in result.not_covered]
    return not_covered(gaps, result.covered_by)


def without_paths(error: str) -> str:
    """A result is shown to others, who have no use for the folders of this machine."""
    return re.sub(
        r"(?<![^ ])(?:~?/|[A-Z]:\\)[^ ,;:]+", "a local file", error.partition("; its input")[0]
    )


def _so_far(result: ShownRun) -> Iterator[Sentence]:
    if (partial := result.partial) is not None:
        found = _found(result.replace(complete=partial.solved))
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


def unfinished_components(result: ShownRun) -> Iterator[Sentence]:
    components = result.found
    yield from (of_component(component, result) for component in components[:MOST_LISTED])
    if rest := components[MOST_LISTED:]:
        yield Sentence(f"The JSON has the other {len(rest):,}.")


def _stopped(result: ShownRun) -> Iterator[str]:
    yield f"Stopped after the stage {result.until}."
    if result.matrix:
        yield f"The matrix is {result.matrix.rows} × {result.matrix.columns}."
    if result.ideal:
        yield ideal_size(result.ideal.kind, result.ideal.generators)
    if result.components is not None:
        yield f"Found {_found(result)}."
        if not result.complete:
            yield f"INCOMPLETE: {MISSING}."


def ideal_size(kind: str, count: int) -> str:
    what = "non-zero minors" if kind == "minors" else "equations at the pole"
    return f"It gives {count:,} {what}."


def _count(result: ShownRun) -> Sentence:
    rows = [family for family in families(result) if not family.conditions]
    found = "no operator" if result.complete else "no operator found"
    if rows:
        members = [component for family in rows for component in family.components]
        found = f"{census(members, result)} of {counted(len(rows), 'type')}"
    scope = IN_GENERAL * has_constants(result)
    scope = ", with degenerate functions" if rows and rows[0].degenerate else scope
    warning = "" if result.complete else f" INCOMPLETE: {MISSING}."
    return Sentence(f"Level {result.level}: {found}{scope}.{warning}")


def where(component: Component, result: ShownRun) -> Sentence:
    """The special constants that it needs, if any."""
    if not component.conditions:
        return Sentence()
    return Sentence("Where ", conditions(component, result), " (degenerate)" * component.degenerate)


def conditions(component: Component, result: ShownRun) -> Sentence:
    asked = result.conditions_of(component)
    said = [Sentence(Math(result.spelled(c)), " is a half period") for c in asked.half_periods]
    said += [vanishing(asked.equations, result)] * bool(asked.equations)
    return Sentence(joined(said), f" ({UNDECIDED})" * component.may_be_empty)


def by_constants(rows: Sequence[Family], result: ShownRun) -> list[tuple[Sentence, list[Family]]]:
    """The rows of the table under their headings. Those for general constants have none."""
    groups = (list(group) for _, group in itertools.groupby(rows, lambda row: row.conditions))
    return [(where(group[0].components[0], result), group) for group in groups]


def _special_constants(result: ShownRun) -> Iterator[Sentence]:
    places = dict[Texts, list[Component]]()
    for component in result.found:
        places.setdefault(component.conditions, []).append(component)
    for own in (own for equations, own in places.items() if equations):
        there, total = counts(own, result), result.conditions_of(own[0]).total
        found = in_words(there)
        if total is None:
            found += " only there, beside what more general constants give"
        elif total and there != {0: total}:
            found = f"{counted(total, 'point')} in all, {there[max(there)]:,} of them only there"
        yield Sentence(where(own[0], result), f": {found}", _single_point(own, result), ".")


def _single_point(components: Sequence[Component], result: ShownRun) -> Sentence:
    """Its coordinates, if they need no remark and are short."""
    first, *others = components
    point = coordinates(first, result)
    is_plain = result.parameters and not (others or any(remarks(first, result)))
    return Sentence(": ", point) if is_plain and len(str(point)) < 20 else Sentence()


def _boundary(where: Texts, result: ShownRun, outer: Run) -> Iterator[Sentence]:
    """The ansatz there, and all its components, since the table has none of them."""
    first, *others = where
    is_shift = all(node.kind != "call" for node in parse_once(first).walk())
    place = Sentence("Where ", zeros([outer.spelled(first), *others]), ", up to periods" * is_shift)
    family = joined([ansatz(result), *of_reading(result)], " ")
    yield Sentence(place, ", ", family, f": {_found(result)}.")
    yield from (Sentence("There: ", of_component(c, result)) for c in result.found[:MOST_LISTED])
    yield from (Sentence("There: ", gap) for gap in _gaps(result))


def _found(result: Run) -> str:
    return in_brief(in_general(result.found, result))


def in_summary(result: Run) -> str:
    """One case among several."""
    if result.components is None:
        return "not finished" if result.error else f"stopped after {result.until}"
    parts = [_found(result)]
    parts += ["see also its boundaries"] * bool(result.boundaries)
    parts += ["some constants are not covered"] * bool(result.not_covered)
    parts += ["some conditions are undecided"] * any(c.may_be_empty for c in result.components)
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


def cases(family: Family, result: ShownRun) -> str:
    """How many points for one choice of constants, or else how many curves or surfaces."""
    return in_words(counts(family.components, result), names_points=False)


def relations(family: Family, result: ShownRun) -> list[Relation]:
    return [each._replace(text=result.spelled(each.text)) for each in family.relations]


def of_families(rows: Sequence[Family]) -> Iterator[Sentence]:
    """What the table does not show about whole rows."""
    found: dict[Sentence, dict[str, None]] = {}
    for family in rows:
        for centralizer in family.centralizers:
            said = [Sentence(text) for text in undecided(centralizer, "the")]
            if not centralizer.complete:
                start = f"{extent(centralizer)}. {NOT_WHOLE}"
                said.insert(0, joined([start, *decisions.still_open(centralizer)], " "))
            elif centralizer.rank > 1:
                said.insert(0, Sentence(f"{extent(centralizer)}."))
            for caveat in said:
                found.setdefault(caveat, {})[f"F{family.number}"] = None
    for caveat, labels in found.items():
        yield Sentence(f"In {', '.join(labels)}: ", caveat)
    if any(relation.is_cut for family in rows for relation in family.relations):
        yield Sentence("A relation that ends in dots is long, or varies within its type.")


# A component


def coordinates(component: Component, result: ShownRun) -> Sentence:
    values = [result.spelled(component.point[name]) for name in result.parameters]
    return Sentence(Math(Coordinates(values)) if values else "The operator itself")


def place(component: Component, result: ShownRun) -> Sentence:
    values = [result.spelled(component.point[name]) for name in result.parameters]
    if not values:
        return coordinates(component, result)
    return Sentence(Math(Coordinates(result.parameters), Coordinates(values)))


def remarks(component: Component, result: ShownRun, *, decimals: bool = True) -> Iterator[Sentence]:
    """What there is to say about a component beyond its coordinates."""
    point, field, spelled = component.point, component.field, result.spelled
    if free := component.free(result.parameters):
        yield Sentence("for general ", names(free))
    tied = [name for name in result.constants if point[name] not in (name, "0")]
    if result.abbreviations:
        # A tie among the constants alone follows from the conditions, and from ℘'s equation.
        unknowns = {*result.parameters, *([field.generator] if field else [])}
        tied = [name for name in tied if unknowns & names_in(point[name])]
    if tied:
        yield Sentence("with ", joined(Math(spelled(n), spelled(point[n])) for n in tied))
    if field:
        yield Sentence("where ", vanishing([field.minimal_polynomial], result))
        for values in (component.numerical or ()) if decimals else ():
            shown = (n for n in values if n not in point or field.generator in names_in(point[n]))
            yield joined(Math(spelled(name), values[name], "≈") for name in shown)
    for equations in component.excluded:
        short = result.definitions.abbreviated
        if not any(e in short and short[e].is_never_zero for e in equations):
            yield Sentence(
                "except where ", vanishing(result.exception(equations, component.equations), result)
            )


def equations(component: Component) -> Iterator[Sentence]:
    """A point is shown by its coordinates alone."""
    if component.dimension:
        yield Sentence("Equations: ", zeros(component.equations) or "None")


def of_component(component: Component, result: ShownRun) -> Sentence:
    parts = [place(component, result), *remarks(component, result)]
    if component.conditions:
        parts.insert(1, Sentence("if ", conditions(component, result)))
    if found := component.centralizer:
        parts.append(Sentence(f"orders {', '.join(map(str, found.orders))}: {extent(found)}"))
    return joined(parts, "; ")
