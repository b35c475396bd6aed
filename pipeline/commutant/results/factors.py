"""What `factor` claims, worded once."""

from commutant.formulas.names import unused
from commutant.records.base import Texts
from commutant.records.factors import Factorization
from commutant.results.statements import Statement, stated
from commutant.writing.prose import Math, Sentence, names


def of_factorization(record: Factorization, reserved: Texts = ()) -> Statement:
    formulas = [*reserved, record.variable, *record.L, *(c for f in record.factors for c in f)]
    numbers = range(1, len(record.factors) + 1)
    letters = ("F", "Q", "R", "FF", "QQ")
    letter = next((f for f in letters if all(_is_free(f"{f}{k}", formulas) for k in numbers)), "F_")
    factors = {f"{letter}{k}": f for k, f in zip(numbers, record.factors, strict=True)}
    if record.factors[1:]:
        said = [Sentence(Math("L", "*".join(factors)), ". That was checked exactly.")]
        left = [f"{letter}{k}" for k in record.undecided]
    else:
        said = [Sentence("L is irreducible." if record.complete else "Found no factor of L.")]
        factors, left = {}, ["L"] * (not record.complete)
    if left:
        said.append(
            Sentence(
                "This is not complete: ",
                names(left),
                " may factor further. That is decided only up to order 3, for rational "
                "coefficients and within the limits.",
            )
        )
    elif any(len(f) > 2 for f in record.factors):
        said.append(
            Sentence(
                "Each factor is irreducible over" if factors else "That is over",
                " the rational functions, with any algebraic constants.",
            )
        )
    if record.constants:
        said.append(Sentence("That is for general ", names(record.constants), "."))
    return stated(record, {"L": record.L, **factors}, said, {})


def _is_free(name: str, formulas: list[str]) -> bool:
    return unused(name, formulas) == name
