"""What lax, pair and darboux claim, worded once. The reports only lay this out."""

from typing import NamedTuple

from commutant.results import asked
from commutant.results.records import Darboux, Lax, Pair, Texts
from commutant.writing.prose import Code, Math, Sentence, joined, names


class Statement(NamedTuple):
    """What is `said` about some named `operators`, then lists of formulas, each with a heading.

    A formula is an equation, or else vanishes.
    """

    operators: dict[str, Texts]
    said: list[Sentence]
    lists: dict[str, tuple[str, Texts]]


def statement(record: Lax | Pair | Darboux) -> Statement:
    if isinstance(record, Lax):
        found = _of_lax(record)
    else:
        found = _of_pair(record) if isinstance(record, Pair) else _of_darboux(record)
    first, *rest = found.said
    said = [*asked.of_definitions(record.definitions), first, *asked.doubts(record.notes), *rest]
    lists = {name: each for name, each in found.lists.items() if each[1]}
    return Statement(found.operators, said, lists)


def _of_lax(record: Lax) -> Statement:
    equation = Sentence(Math("L_t"), " = [", Math("P"), ", ", Math("L"), "]")
    if record.holds is not None:
        verdict = " holds." if record.holds else " does not hold."
    elif record.equations or record.constraints:
        verdict = " says the following."
    else:
        verdict = " holds for all functions."
    said = [Sentence("The Lax equation ", equation, verdict)]
    if record.order is not None:
        n = len(record.L) - 1
        said.append(
            Sentence(
                "P is the differential part of ",
                Math(f"L**({record.order}/{n})"),
                ", with L made monic.",
            )
        )
    other = (
        "It would need"
        if record.holds is False
        else "Constraints, which are no evolution equations"
    )
    lists = {
        "equations": ("Evolution", record.equations),
        "constraints": (other, record.constraints),
    }
    return Statement({"L": record.L, "P": record.P}, said, lists)


def _of_pair(record: Pair) -> Statement:
    operators = {"A": record.A, "B": record.B}
    if record.curve is not None:
        heading = "The Burchnall-Chaundy curve, with lamda for A and mu for B"
        said = [Sentence(f"A and B commute, and have rank {record.rank}.")]
        return Statement(operators, said, {"curve": (heading, (record.curve,))})
    said = [Sentence("A and B do not commute. Their commutator is C = [A, B].")]
    is_never = record.conditions == ("1",)
    if record.general:
        general = Sentence("That is for general ", names(record.general), ". ")
        said.append(
            Sentence(general, "At special values the functions can be dependent; type those.")
        )
    if is_never and set(record.constants) - set(record.general):
        said.append(
            Sentence(f"No values of the {'other ' * bool(record.general)}constants make it vanish.")
        )
    conditions = () if is_never else record.conditions
    operators["C"] = record.commutator
    return Statement(operators, said, {"conditions": ("They commute where", conditions)})


def _of_darboux(record: Darboux) -> Statement:
    pairs = zip(record.seeds, record.eigenvalues, strict=True)
    seeds = (Sentence(Code(seed), " with the eigenvalue ", Math(value)) for seed, value in pairs)
    said = [
        Sentence(
            "The new operator is L1, with ", Math("L1*W", "W*L"), ". That was checked exactly."
        ),
        Sentence("W kills the seeds: ", joined(seeds, "; "), "."),
    ]
    return Statement({"L": record.L, "L1": record.operator, "W": record.W}, said, {})
