"""The names that mean something, and those that a constant may not have."""

import keyword
import re

HYPERBOLIC = ("sinh", "cosh", "tanh", "csch", "sech", "coth")
TRIGONOMETRIC = ("sin", "cos", "tan", "csc", "sec", "cot")
ELEMENTARY = frozenset({*HYPERBOLIC, *TRIGONOMETRIC, "exp"})
FUNCTIONS = frozenset({*ELEMENTARY, "wp", "sqrt", "log", "diff"})
RESERVED = frozenset({"x", "D", "I"})

SYNONYMS = {
    "Dx": "D",
    "dx": "D",
    "D_x": "D",
    "partial": "D",
    "partial_x": "D",
    "lambda": "lamda",  # SymPy's spelling, since the word is Python's.
    "ln": "log",
    "cosec": "csc",
    "cosech": "csch",
    "g_2": "g2",
    "g_3": "g3",
    **{name.capitalize(): name for name in (*ELEMENTARY, "sqrt", "log")},
}

_SYMPY_LITERALS = {"Integer", "Float", "Rational", "Symbol", "Function"}
_RUN_TOGETHER = re.compile(rf"(?:[A-Za-z]\d*|{'|'.join(FUNCTIONS)})x+|\w?\d*Dx?\d*|wp\w+")


def objection(name: str) -> str | None:
    """Why a constant cannot have this name, if it cannot.

    >>> objection("a2"), objection("xD")
    (None, '"xD" would be one constant; write a product with * and a power with ^')
    """
    if _RUN_TOGETHER.fullmatch(name):
        return f'"{name}" would be one constant; write a product with * and a power with ^'
    if re.fullmatch(r"L|G\d+", name):
        return f'"{name}" names an operator in the results; give this constant another name'
    if keyword.iskeyword(name) or name in _SYMPY_LITERALS:
        return f'SymPy could not read results with a constant "{name}"; give it another name'
    return None


def natural_key(name: str) -> list[tuple[str, int]]:
    """Sorts a2 before a10."""
    return [(text, int(digits[:18] or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name)]
