"""What lax, pair and darboux claim, worded once. The reports only lay this out."""

from typing import NamedTuple

from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Darboux, Lax, Pair
from commutant.results import asked
from commutant.writing.prose import Code, Math, Sentence, joined, names


class Statement(NamedTuple):
    """What is `said` about some named `operators`, then lists of formulas, each with a heading.

    A formula is an equation, or else vanishes.
    """

    field: BaseField
    operators: dict[str, Texts]
    said: list[Sentence]
    lists: dict[str, tuple[str, Texts]]

    @property
    def formulas(self) -> dict[str, Texts]:
        return {name: formulas for name, (_, formulas) in self.lists.items()}


def stated(
    field: BaseField,
    operators: dict[str, Texts],
    said: list[Sentence],
    lists: dict[str, tuple[str, Texts]],
) -> Statement:
    """With what the names mean before the verdict, which is said first, and the doubts after it."""
    verdict, *rest = said
    said = [*asked.of_definitions(field.definitions), verdict, *asked.doubts(field.notes), *rest]
    return Statement(field, operators, said, {name: v for name, v in lists.items() if v[1]})


def of_lax(record: Lax) -> Statement:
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
    return stated(record, {"L": record.L, "P": record.P}, said, lists)


def of_pair(record: Pair) -> Statement:
    operators = {"A": record.A, "B": record.B}
    if record.curve is not None:
        heading = "The Burchnall-Chaundy curve, with lamda for A and mu for B"
        said = [Sentence(f"A and B commute, and have rank {record.rank}.")]
        return stated(record, operators, said, {"curve": (heading, (record.curve,))})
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
    return stated(record, operators, said, {"conditions": ("They commute where", conditions)})


def of_darboux(record: Darboux) -> Statement:
    pairs = zip(record.seeds, record.eigenvalues, strict=True)
    seeds = (Sentence(Code(seed), " with the eigenvalue ", Math(value)) for seed, value in pairs)
    said = [
        Sentence(
            "The new operator is L1, with ", Math("L1*W", "W*L"), ". That was checked exactly."
        ),
        Sentence("W kills the seeds: ", joined(seeds, "; "), "."),
    ]
    return stated(record, {"L": record.L, "L1": record.operator, "W": record.W}, said, {})
