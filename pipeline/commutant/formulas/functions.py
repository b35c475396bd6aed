"""The kinds of function, and what the rest of the package needs to know of each function.

`fields` has a module for each kind, which adjoins its generators.
"""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from commutant.formulas.tree import Node


class Kind(Enum):
    EXPONENTIAL = auto()
    WEIERSTRASS = auto()
    JACOBI = auto()
    ROOT = auto()
    USER = auto()
    """The generator of --field, or an undefined function."""

    @property
    def is_elliptic(self) -> bool:
        return self in (Kind.WEIERSTRASS, Kind.JACOBI)


class Function(NamedTuple):
    """A `slope` is the derivative at A, with the modulus K. Canonical text has only such functions.

    The `double_poles` are functions of the same argument in which a sum over poles is written.
    """

    kind: Kind
    arguments: tuple[int, ...] = (1,)
    slope: str | None = None
    double_poles: tuple[str, ...] = ()
    has_poles: bool = False
    """Whether it is the generator that is infinite just where the others of its kind are."""
    is_never_zero: bool = False


HYPERBOLIC = ("sinh", "cosh", "tanh", "csch", "sech", "coth")
TRIGONOMETRIC = ("sin", "cos", "tan", "csc", "sec", "cot")
ELEMENTARY = frozenset({*HYPERBOLIC, *TRIGONOMETRIC, "exp"})
JACOBI = frozenset(p + q for p in "scdn" for q in "scdn" if p != q)
"""sn, cn, dn and their quotients. Without a modulus in brackets, these are ordinary names."""
AT_HALF_PERIODS = {"sn": ("cn", "dn"), "ns": ("cs", "ds"), "cd": ("sd", "nd"), "dc": ("sc", "nc")}
"""Jacobi's function with a pole at each half period, and the factors of its derivative."""

_HYPERBOLIC = Function(Kind.EXPONENTIAL, double_poles=("cosh", "sinh"))
_CIRCULAR = Function(Kind.EXPONENTIAL, double_poles=("cos", "sin"))
_JACOBI = Function(Kind.JACOBI, (2,), double_poles=tuple(AT_HALF_PERIODS))

TRANSCENDENTAL = {
    **dict.fromkeys(ELEMENTARY, Function(Kind.EXPONENTIAL)),
    "exp": _HYPERBOLIC._replace(slope="exp(A)", is_never_zero=True),
    "sinh": _HYPERBOLIC._replace(slope="cosh(A)"),
    "cosh": _HYPERBOLIC._replace(slope="sinh(A)"),
    "tanh": _HYPERBOLIC._replace(slope="sech(A)**2"),
    "sech": _HYPERBOLIC._replace(slope="-sech(A)*tanh(A)"),
    "sin": _CIRCULAR._replace(slope="cos(A)"),
    "cos": _CIRCULAR._replace(slope="-sin(A)"),
    "tan": Function(Kind.EXPONENTIAL, slope="sec(A)**2"),
    "sec": Function(Kind.EXPONENTIAL, slope="sec(A)*tan(A)"),
    "wp": Function(Kind.WEIERSTRASS, (1, 3), "wp_prime(A)", ("wp",), has_poles=True),
    **dict.fromkeys(JACOBI, Function(Kind.JACOBI, (2,))),
    "sn": _JACOBI._replace(slope="cn(A, K)*dn(A, K)", has_poles=True),
    "cn": _JACOBI._replace(slope="-sn(A, K)*dn(A, K)"),
    "dn": _JACOBI._replace(slope="-K**2*sn(A, K)*cn(A, K)"),
}

BY_MODULUS = {f"Jacobi{name.upper()}": name for name in JACOBI}
BY_PARAMETER = {f"jacobi_{name}": name for name in JACOBI}
"""Maple's names for them take k, and Sage's take m = k²."""
FUNCTIONS = frozenset({*ELEMENTARY, *BY_MODULUS, *BY_PARAMETER, "wp", "sqrt", "log", "diff"})
"""The names that are functions even without a bracket."""


def calls_of(kind: Kind, nodes: Iterable[Node]) -> list[Node]:
    known = (node for node in nodes if node.kind == "call" and node.value in TRANSCENDENTAL)
    return [call for call in known if TRANSCENDENTAL[call.value].kind is kind]


def invariants_of(call: Node) -> tuple[Node, ...]:
    """What fixes the curve of a function: g₂ and g₃ of ℘ if it has them, or m = k² of sn."""
    if call.value not in JACOBI:
        return call.children[1:]
    k = call.children[1]
    if k.kind == "call" and k.value == "sqrt" and len(k.children) == 1:
        return k.children
    return (k.like("power", "", k, k.like("number", "2")),)
