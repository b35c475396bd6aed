"""What lax and pair claim, worded once. The reports only lay this out."""

from collections.abc import Sequence
from typing import NamedTuple

from commutant.formulas.functions import FUNCTIONS, JACOBI
from commutant.formulas.names import natural_key, unused
from commutant.formulas.parser import names_in, parse_once
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Lax, Pair
from commutant.results import asked
from commutant.writing.prose import Math, Sentence, joined, names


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


def own_names(ours: Texts, field: BaseField, reserved: Texts, *operators: Texts) -> list[str]:
    """Our names for the operators, unless the user or the language has a use for one."""
    formulas = [
        *reserved,
        field.variable,
        *field.constants,
        *(c for each in operators for c in each),
    ]
    formulas += [each.generator for each in (*field.where, field.field) if each]
    return [unused(name, formulas) for name in ours]


def functions_in(formulas: Texts) -> list[str]:
    """Those that have no formula, and the generator of --field."""
    calls = {n.value for text in formulas for n in parse_once(text).walk() if n.kind == "call"}
    return sorted(calls - {*FUNCTIONS, *JACOBI, "prime"}, key=natural_key)


def roles_of(field: BaseField, formulas: Texts, time: str = "") -> Sentence:
    """What each name was taken for."""

    def listed(noun: str, found: Sequence[str]) -> Sentence:
        if not found:
            return Sentence(f"no {noun}s")
        return Sentence(f"the {noun}{'s' * (len(found) > 1)} ", names(found))

    algebraic = [name for name, _ in field.definitions.tower if name.isidentifier()]
    constants = [name for name in (*field.constants, *algebraic) if name != time]
    parts = [listed("variable", [field.variable]), *[listed("time", [time])] * bool(time)]
    parts += [listed("function", functions_in(formulas)), listed("constant", constants)]
    return Sentence("Read with ", joined(parts, "; "), ".")


def of_lax(record: Lax, reserved: Texts = ()) -> Statement:
    (P,) = own_names(("P",), record, reserved, record.L, record.P)
    equation = Sentence(Math("L_t"), " = [", Math(P), ", ", Math("L"), "]")
    if record.holds is not None:
        verdict = " holds." if record.holds else " does not hold."
    elif record.equations or record.constraints:
        verdict = " says the following."
    else:
        verdict = " holds for all functions."
    said = [Sentence("The Lax equation ", equation, verdict)]
    if name := record.spectral:
        problem = Math("L*psi", "0" if name in names_in(*record.L) else f"{name}*psi")
        said.append(Sentence("It is taken modulo ", problem, ", and for all ", Math(name), "."))
    if record.order is not None:
        n = len(record.L) - 1
        said.append(
            Sentence(
                f"{P} is the part of order at least {record.projection} of "
                if record.projection
                else f"{P} is the differential part of ",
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
    said.append(roles_of(record, (*record.L, *record.P), time="t"))
    return stated(record, {"L": record.L, P: record.P}, said, lists)


def of_pair(record: Pair, reserved: Texts = ()) -> Statement:
    A, B, C = own_names(("A", "B", "C"), record, reserved, record.A, record.B)
    operators, roles = {A: record.A, B: record.B}, roles_of(record, (*record.A, *record.B))
    if record.curve is not None:
        heading = f"The Burchnall-Chaundy curve, with lamda for {A} and mu for {B}"
        said = [Sentence(f"{A} and {B} commute, and have rank {record.rank}."), roles]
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
    said.append(roles)
    return stated(record, operators, said, {"conditions": ("They commute where", conditions)})
