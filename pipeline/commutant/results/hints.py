"""Answers that are right, but suggest that another question was meant."""

import re
from collections.abc import Iterator

from commutant.formulas.parser import names_in
from commutant.records.integrable import Lax
from commutant.results.statements import functions_in

NO_CURVE = (
    "--factor gives nothing here, since it needs a spectral curve and none was found; to write L "
    "itself as a product, use the command factor"
)
_SPECTRAL = re.compile(r"lamda|Lambda|E")
_MAYBE_SPECTRAL = re.compile(r"mu|z|k|zeta|xi")


def of_lax(record: Lax) -> Iterator[str]:
    """Notes, each with what to type instead."""
    x, in_l = record.variable, names_in(*record.L)
    has_functions = record.holds is None
    if "t" not in in_l:
        note = "nothing in L depends on t, so this only asks whether P commutes with it"
        suspects = [c for c in record.constants if c in in_l - {record.spectral, "g2", "g3"}]
        advice = "; ".join(f"if {c} is a function, write {c}({x}, t)" for c in suspects[:2])
        yield f"{note}; {advice}" if advice else note

    fails = bool(record.constraints)
    for name in () if record.spectral else record.constants:
        is_likely = _SPECTRAL.fullmatch(name) and (fails or name in names_in(*record.equations))
        if is_likely or (_MAYBE_SPECTRAL.fullmatch(name) and fails and has_functions):
            yield f"{name} is read as one fixed constant; for all its values give --spectral {name}"

    n, is_still = len(record.L) - 1, any(e.endswith(", 0)") for e in record.equations)
    if record.order and record.order % n and not record.projection and (fails or is_still):
        # A function in the first or second coefficient moves only under the projection 2 or 1.
        moving = (k for k in (2, 1) if x in names_in(record.L[n - 2 + k]))
        if (k := next(moving, 0)) and k <= record.order and (functions_in(record.L) or "t" in in_l):
            yield f"P has all its terms; for those of order at least {k}, give --projection {k}"
