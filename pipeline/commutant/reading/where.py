"""The equations of `--where`, as a tower of algebraic constants."""

from collections.abc import Iterable, Sequence

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.guard import require_value
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.formulas.definitions import Algebraic, Definitions, in_order
from commutant.formulas.names import exchange
from commutant.formulas.tree import Node
from commutant.reading.trees import typed_relation

Where = str | Sequence[str] | None


def read_where(where: Where, variable: str = "x") -> tuple[Algebraic, ...]:
    """Each equation defines one of its names, and comes after those that define the others.

    >>> read_where(["d^2 = c", "2c^2 = 2c - 2"])
    (('c', 'c**2 - c + 1'), ('d', 'd**2 - c'))
    """
    return tower_of(typed_relation(text, variable) for text in listed(where))


def tower_of(polynomials: Iterable[Node]) -> tuple[Algebraic, ...]:
    """The same, given the left side less the right of each equation."""
    defined: dict[str, str] = {}
    size = 1
    for tree in polynomials:
        name, polynomial, degree = _definition(tree, defined)
        if (size := size * degree) > limits.FIELD_DEGREE:
            raise InputError(f"the degrees in --where multiply to more than {limits.FIELD_DEGREE}")
        defined[name] = polynomial
    return in_order(defined.items())


def listed(where: Where) -> Sequence[str]:
    texts = [where] if isinstance(where, str) else where or []
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise InputError("where must be an equation in quotes, or a list of them")
    return texts


def _definition(tree: Node, defined: dict[str, str]) -> tuple[str, str, int]:
    """The first name in which the equation is monic and, if there is one, not linear."""
    field = DifferentialField([tree], Definitions(), typed=True)
    value = field.element(tree)
    require_value(tree, value)
    if not value.is_constant():
        raise tree.place.error("--where must be an equation between constants")
    value = field(value.numerator)
    written = dict.fromkeys(
        node.value for node in tree.walk() if node.value in field.constant_names
    )
    used = [name for name in written if univariate.degree(value, name) > 0]
    choices = [
        name
        for name in used
        if name not in defined and univariate.monic(value, name).denominator.is_one()
    ]
    if not choices:
        raise tree.place.error(
            "--where needs a name of its own, whose highest power has a number as its coefficient"
        )
    name = min(choices, key=lambda name: univariate.degree(value, name) == 1)
    parts = enumerate(univariate.coefficients(univariate.monic(value, name), name))
    leading, *lower = reversed([-c * field.names[name] ** k for k, c in parts if c])
    return name, field.print.difference(-leading, *lower), univariate.degree(value, name)


def equations_of(definitions: Definitions, variable: str) -> list[str]:
    """The inverse of `read_where`."""
    return [f"{exchange(p, variable).replace('**', '^')} = 0" for _, p in definitions.tower]
