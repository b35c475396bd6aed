"""The claims about singular points: the exponents, and what each place rules out."""

from collections.abc import Iterator, Sequence

from commutant import limits
from commutant.formulas.commands import RunCommand
from commutant.formulas.generators import read_generator
from commutant.formulas.parser import names_in, parse_once
from commutant.formulas.text import signed_terms
from commutant.records.centralizers import Centralizer, Obstruction, Pole
from commutant.records.display import ShownAnswer
from commutant.writing.operators import typed, typed_operator
from commutant.writing.prose import Code, Math, Sentence, joined, names, zeros


def _at(place: Obstruction | Pole) -> Sentence:
    if place.value is not None:
        word = "at " if place.function.isidentifier() else "where "
        return Sentence(word, Math(place.function, place.value))
    if place.function.isidentifier():
        return Sentence("at ", Math(place.function), " = infinity")
    if (generator := read_generator(place.function)) and generator.has_poles:
        return Sentence("at the poles of ", Math(place.function))
    return Sentence("where ", Math(place.function), " is infinite")


def _is_normal(centralizer: Centralizer) -> bool:
    *_, second, leading = centralizer.operator
    return second == "0" and not any(node.kind == "name" for node in parse_once(leading).walk())


def _either(ranks: Sequence[int]) -> str:
    *others, last = map(str, ranks)
    return f"{', '.join(others)} or {last}" if others else last


def _eigenring(bound: Obstruction, n: int) -> Sentence:
    size = "1" if bound.dimension == 1 else f"at most {bound.dimension}"
    claim = f" has dimension {size}, and {n}/rank cannot exceed that"
    return Sentence("the eigenring of ", Math(f"L - {bound.value}"), claim)


def _reason(obstruction: Obstruction, n: int) -> Sentence:
    if obstruction.reason == "eigenring":
        return _eigenring(obstruction, n)
    at, least = _at(obstruction), obstruction.ranks[0]
    divisors = [r for r in range(1, n + 1) if n % r == 0]
    multiples = tuple(r for r in divisors if r % least == 0)
    # Then "not integers" or "not distinct" would rule out less than the place does.
    rules_out_more = obstruction.ranks == multiples and any(r % least for r in divisors[1:-1])
    power = "is no power" if least == n else f"is a power with exponent at most {n // least}"
    has_smaller = any(least % r == 0 for r in range(2, least))
    shifts = f"are, modulo {n}, unchanged by no shift below {least}"
    match obstruction.reason:
        case "growth":
            return Sentence("the coefficients grow ", at, f", and the leading symbol there {power}")
        case "irregular":
            return Sentence("the pole ", at, f" is irregular, and its leading symbol {power}")
        case "fractional" | "exponents" if has_smaller or rules_out_more:
            return Sentence("the exponents ", at, f" {shifts}")
        case "fractional":
            return Sentence("the exponents ", at, " are not integers")
        case "exponents":
            return Sentence("the exponents ", at, f" are not distinct modulo {n}")
        case "branching":
            return Sentence("the coefficients are branched ", at)
        case _:
            return Sentence("a general eigenfunction has a logarithm ", at)


def because(centralizer: Centralizer) -> Sentence:
    """Why no lower rank is possible."""
    n = len(centralizer.operator) - 1
    left = [r for r in range(1, n + 1) if all(r in each.ranks for each in centralizer.proof)]
    reasons = joined((_reason(obstruction, n) for obstruction in centralizer.proof), "; ")
    is_plain = _is_normal(centralizer) or centralizer.proof[0].reason == "eigenring"
    start = "Proof: " if is_plain else "Proof: in the normal form, "
    return Sentence(start, reasons, f". So the rank is {_either(left or [n])}.")


_OBSTACLES = {
    "field": "The eigenring decides only in a field of one variable, and this one has more.",
    "size": "The eigenring would decide, but its poles or exponents are past the limits.",
}


def still_open(centralizer: Centralizer) -> Iterator[Sentence]:
    if not (lower := [r for r in centralizer.possible_ranks if r < centralizer.rank]):
        return
    n, bound = len(centralizer.operator) - 1, centralizer.eigenring
    further = Sentence(Code("commutant centralizer --max-order K"), " looks further.")
    yield Sentence(
        f"The singular points leave rank {_either(lower)} possible",
        ", and so does the eigenring. " if bound else ". ",
        further if centralizer.searched_to < limits.LEVEL else "No search goes further.",
    )
    if bound and bound.dimension and n / bound.dimension in lower:
        yield Sentence(
            f"Rank {n // bound.dimension} is probable, but not proved: modulo a prime, the "
            "eigenring of ",
            Math(f"L - {bound.value}"),
            f" has dimension {bound.dimension}.",
        )
    if centralizer.obstacle:
        yield Sentence(_OBSTACLES[centralizer.obstacle])


def of_poles(answer: ShownAnswer) -> Iterator[Sentence]:
    start = "Exponents " if _is_normal(answer.centralizer) else "Exponents of the normal form "
    for pole in answer.display.poles:
        parts = [names(pole.exponents)] * bool(pole.exponents)
        if pole.equations:
            parts.append(Sentence("the roots of ", zeros(pole.equations)))
        none = "not all integers" if pole.is_regular else "none, as the pole is irregular"
        yield Sentence(start, _at(pole), ": ", joined(parts, " and ") or none)


def where_next(answer: ShownAnswer) -> Iterator[Sentence]:
    """What holds for general constants says little about special values, so point to those."""
    base_field, operator = answer.base_field, answer.centralizer.operator
    definitions, variable = base_field.definitions, base_field.variable
    # A constant term changes no centralizer.
    moving = [t for _, t in signed_terms(operator[0]) if variable in names_in(t)]
    used = names_in(*moving, *operator[1:]) - names_in(*definitions.invariants or ())
    if answer.centralizer.rank == 1 or not (free := [c for c in base_field.constants if c in used]):
        return
    said = [Sentence("That is for general ", names(free), ".")]
    for pole in answer.display.poles:
        if own := [name for name in free if name in names_in(*pole.exponents, *pole.equations)]:
            is_whole = not pole.equations and all(map(_is_integral, pole.exponents))
            claim = " are integers for integer " if is_whole else " can be integers for special "
            said.append(Sentence("The exponents ", _at(pole), claim, names(own), "."))
    shown = answer.display.operators[0]
    options = [("ansatz", typed_operator(shown, definitions.invariants, variable))]
    options += [("field", f"{typed(definitions.extension)} = 0")] if definitions.extension else []
    options += [("where", f"{typed(polynomial)} = 0") for _, polynomial in definitions.tower]
    command = str(RunCommand(options, f"1..{2 * len(operator) + 1}"))
    yield joined(said, " ")
    yield Sentence("For the values that have a level: ", Code(command))


def _is_integral(formula: str) -> bool:
    """Whether it is a polynomial over the integers in its names."""
    return all(node.kind not in ("inverse", "call") for node in parse_once(formula).walk())
