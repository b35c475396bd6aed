"""The value of a constant formula, as a complex ball at FLINT's working precision."""

import itertools
import math
from collections.abc import Mapping, Sequence

from flint import acb, arb

from commutant.formulas.functions import ELEMENTARY, JACOBI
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
        case "call":
            return _function(node, parts, values)
        case "name" if node.value in values:
            return values[node.value]
    return acb(0, 1) if node.is_name("I") else acb(arb.nan())


def _function(call: Node, arguments: Sequence[acb], values: Mapping[str, acb]) -> acb:
    name, inner = call.value, call.children[0]
    if name == "sqrt" or name in ELEMENTARY:
        return acb(getattr(arguments[0], name)())
    if name in JACOBI and arguments[1:]:
        return elliptic(name, arguments[0], arguments[1:])
    if name == "wp" and "g2" in values:
        return elliptic("wp", arguments[0], (values["g2"], values["g3"]))
    if name in ("diff", "prime") and inner.is_call("wp") and "g2" in values:
        return elliptic("wp_prime", ball(inner.children[0], values), (values["g2"], values["g3"]))
    return acb(arb.nan())


def ball_of(text: str, values: Mapping[str, acb]) -> acb:
    """The same for a text in which pi is π."""
    return ball(parse(text), {**values, "pi": acb.pi()})


def ball_at(polynomial: Polynomial, values: Mapping[str, acb]) -> acb:
    names, total = polynomial.context().names(), acb(0)
    for monomial, coefficient in polynomial.terms():
        term = acb(coefficient)
        for name, exponent in zip(names, monomial, strict=True):
            if exponent:
                term *= values[name] ** exponent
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


def elliptic(name: str, z: acb, curve: Sequence[acb]) -> acb:
    """wp or wp_prime, given g₂ and g₃; or one of Jacobi's functions, given the modulus k.

    The curve is taken at the midpoints of its balls, which keeps it off the branch cuts.
    """
    if name in JACOBI:
        values = (*_jacobi(z, (curve[0] ** 2).mid()), acb(1))
        return values["scdn".index(name[0])] / values["scdn".index(name[1])]
    e3, speed, m = jacobi_form(*curve)
    if speed.is_zero():
        return 1 / z**2 if name == "wp" else -2 / z**3
    sn, cn, dn = _jacobi(z * speed, m)
    return e3 + (speed / sn) ** 2 if name == "wp" else -2 * (speed / sn) ** 3 * cn * dn


def jacobi_form(g2: acb, g3: acb) -> tuple[acb, acb, acb]:
    """The e₃, s and m of ℘(z) = e₃ + s²/sn²(sz|m). The roots e₁ and e₃ are the farthest apart."""
    orders = itertools.permutations(_cubic_roots(g2.mid(), g3.mid()))
    e1, e2, e3 = max(orders, key=lambda e: (abs(e[0] - e[2]).mid(), abs(e[0] - e[1]).mid()))
    return e3, (e1 - e3).mid().sqrt(), ((e2 - e3) / (e1 - e3)).mid()


def _cubic_roots(g2: acb, g3: acb) -> list[acb]:
    """Those of 4t³ − g₂t − g₃, by Cardano's formula, which allows repeated ones."""
    root = (g3**2 / 64 - g2**3 / 1728).mid().sqrt()
    cube = max(g3 / 8 + root, g3 / 8 - root, key=lambda value: abs(value).mid()).mid()
    parts = (cube.root(3) * (acb(2 * k) / 3).exp_pi_i() for k in range(3))
    return [acb(0) if cube.is_zero() else (u + g2 / (12 * u)).mid() for u in parts]


def _jacobi(z: acb, m: acb) -> tuple[acb, acb, acb]:
    """sn, cn and dn as quotients of theta functions, whose periods come from Gauss's mean."""
    if m.is_zero() or m == 1:
        return (z.tanh(), z.sech(), z.sech()) if m == 1 else (z.sin(), z.cos(), acb(1))
    mean, other = (value.sqrt().agm() for value in (1 - m, m))
    tau = acb(0, 1) * mean / other
    _, a2, a3, a4 = acb(0).modular_theta(tau)  # type: ignore[call-arg]
    t1, t2, t3, t4 = (z / (acb.pi() * a3**2)).modular_theta(tau)  # type: ignore[call-arg]
    return a3 * t1 / (a2 * t4), a4 * t2 / (a2 * t4), a4 * t3 / (a3 * t4)
