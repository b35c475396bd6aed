"""Operators of other kinds, each refused for what it is."""

import re
from collections.abc import Sequence
from functools import lru_cache

from commutant import limits
from commutant.coefficients.guard import require_value
from commutant.coefficients.occurrences import undefined_function
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.tokens import Token
from commutant.formulas.tree import Node
from commutant.operators.normal_form import root_up_to_constant

PARTIAL = "this is a partial differential operator; only ordinary operators are supported"
DIFFERENCE = "this is a difference operator; only differential operators are supported"
MATRIX = "this is a matrix or a list; only scalar operators are supported"
CONNECTIVES = ("where", "with", "and")
_COMMANDS = {
    **dict.fromkeys([r"\nabla", r"\Box", r"\square", r"\triangle", r"\laplacian"], PARTIAL),
    **dict.fromkeys([r"\matrix", r"\pmatrix", r"\mqty", r"\pmqty", r"\otimes"], MATRIX),
    r"\int": "this has an integral; only differential operators are supported",
}
_SHIFTS = re.compile(r"(?:[TSE]|Lambda|sigma|tau)(?:_?[a-z])?")
_INDEX_SHIFTED = re.compile(r".*_[a-z][-+]\d+")


def refuse_commands(tokens: Sequence[Token]) -> None:
    for token in tokens:
        if token.value in CONNECTIVES and "\\" in token.place.text:
            raise token.place.error(f"the word {token.value} is not known, but before a definition")
        if token.kind == "unknown":
            unknown = f"the TeX command {token.value[:40]} is not known"
            raise token.place.error(_COMMANDS.get(token.value, unknown))


def refuse_other_kinds(tree: Node) -> None:
    """A shift shows as exp(D), or as f(n + 1), fₙ₊₁ or T⁻¹ in a text that has no derivative."""
    nodes = list(tree.walk())
    names = {node.value for node in nodes}
    for node in nodes:
        function, _, letters = node.value.partition("_")
        if function in names and len(set(letters)) > 1 and set(letters) <= set("xyzt"):
            raise node.place.error(PARTIAL)
        exponent = (
            node.children[1:] if node.kind == "power" else node.children * node.is_call("exp")
        )
        if any(part.has("D") for part in exponent):
            raise node.place.error(DIFFERENCE)
    if any(node.is_name("D") or node.is_call("diff", "prime") for node in nodes):
        return
    unknown = [node for node in nodes if node.kind == "call" and node.value not in FUNCTIONS]
    in_sequence = any(child.value in ("n", "k") for call in unknown for child in call.children)
    for node in nodes:
        if node.is_call("Laplacian", "laplacian"):
            raise node.place.error(PARTIAL)
        is_shift = node.kind == "name" and _SHIFTS.fullmatch(node.value) and in_sequence
        if is_shift or _INDEX_SHIFTED.fullmatch(node.value):
            raise node.place.error(DIFFERENCE)


def _why_no_derivation(names: Sequence[str]) -> str:
    """The likely reason why an operator with these names has order 0, or else nothing."""
    if sum(bool(re.fullmatch(r"D_\w+", name)) for name in names) > 1:
        return PARTIAL
    if "Delta" in names:
        return "Delta is no derivation: Laplace's and difference operators are not supported"
    for name in filter(_SHIFTS.fullmatch, names):
        return f"the operator has no D in it; if {name} is a shift, {DIFFERENCE}"
    if "theta" in names or "vartheta" in names:
        return 'the operator has no D in it; for Euler\'s derivation add ", theta = x*D"'
    return "the operator has no D in it; its order must be at least 2"


@lru_cache(maxsize=1024)
def require_normal_form(text: OperatorText) -> None:
    """Refuse an operator that the theory does not cover."""
    if text.order < 1:
        raise InputError(_why_no_derivation(text.constants()))
    if text.order == 1:
        raise InputError("the order must be at least 2: at order 1 the centralizer is always C[L]")
    operator = text.read()[0]
    require_value(text.tree(), operator.symbol)  # The stages compute in this field.
    root_up_to_constant(operator.leading_coefficient, text.order)


def require_explicit(text: OperatorText, variable: str) -> None:
    """Refuse an operator whose solutions have no poles that could be bounded."""
    if text.order < 1:
        raise InputError("the operator has no D in it")
    if text.order > limits.ORDER:
        raise InputError(f"the order is above the limit of {limits.ORDER}")
    own = (text.definitions.extension or "").replace("_prime", "")
    for call in (node for node in text.tree().walk() if node.kind == "call"):
        if call.value not in FUNCTIONS and f"{call.value}(" not in own and undefined_function(call):
            raise InputError(f"{call.value}({variable}) is undefined, and this needs a formula")
