"""Darboux transformations. A seed f enters only through its logarithmic derivative f′/f."""

from collections.abc import Sequence
from typing import NamedTuple

from commutant.errors import CheckError, InputError
from commutant.fields.field import Element
from commutant.operators.division import right_divide
from commutant.operators.ring import Operator


class Transformation(NamedTuple):
    """The new operator L̃, the W with L̃·W = W·L, and the eigenvalue of each seed."""

    operator: Operator
    intertwiner: Operator
    eigenvalues: list[Element]


class NoEigenfunction(InputError):
    """The seed of this number is none."""

    seed = 0


def ratio(operator: Operator, slope: Element) -> Element:
    """Lf/f for an f with f′/f = `slope`. It is the remainder of L by D − slope, which kills f."""
    factor = Operator.derivation(operator.field) - Operator(slope)
    return right_divide(operator, factor)[1].symbol


def darboux(operator: Operator, seeds: Sequence[tuple[str, Element]]) -> Transformation:
    """Crum's iteration, for the name and the logarithmic derivative of each seed.

    If W kills the earlier seeds, then D − g′/g kills the next one's image g = W·f. The kernel of W
    is invariant under L, so W·L vanishes on it too, and W divides that on the right.
    """
    derivation, intertwiner = Operator.derivation(operator.field), Operator(operator.field.one)
    eigenvalues = []
    for index, (name, slope) in enumerate(seeds):
        eigenvalues.append(ratio(operator, slope))
        if eigenvalues[-1].derivative():
            error = NoEigenfunction(f"the seed {name[:80]} is no eigenfunction of the operator")
            error.seed = index
            raise error
        if not (image := ratio(intertwiner, slope)):
            raise InputError(f"the seed {name[:80]} is a combination of those before it")
        intertwiner = (derivation - Operator(slope + image.derivative() / image)) * intertwiner
    product = intertwiner * operator
    new = right_divide(product, intertwiner)[0]
    kills_seeds = not any(ratio(intertwiner, slope) for _, slope in seeds)
    if not kills_seeds or new * intertwiner != product:
        raise CheckError("the Darboux transformation does not intertwine the two operators")
    return Transformation(new, intertwiner, eigenvalues)
