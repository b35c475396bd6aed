"""Results as plain text for the terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from commutant.reports.families import (
    MORE,
    Family,
    Record,
    census,
    extent,
    families,
    summary,
    undecided,
)
from commutant.writing.operators import operator_text

COLUMNS = ("Family", "# Cases", "Orders", "Found Relations")
MOST_LISTED = 100


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def typed(text: str) -> str:
    return text.replace("**", "^")


def zeros(equations: Sequence[str]) -> str:
    return ", ".join(f"{typed(equation)} = 0" for equation in equations)


def family_row(family: Family) -> list[str]:
    label = f"F{family.number}" + (f" ({zeros(family.conditions)})" if family.conditions else "")
    return [label, family.cases, family.orders, typed(", ".join(family.relations)) or "None"]


def curve_lines(result: Record) -> Iterator[str]:
    if "extension" in result:
        yield f"where {zeros([result['extension']])}"
    if (given := result.get("invariants")) and any(name != v for name, v in given.items()):
        yield f"where wp has g2 = {typed(given['g2'])} and g3 = {typed(given['g3'])}"


def coordinates(component: Record, parameters: Sequence[str]) -> str:
    return f"({', '.join(typed(component['point'][name]) for name in parameters)})"


def remarks(component: Record, result: Record) -> Iterator[str]:
    """What there is to say about a component beyond its coordinates."""
    point, field = component["point"], component["field"]
    if free := [name for name in result["parameters"] if point[name] == name]:
        yield f"for general {', '.join(free)}"
    if tied := [name for name in result["constants"] if point[name] not in (name, "0")]:
        yield "with " + ", ".join(f"{name} = {typed(point[name])}" for name in tied)
    if field:
        yield f"where {zeros([field['minimal_polynomial']])}"
    for values in component.get("numerical", ()):
        irrational = [n for n in values if n not in point or field["generator"] in point[n]]
        yield ", ".join(f"{name} ≈ {values[name]}" for name in irrational)
    for equations in component["excluded"]:
        yield f"except where {zeros([e for e in equations if e not in component['equations']])}"


def _members(family: Family, result: Record) -> Iterator[str]:
    plain = []
    for component in family.components:
        if notes := list(remarks(component, result)):
            yield coordinates(component, result["parameters"])
            yield from (f"    {note}" for note in notes)
        else:
            plain.append(coordinates(component, result["parameters"]).replace(" ", "\0"))
    lines = textwrap.wrap(", ".join(plain), 90, break_long_words=False, break_on_hyphens=False)
    yield from (line.replace("\0", " ") for line in lines)
    notes = [
        note for component in family.components for note in undecided(component["centralizer"])
    ]
    yield from (f"    {note}" for note in dict.fromkeys(notes))
    if not (centralizer := family.components[0]["centralizer"])["complete"]:
        yield f"    {extent(centralizer)}"


def run_text(result: Record) -> str:
    title = f"{result['family']} ({result['n']}, {result['level']})"
    if "error" in result:
        return f"{title}: not finished"
    lines = [f"{title}: L = {operator_text(result['ansatz'])}", *curve_lines(result)]
    if "until" in result:
        return "\n".join([*lines, _stopped(result)])
    lines.append(f"{summary(result)} Method {result['method']}, solver {result['solver']}.")
    found = families(result)
    for is_singular, heading in ((False, []), (True, ["On a singular curve:"])):
        if rows := [family_row(family) for family in found if family.degenerate == is_singular]:
            lines += ["", *heading, table(COLUMNS, rows)]
    if any(relation.endswith(MORE) for family in found for relation in family.relations):
        lines += [
            "",
            "A relation with … is long, or varies in its family. The report has it whole.",
        ]
    if len(result["components"]) > MOST_LISTED:
        lines += ["", "The points are listed in the report."]
    elif found:
        lines += ["", f"{'':6}({', '.join(result['parameters'])})"]
        for family in found:
            for index, line in enumerate(_members(family, result)):
                lines.append(f"{'' if index else f'F{family.number}':6}{line}")
    return "\n".join(lines)


def _stopped(result: Record) -> str:
    facts = [f"Stopped after the stage {result['until']}."]
    if size := result.get("matrix"):
        facts.append(f"The matrix is {size['rows']} × {size['columns']}.")
    if ideal := result.get("ideal"):
        facts.append(ideal_sentence(ideal["kind"], ideal["generators"]))
    if result["components"] is not None:
        facts.append(f"Found {census(result['components']) or 'no operator'}.")
        facts += [] if result["complete"] else ["INCOMPLETE: points may be missing."]
    return " ".join(facts)


def ideal_sentence(kind: str, count: int) -> str:
    what = "non-zero minors" if kind == "minors" else "equations at the pole"
    return f"It gives {count:,} {what}."


def centralizer_lines(record: Record) -> Iterator[str]:
    """The basis and what holds among its elements."""
    for index, element in enumerate(record["basis"], start=1):
        yield f"G{index} = {operator_text(element['coefficients'])}"
        if flag := element["flag"]:
            terms = ", ".join(f"c{j} = {typed(c)}" for j, c in flag.items())
            yield f"     flag of constants: {terms}"
    yield f"Relations: {zeros(record['relations']) or 'None'}"
    yield from undecided(record)
    if curve := record.get("spectral_curve"):
        yield f"Spectral curve, of arithmetic genus {curve['arithmetic_genus']}:"
        yield from (f"    {zeros([generator])}" for generator in curve["ideal"])
        yield f"Plane curve: {zeros([curve['plane']])}"
    if factor := record.get("right_factor"):
        yield f"Right factor over the curve: {operator_text(factor)}"


def centralizer_verdict(record: Record) -> str:
    if record["level"] is None:
        return (
            f"Found nothing up to order {record['searched_to']} but polynomials in L. "
            "That does not prove the centralizer trivial."
        )
    orders = ", ".join(map(str, record["orders"]))
    return f"Level {record['level']}, orders {orders}: {extent(record)}."


def centralizer_text(record: Record) -> str:
    lines = [f"L = {operator_text(record['operator'])}", *curve_lines(record)]
    if record["field"]:
        lines.append(f"where {zeros([record['field']['minimal_polynomial']])}")
    if record["constants"]:
        lines.append(f"for general constants {', '.join(record['constants'])}")
    lines.append(centralizer_verdict(record))
    return "\n".join([*lines, "", *centralizer_lines(record)] if record["basis"] else lines)


def hierarchy_text(record: Record) -> str:
    m = record["m"]
    lines = [
        f"L has order {record['n']}, uj_k is the k-th derivative of uj, "
        f"and [P_{m}, L] is the sum of H_k*D^k.",
        f"P_{m} = {operator_text(record['P'])}",
        *(f"H_{k} = {typed(h)}" for k, h in enumerate(record["H"])),
    ]
    return "\n\n".join(lines)


def conjecture_text(record: Record) -> str:
    cases = record["cases"]
    rows = [
        [case["family"], str(case["n"]), str(case["level"]), case["found"], case["verdict"]]
        for case in cases
    ]
    lines = [table(("Family", "n", "M", "Found", "Verdict"), rows)]
    for case in cases:
        if case["witness"]:
            lines += [
                "",
                f"The conjecture fails for {case['family']} ({case['n']}, {case['level']}).",
            ]
            lines += [f"    {line}" for line in witness_lines(case)]
    return "\n".join(lines)


def witness_lines(case: Record) -> Iterator[str]:
    witness = case["witness"]
    if case["dimension"]:
        yield f"n and M are coprime, but for general {', '.join(witness['free'])} this has level M:"
    else:
        yield "n and M are not coprime, but only finitely many operators have level M, such as:"
    yield operator_text(witness["operator"])
    yield from curve_lines(witness)
    if equations := witness["conditions"] + [
        f["minimal_polynomial"] for f in [witness["field"]] if f
    ]:
        yield f"where {zeros(equations)}"
