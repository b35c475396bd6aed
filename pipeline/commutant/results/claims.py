"""Each claim about a family, worded once. The reports only lay these sentences out."""

import itertools
import re
from collections.abc import Iterator, Sequence

from commutant.results import decisions, terms
from commutant.results.answers import NOT_WHOLE, extent, undecided
from commutant.results.asked import ansatz, doubts, of_reading
from commutant.results.census import census, points_in_all
from commutant.results.families import MORE, Family, families
from commutant.results.records import (
    Boundary,
    Component,
    Run,
    Texts,
)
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
IN_GENERAL = " for general constants"
ON_A_CURVE = " on a general curve"
MISSING = "the numerical solver may have missed points"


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
    return IN_GENERAL * bool(set(result.constants) - {"pi"})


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


def in_brief(result: Run, components: Sequence[Component], *, in_json: bool = False) -> str:
    """What is said of these components in one cell. The JSON keeps the words of the release."""
    general = [component for component in components if not component.conditions]
    found, scope = census(general, result), _in_general(result)
    if in_json and scope and (result.invariants or result.extension):
        scope = ON_A_CURVE
    if len(general) < len(components):
        found = f"{found or 'nothing'}{scope}, {'others' if general else 'some'} "
        found += "on special ones" if in_json else "for special ones"
    return "at least " * (not result.complete) + (found or "nothing")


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
            said = [Sentence(text[0].lower() + text[1:]) for text in undecided(centralizer)]
            if not centralizer.complete:
                start = f"{extent(centralizer)}. {NOT_WHOLE}"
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
