"""What darboux and from-curve claim, worded once. A reader gets τ in place of a long formula."""

from commutant.formulas.parser import names_in
from commutant.formulas.text import signed_terms, sum_text
from commutant.records.base import Texts
from commutant.records.integrable import Darboux, FromCurve
from commutant.results.statements import Statement, own_names, roles_of, stated
from commutant.writing.prose import Code, Math, Sentence, joined, names

LONGEST = 200
"""The characters of an operator that a reader is given in full."""


def of_darboux(record: Darboux, reserved: Texts, *, is_whole: bool) -> Statement:
    new, W, tau = own_names(("L1", "W", "tau"), record, reserved, record.L, record.seeds)
    pairs = zip(record.seeds, record.eigenvalues, strict=True)
    seeds = (
        Sentence(Code(seed), " with the eigenvalue ", Math(value))
        if value
        else Sentence(Code(seed), ", which L keeps in their span")
        for seed, value in pairs
    )
    operators, more = _dressed(record, record.L, (new, W, tau), is_whole=is_whole)
    said = [
        Sentence(
            f"The new operator is {new}, with ",
            Math(f"{new}*{W}", f"{W}*L"),
            ". That was checked exactly.",
        ),
        Sentence(f"{W} kills the seeds: ", joined(seeds, "; "), "."),
        *more,
        roles_of(record, record.L),
    ]
    return stated(record, {"L": record.L, **operators}, said, _listed(record, tau, is_whole))


def of_curve(record: FromCurve, reserved: Texts, *, is_whole: bool) -> Statement:
    L, W, tau = own_names(("L", "W", "tau"), record, reserved, record.operator)
    curve = Sentence("the ring of ", names(record.polynomials))
    if record.equation:
        curve = Sentence("the curve ", Math(record.equation, "0"))
    orders = ", ".join(map(str, record.orders))
    said = [Sentence(f"{L} has ", curve, f", of arithmetic genus {record.genus}.")]
    if record.orders:
        free = (
            Sentence("For general ", names(record.constants), " its") if record.constants else "Its"
        )
        said.append(Sentence(free, f" centralizer has a basis of orders 0, {orders} over C[{L}]."))
    if record.curve_constants:
        said.append(Sentence("That is for general ", names(record.curve_constants), "."))
    if not record.W:
        said.append(Sentence("The curve is smooth, and this is Lamé's operator."))
        return stated(record, {L: record.operator}, said, {})
    if record.equation:
        both = joined(map(Math, ("lamda", "mu"), record.polynomials), " and ")
        said.append(Sentence("On the curve, ", both, "."))
    first = "lamda" if record.equation else "the first polynomial"
    said.append(
        Sentence(
            Math(f"{L}*{W}", f"{W}*a"), f", where a is {first} at z = D. That was checked exactly."
        )
    )
    operators, more = _dressed(record, record.start, (L, W, tau), is_whole=is_whole)
    return stated(record, operators, said + more, _listed(record, tau, is_whole))


def _dressed(
    record: Darboux | FromCurve, start: Texts, own: tuple[str, str, str], *, is_whole: bool
) -> tuple[dict[str, Texts], list[Sentence]]:
    """The operators to show, and what is said of τ. `start` is the operator that W dresses."""
    (new, W, tau), x = own, record.variable
    operators = {new: record.operator, W: record.W}
    if is_whole or record.tau is None:
        return operators, []
    said, left_out = [], []
    if len(start) == 3 and x not in names_in(*start[1:]):
        potential = f"{_doubled(start[2])}*diff(log({tau}), {x}, 2)"
        if _is_long(record.operator):
            operators[new] = (sum_text([*[start[0]] * (start[0] != "0"), potential]), *start[1:])
            left_out.append(new)
        else:
            said.append(Sentence("The potential has gained ", Math(potential), "."))
    if _is_long(record.W):
        del operators[W]
        left_out.append(W)
        said.append(Sentence(Math(tau), f" is the Wronskian of the kernel of {W}."))
    if left_out:
        said.append(
            Sentence(Code("--json"), f" and the programs have {' and '.join(left_out)} in full.")
        )
    return operators | {tau: (record.tau,)}, said


def _doubled(term: str) -> str:
    (sign, size), *others = signed_terms(term)
    if others:
        return f"2*({term})"
    return sign.strip("+") + (str(2 * int(size)) if size.isdecimal() else f"2*{size}")


def _is_long(operator: Texts) -> bool:
    return sum(map(len, operator)) > LONGEST


def _listed(record: Darboux | FromCurve, tau: str, is_whole: bool) -> dict[str, tuple[str, Texts]]:
    return {tau: ("The Wronskian", (record.tau,))} if is_whole and record.tau else {}
