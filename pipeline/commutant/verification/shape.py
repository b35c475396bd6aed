"""Whether some JSON has the keys and types of a result."""

from typing import Any

from commutant.errors import InputError


class Optional:
    """A value that may be null or, as a key's, absent."""

    def __init__(self, shape: Any) -> None:
        self.shape = shape


_FIELD = Optional({"generator": str, "minimal_polynomial": str})
_CURVE = {"extension": Optional(str), "invariants": Optional({"g2": str, "g3": str})}
_CENTRALIZER = {
    "operator": [str],
    "level": Optional(int),
    "orders": [int],
    "rank": int,
    "complete": bool,
    "searched_to": int,
    "basis": [{"order": int, "flag": {str: str}, "coefficients": [str]}],
    "relations": [str],
    "undecided": Optional([str]),
    "spectral_curve": Optional({"ideal": [str], "plane": str, "arithmetic_genus": int}),
    "right_factor": Optional([str]),
}
_COMPONENT = {
    "dimension": int,
    "degree": int,
    "equations": [str],
    "conditions": [str],
    "degenerate": bool,
    "excluded": [[str]],
    "point": {str: str},
    "field": _FIELD,
    "centralizer": Optional(_CENTRALIZER),
}
_RUN = {
    "family": str,
    "n": int,
    "level": int,
    "ansatz": [str],
    "parameters": [str],
    "constants": [str],
    **_CURVE,
    "complete": bool,
    "components": Optional([_COMPONENT]),
}
SHAPES: dict[str, dict[str, Any]] = {
    "ansatz": _RUN,
    "results": {"results": [_RUN]},
    "basis": {**_CENTRALIZER, **_CURVE, "field": _FIELD, "constants": [str]},
    "P": {"n": int, "m": int, "P": [str], "H": [str]},
    "cases": {"cases": [{"n": int, "level": int, "verdict": str}]},
}
"""Each kind of result, by a key that only it has."""


def check_shape(value: Any, shape: Any, where: str) -> None:
    if isinstance(shape, Optional):
        if value is not None:
            check_shape(value, shape.shape, where)
    elif not _has_type(value, shape):
        raise InputError(f"{where} is missing or has the wrong type")
    elif isinstance(shape, list):
        for index, item in enumerate(value):
            check_shape(item, shape[0], f"{where}[{index}]")
    elif isinstance(shape, dict):
        for key in value if str in shape else shape:
            check_shape(value.get(key), shape.get(key, shape.get(str)), f"{where}.{key}")


def _has_type(value: object, shape: object) -> bool:
    return type(value) is (shape if isinstance(shape, type) else type(shape))
