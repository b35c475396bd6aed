"""Giving values to the names in an operator."""

import re
from collections.abc import Mapping

from commutant.coefficients.definitions import Definitions
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.guard import require_value
from commutant.coefficients.occurrences import undefined_function
from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, JACOBI
from commutant.formulas.parser import parse
from commutant.reading.operators import OperatorText
from commutant.reading.trees import with_coefficients
from commutant.reading.where import read_where

_CALL = r"(?!(?:{})\()[A-Za-z]\w*\((?:x|x, \w+|\w+, x)\)".format("|".join([*FUNCTIONS, *JACOBI]))


def substituted(operator: OperatorText, values: Mapping[str, str]) -> OperatorText:
    """With canonical texts in the place of names, or of calls such as u(x), all at once.

    A value changes the generators, as k = 0 does in exp(k*x), so no map between fields does this.
    Trees would not do alone: the names also stand in `Definitions`, which hold text for the cache.
    """
    old = operator.definitions
    for name in values:
        is_name = re.fullmatch(r"(?!(?:x|D|I)$)\w+", name) and name not in dict(old.tower)
        is_call = re.fullmatch(_CALL, name) and name not in (old.extension or "")
        is_function = is_call and undefined_function(parse(name))
        if not (is_name or is_function):
            raise InputError(f"{name[:40]} is no free constant or undefined function")

    def changed(text: str) -> str:
        pattern = rf"\b{_CALL}|\b\w+\b(?!\()"
        return re.sub(pattern, lambda m: f"({values[m[0]]})" if m[0] in values else m[0], text)

    invariants = old.invariants and (changed(old.invariants[0]), changed(old.invariants[1]))
    where = read_where([changed(polynomial) for _, polynomial in old.tower])
    definitions = Definitions(old.extension and changed(old.extension), invariants, where=where)
    trees = [parse(changed(text)) for text in operator.coefficients]
    field = DifferentialField(trees, definitions, typed=True, jets=1)
    require_value(with_coefficients(trees), (found := field.operator(trees)).symbol)
    return OperatorText.of(found)
