"""What lax, pair and darboux claim, worded once. The reports only lay this out."""

from typing import NamedTuple

from commutant.formulas.names import unused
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


def _names(ours: Texts, field: BaseField, reserved: Texts, *operators: Texts) -> list[str]:
    """Our names for the operators, unless the user or the language has a use for one."""
    formulas = [
        *reserved,
        field.variable,
        *field.constants,
        *(c for each in operators for c in each),
    ]
    formulas += [each.generator for each in (*field.where, field.field) if each]
    return [unused(name, formulas) for name in ours]


def of_lax(record: Lax, reserved: Texts = ()) -> Statement:
    (P,) = _names(("P",), record, reserved, record.L, record.P)
    equation = Sentence(Math("L_t"), " = [", Math(P), ", ", Math("L"), "]")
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
                f"{P} is the differential part of ",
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
    return stated(record, {"L": record.L, P: record.P}, said, lists)


def of_pair(record: Pair, reserved: Texts = ()) -> Statement:
    A, B, C = _names(("A", "B", "C"), record, reserved, record.A, record.B)
    operators = {A: record.A, B: record.B}
    if record.curve is not None:
        heading = f"The Burchnall-Chaundy curve, with lamda for {A} and mu for {B}"
        said = [Sentence(f"{A} and {B} commute, and have rank {record.rank}.")]
        return stated(record, operators, said, {"curve": (heading, (record.curve,))})
    said = [Sentence(f"{A} and {B} do not commute. Their commutator is {C} = [{A}, {B}].")]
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
    operators[C] = record.commutator
    return stated(record, operators, said, {"conditions": ("They commute where", conditions)})


def of_darboux(record: Darboux, reserved: Texts = ()) -> Statement:
    new, W = _names(("L1", "W"), record, reserved, record.L, record.seeds)
    pairs = zip(record.seeds, record.eigenvalues, strict=True)
    seeds = (Sentence(Code(seed), " with the eigenvalue ", Math(value)) for seed, value in pairs)
    said = [
        Sentence(
            f"The new operator is {new}, with ",
            Math(f"{new}*{W}", f"{W}*L"),
            ". That was checked exactly.",
        ),
        Sentence(f"{W} kills the seeds: ", joined(seeds, "; "), "."),
    ]
    return stated(record, {"L": record.L, new: record.operator, W: record.W}, said, {})
