"""The value of a constant formula, as a complex ball at FLINT's working precision."""

import math
from collections.abc import Mapping

from flint import acb, acb_poly, arb

from commutant.formulas.names import ELEMENTARY, JACOBI
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node
from commutant.polynomials.rings import Polynomial

LARGEST = 1e100


def ball(node: Node, values: Mapping[str, acb]) -> acb:
    """Roots are principal. A name without a value gives a ball that is not finite.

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
        case "call" if node.value in ELEMENTARY:
            return acb(getattr(parts[0], node.value)())
        case "call" if node.value in JACOBI and parts[1:]:
            return _elliptic(node.value, parts[0], parts[1] ** 2)
        case "call" if "wp" in (node.value, node.children[0].value) and "g2" in values:
            call = node if node.value == "wp" else node.children[0]
            z = ball(call.children[0], values)
            return _weierstrass(z, values["g2"], values["g3"], call is not node)
        case "name" if node.value in values:
            return values[node.value]
    return acb(0, 1) if node.is_name("I") else acb(arb.nan())


def ball_at(polynomial: Polynomial, values: Mapping[str, acb]) -> acb:
    total = acb(0)
    for monomial, coefficient in polynomial.terms():
        term = acb(coefficient)
        for name, exponent in zip(polynomial.context().names(), monomial, strict=True):
            term *= values[name] ** exponent if exponent else 1
        total += term
    return total


def value(text: str) -> complex | None:
    """The number that a formula stands for, if it has no unknown and is not enormous.

    >>> value("-15/2"), value("sqrt(4)*I"), value("3*g2")
    ((-7.5+0j), 2j, None)
    """
    return (
        complex(text) if text.lstrip("-").isdigit() and len(text) < 100 else number(parse(text), {})
    )


def number(node: Node, values: Mapping[str, acb]) -> complex | None:
    found = complex(ball(node, values))
    return found if abs(found) < LARGEST else None


def _elliptic(name: str, z: acb, m: acb) -> acb:
    """One of Jacobi's functions, in floating point. Arb has no such function of the modulus."""
    import mpmath  # type: ignore[import-untyped]

    is_finite = z.is_finite() and m.is_finite()
    return acb(complex(mpmath.ellipfun(name, complex(z), m=complex(m)))) if is_finite else z * m


def _weierstrass(z: acb, g2: acb, g3: acb, is_prime: bool) -> acb:
    try:
        e1, e2, e3 = acb_poly([-g3, -g2, 0, 4]).roots(tol=1e-12)
    except ValueError:  # The curve is singular.
        return acb(arb.nan())
    speed = acb(complex(e1 - e3)).sqrt()
    sn, cn, dn = (_elliptic(name, z * speed, (e2 - e3) / (e1 - e3)) for name in ("sn", "cn", "dn"))
    return -2 * (speed / sn) ** 3 * cn * dn if is_prime else e3 + (speed / sn) ** 2
