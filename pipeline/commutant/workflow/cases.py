"""One (family, n, M), checked against the limits, and the route that it will take."""

import difflib
import hashlib
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral

from commutant import limits
from commutant.algebra.exponents import pattern_count
from commutant.errors import InputError
from commutant.syntax.families import FAMILIES, member
from commutant.syntax.operators import OperatorText, read_operator, require_normal_form

METHODS = ("auto", "paper", "tuned")
SOLVERS = ("auto", "msolve", "homotopy", "bertini", "exponents")
UNNAMED = "ansatz"
LITERAL_UP_TO = 12
"""The n·M up to which the paper's method costs no more than the tuned one."""


@dataclass(frozen=True)
class Case:
    """`family` is the built-in family, if it is one. `name` is what the case is called."""

    name: str
    family: str | None
    ansatz: OperatorText
    level: int

    @property
    def n(self) -> int:
        return self.ansatz.order

    def __str__(self) -> str:
        return f"{self.name} ({self.n}, {self.level})"

    def named(self, name: str | None) -> "Case":
        if name is not None and not re.fullmatch(r"(?=.*\S)[^\0-\x1f\x7f-\x9f]{1,200}", name):
            raise InputError("a name must have 1 to 200 characters, and no control character")
        if name in FAMILIES and name != self.family:
            raise InputError(f"the name {name} is taken by a built-in family")
        return replace(self, name=name or self.name)

    @property
    def stem(self) -> str:
        """The start of its file names. An unsafe name, or none, gets a digest."""
        safe = re.sub(r"[^A-Za-z0-9_-]+", "-", self.name).strip("-")[:60]
        if safe != self.name or safe == UNNAMED:
            digest = hashlib.sha256(ascii((self.name, self.ansatz)).encode()).hexdigest()
            safe = f"{safe or UNNAMED}-{digest[:8]}"
        return f"{safe}_{self.n}_{self.level}"


@dataclass(frozen=True)
class Route:
    method: str
    solver: str
    closed_pole: bool = False
    """Whether the closed form gives the operators at the pole, and the solver only the rest."""


def choose_route(case: Case, method: str, solver: str) -> Route:
    one_of("method", method, METHODS)
    one_of("solver", solver, SOLVERS)
    if solver == "exponents" and case.family != "rational":
        raise InputError(f"the solver exponents is for the rational family alone, not {case.name}")
    if solver == "exponents" and method == "paper":
        raise InputError("the solver exponents uses no minors, so it cannot follow --method paper")
    if case.family == "rational" and method != "paper" and solver in ("auto", "exponents"):
        return Route("tuned", "exponents")
    if method == "auto":
        is_small = case.family is not None and case.n * case.level <= LITERAL_UP_TO
        method = "paper" if is_small and case.n <= 3 and solver == "auto" else "tuned"
    if method == "paper":
        check_hierarchy(case.n, case.level)
    closed_pole = method == "tuned" and solver == "auto" and case.family is not None
    return Route(method, "msolve" if solver == "auto" else solver, closed_pole)


def family_cases(
    family: object, orders: Sequence[object], levels: Sequence[object], *, grid: bool = False
) -> list[Case]:
    """The cases of a built-in family. A `grid` leaves out the levels that are multiples of n."""
    name, cases = one_of("family", family, FAMILIES), []
    for n in (whole_number("n", n, 2, limits.FAMILY_ORDER) for n in orders):
        for level in _levels(n, levels, grid):
            g = math.gcd(n, level)
            if math.comb(pattern_count(n // g, level // g) + g - 1, g) > limits.PATTERNS:
                raise InputError(
                    f"{name} ({n}, {level}) is past the limit of {limits.PATTERNS:,} operators "
                    "at the pole"
                )
            cases.append(Case(name, name, member(name, n).ansatz, level))
    return cases


def ansatz_cases(
    text: str, field: str | None, levels: Sequence[object], *, grid: bool = False
) -> list[Case]:
    ansatz = read_operator(text, field, ansatz=True)
    require_normal_form(ansatz.read(ansatz=True)[0])
    return [Case(UNNAMED, None, ansatz, m) for m in _levels(ansatz.order, levels, grid)]


def _levels(n: int, levels: Sequence[object], grid: bool) -> list[int]:
    checked = [whole_number("the level", level, 1, limits.LEVEL) for level in levels]
    if not grid and checked[0] % n == 0:
        raise InputError(
            f"the level {checked[0]} is a multiple of n = {n}: only a power of L has that order"
        )
    return [level for level in checked if level % n]


def check_hierarchy(n: int, m: int) -> None:
    if n + m > limits.HIERARCHY_WEIGHT:
        raise InputError(
            f"the generic hierarchy is limited to n + M ≤ {limits.HIERARCHY_WEIGHT}, "
            f"and this is {n + m}"
        )


def whole_number(what: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{what} must be a whole number, not {value!r:.40}")
    if int(value) < least:
        raise InputError(f"{what} must be at least {least}")
    if int(value) > most:
        raise InputError(f"{what} is past the limit of {most}")
    return int(value)


def whole_numbers(what: str, value: object) -> list[object]:
    """A number, a list, or text such as "4..10" or "4, 7..9", without repeats.

    >>> whole_numbers("level", "4, 7..9")
    [4, 7, 8, 9]
    """
    if isinstance(value, range):
        value = value[: limits.CASES]
    if isinstance(value, list | tuple | range):
        numbers = [number for item in value for number in whole_numbers(what, item)]
    elif isinstance(value, str):
        numbers = [number for part in value.split(",") for number in _range(what, part)]
    else:
        numbers = [whole_number(what, value, 0, limits.LEVEL)]
    if not numbers:
        raise InputError(f"{what} lists no number")
    return list(dict.fromkeys(numbers))


def _range(what: str, text: str) -> range:
    match = re.fullmatch(r"\s*([0-9]{1,18})\s*(?:(?:\.\.|…)\s*([0-9]{1,18})\s*)?", text)
    if not match:
        raise InputError(
            f'{what} must be a number, a list or a range like "4..10", not {text!r:.40}'
        )
    first, last = (whole_number(what, int(n or match[1]), 0, limits.LEVEL) for n in match.groups())
    if last < first:
        raise InputError(f"the range {first}..{last} of {what} runs backwards")
    return range(first, last + 1)


def one_of(what: str, value: object, choices: Iterable[str]) -> str:
    known = list(choices)
    if isinstance(value, str) and value in known:
        return value
    close = difflib.get_close_matches(str(value).lower(), known, n=1)
    advice = f"did you mean {close[0]}? The choices are" if close else "the choices are"
    raise InputError(f"unknown {what} {value!r:.60}; {advice} {', '.join(known)}")
