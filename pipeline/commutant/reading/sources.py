"""Python's objects as the text of an operator. SymPy is imported only if one is SymPy's."""

from flint import fmpz

from commutant.errors import InputError
from commutant.reading.typed import require_balanced


def typed_text(source: object) -> str:
    """An operator's text, from its coefficients if it is not text already."""
    if isinstance(source, str):
        return source
    if not isinstance(source, list | tuple) or not source:
        from commutant.reading import symbolic

        if (text := symbolic.operator_text(source)) is None:
            raise InputError(
                "an operator is text, an Operator, a list of coefficients with order 0 first, "
                "or an expression, equation or holonomic operator of SymPy"
            )
        return text
    return " + ".join(f"({_coefficient_text(c)})*D^{k}" for k, c in enumerate(source))


def _coefficient_text(value: object) -> str:
    if isinstance(value, str):
        require_balanced(value)
        return value
    if type(value) is int:
        return str(fmpz(value))
    from commutant.reading.symbolic import coefficient_text

    return coefficient_text(value)
