"""The names that mean something, and those that a constant may not have."""

import itertools
import keyword
import re
from collections.abc import Iterable, Mapping

from commutant.formulas.functions import FUNCTIONS

RESERVED = frozenset({"x", "D", "I"})

HALF_PERIOD = re.compile(r"omega_?([123])")
_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda lamda mu nu xi pi rho sigma "
    "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Lamda Xi Pi Sigma Upsilon Phi Psi "
    "Omega varepsilon vartheta varkappa varpi varrho varsigma varphi ell hbar"
)
GREEK = frozenset(_LETTERS.split())
"""The letters that TeX has commands for. SymPy spells λ as lamda, since the word is Python's."""
_SPECIAL = "zeta sigma theta vartheta Theta Gamma eta psi Psi phi varphi Phi"
SPECIAL_FUNCTIONS = frozenset(_SPECIAL.split())
"""Letters that are more often functions than constants, when a bracket follows."""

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


def is_variable(name: object) -> bool:
    """Whether the independent variable can have this name."""
    is_name = isinstance(name, str) and re.fullmatch(r"[A-Za-z]\w{0,30}", name, re.ASCII)
    is_taken = name in ("D", "I", "pi", "g2", "g3", *FUNCTIONS)
    return bool(is_name) and not (is_taken or objection(str(name)))


def unused(name: str, formulas: Iterable[str]) -> str:
    """The name, or else the first with another index that looks like none in the formulas.

    >>> unused("A", ["A*x + A_1"]), unused("L1", ["L1"]), unused("W", ["w"])
    ('A2', 'L2', 'W')
    """
    taken = {word.replace("_", "") for text in formulas for word in re.findall(r"\w+", text)}
    others = (f"{name.rstrip('0123456789')}{k}" for k in itertools.count(1))
    return next(each for each in itertools.chain([name], others) if each not in taken)


def natural_key(name: str) -> list[tuple[str, int]]:
    """Sorts a2 before a10."""
    return [(text, int(digits[:18] or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name)]


def is_letter(name: str) -> bool:
    """Whether it is one letter, perhaps with an index, which a bracket after it multiplies."""
    stem = name.rstrip("0123456789_")
    return len(stem) == 1 or (stem in GREEK and stem not in SPECIAL_FUNCTIONS)


def replaced(formula: str, values: Mapping[str, str]) -> str:
    """The formula with text in the place of some of its names, all at once."""
    return re.sub(r"\w+", lambda name: values.get(name[0], name[0]), formula)


def exchange(formula: str, variable: str) -> str:
    """The formula with x and the user's variable exchanged. Inside the package the variable is x.

    >>> exchange("exp(x) + z*x0", "z")
    'exp(z) + x*x0'
    """
    if variable == "x":
        return formula
    other = {"x": variable, variable: "x"}
    return re.sub(rf"\b(?:x|{variable})\b", lambda name: other[name[0]], formula)


PROGRAM_NAMES = frozenset(
    {"rightFactor", "givenEquations", "relationsEquations", "curveEquations", "planeEquations"}
)
"""What exported programs define, beside L and the G's."""


def needs_dollar(name: str) -> bool:
    """Whether Mathematica, or our program for it, may have a meaning for the name."""
    stem = name.rstrip("_")
    return stem in PROGRAM_NAMES or bool(re.fullmatch(r"[A-Z]|[A-Z][A-Za-z][A-Za-z0-9]*", stem))
