"""A family with many interchangeable poles, in the elementary symmetric functions of their places.

One operator there is k! operators in the places themselves. From five distinct poles on, the field
of a general point is then too large to compute in.
"""

import itertools
from dataclasses import dataclass, replace
from functools import lru_cache

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.operators import OperatorText
from commutant.fields import univariate
from commutant.fields.field import SYMBOL
from commutant.formulas.definitions import Definitions
from commutant.formulas.text import flint_text
from commutant.operators.ring import Operator
from commutant.polynomials.rings import moved
from commutant.polynomials.symmetric import elementary, in_elementary

FEWEST_POLES = 5


@dataclass(frozen=True)
class Symmetric:
    """The `ansatz` has the `functions`, by rising degree, in place of the `roots`."""

    ansatz: OperatorText
    roots: tuple[str, ...]
    functions: dict[str, str]

    def is_needed_at(self, definitions: Definitions) -> bool:
        """Whether the poles are many and distinct at this point, and cannot move freely."""
        signed = [f"{(-1) ** k}*{name}" for k, name in enumerate(self.functions, start=1)]
        operator, field = OperatorText((*reversed(signed), "1"), definitions).read(root=False)
        distinct = univariate.degree(univariate.squarefree(operator.symbol, SYMBOL), SYMBOL)
        return distinct >= FEWEST_POLES and not set(self.functions) <= set(field.general)


@lru_cache(maxsize=8)
def symmetric(ansatz: Ansatz) -> Symmetric | None:
    """None unless the operator is symmetric in five or more parameters of its denominator."""
    roots = _interchangeable(ansatz)
    if len(roots) < FEWEST_POLES or ansatz.text.undefined:
        return None
    source, symbol = ansatz.field, ansatz.operator.symbol
    stems = ("s" * size for size in itertools.count(1))
    choices = ([f"{stem}{k + 1}" for k in range(len(roots))] for stem in stems)
    functions = next(names for names in choices if set(names).isdisjoint(source.ring.names()))
    field = source.extended(constants=functions, without=roots)
    names = dict(zip(roots, functions, strict=True))
    top, bottom = (
        in_elementary(p, names, field.ring) for p in (symbol.numerator, symbol.denominator)
    )
    coefficients = Operator(field.fraction(top, bottom)).coefficients
    text = replace(ansatz.text, coefficients=tuple(map(source.print, coefficients)))
    values = elementary([source.generator(name).numerator for name in roots])
    return Symmetric(text, tuple(roots), dict(zip(functions, map(flint_text, values), strict=True)))


def _interchangeable(ansatz: Ansatz) -> list[str]:
    """The largest set of such parameters, any two of which can be exchanged."""
    field, symbol = ansatz.field, ansatz.operator.symbol
    names = [n for n in ansatz.parameters if symbol.denominator.degrees()[field.index(n)] > 0]

    def can_exchange(first: str, second: str) -> bool:
        i, j = field.index(first), field.index(second)
        parts = (symbol.numerator, symbol.denominator)
        return all(moved(part, field.ring, {i: j, j: i}) == part for part in parts)

    firsts = names[: max(len(names) - FEWEST_POLES + 1, 0)]
    classes = ([name for name in names if can_exchange(first, name)] for first in firsts)
    return max(classes, key=len, default=[])
