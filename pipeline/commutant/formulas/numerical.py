"""The value of a constant formula, as a complex ball at FLINT's working precision."""

import math
from collections.abc import Mapping

from flint import acb, arb

from commutant.formulas.tree import Node


def ball(node: Node, values: Mapping[str, acb]) -> acb:
    """Roots are principal. A name without a value, or a function, gives a ball that is not finite.

    >>> from commutant.formulas.parser import parse
    >>> complex(ball(parse("sqrt(-4) + a/2"), {"a": acb(3)}))
    (1.5+2j)
    """
    parts = [ball(child, values) for child in node.children]
    match node.kind:
        case "number":
            return acb(arb(node.value))
        case "sum":
            return sum(parts, acb(0))
        case "product":
            return math.prod(parts, start=acb(1))
        case "negative":
            return -parts[0]
        case "inverse":
            return 1 / parts[0]
        case "power":
            return parts[0] ** parts[1]
        case "call" if node.value == "sqrt":
            return parts[0].sqrt()
        case "name" if node.value in values:
            return values[node.value]
    return acb(0, 1) if node.is_name("I") else acb(arb.nan())
