"""One (family, n, M), checked against the limits."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from commutant import limits
from commutant.coefficients.ansatz import read_ansatz
from commutant.coefficients.field import Symbols
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.names import exchange
from commutant.local.exponents import choice_count
from commutant.reading.inputs import Input
from commutant.reading.unsupported import require_normal_form
from commutant.varieties.families import FAMILIES, member
from commutant.varieties.symmetric import Symmetric, symmetric
from commutant.workflow.validation import one_of, whole_number

UNNAMED = "ansatz"
_PLAIN_LETTERS = str.maketrans(
    {"ß": "ss", "ł": "l", "Ł": "L", "ø": "o", "Ø": "O", "æ": "ae", "đ": "d"}
)


@dataclass(frozen=True)
class Case:
    """`family` is the built-in family, if it is one. `name` is what the case is called."""

    name: str
    family: str | None
    ansatz: OperatorText
    level: int
    variable: str = "x"
    notes: tuple[str, ...] = ()
    symmetric: Symmetric | None = None
    """How the ansatz came from the one that was typed, if it is in symmetric functions."""
    typed: str | None = None
    """The text as typed, if only that shows where the ansatz is `undefined`."""
    symbols: Symbols = field(default_factory=dict, compare=False)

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

    def in_symmetric_functions(self) -> "Case | None":
        if self.family or (found := symmetric(read_ansatz(self.ansatz))) is None:
            return None
        roots, functions = (
            exchange(", ".join(n), self.variable) for n in (found.roots, found.functions)
        )
        note = (
            f"The family is symmetric in {roots}, and the answer is given in their elementary "
            f"symmetric functions {functions}."
        )
        return replace(self, ansatz=found.ansatz, notes=(*self.notes, note), symmetric=found)

    @property
    def stem(self) -> str:
        """The start of its file names. An unsafe name, or none, gets a digest."""
        letters = unicodedata.normalize("NFKD", self.name.translate(_PLAIN_LETTERS))
        plain = "".join(c for c in letters if not unicodedata.combining(c))
        safe = re.sub(r"[^\w-]+", "-", plain).strip("-")[:60].encode()[:120].decode(errors="ignore")
        if safe != self.name or not safe.isascii() or safe == UNNAMED:
            parts = (self.ansatz.definitions.where, self.ansatz.undefined, self.variable.strip("x"))
            added = [part for part in (*parts, self.ansatz.definitions.meanings) if part]
            released = repr(self.ansatz).replace("definitions=Definitions", "setting=Setting")
            digested = f"({', '.join([repr(self.name), released, *map(repr, added)])})"
            digest = hashlib.sha256(digested.encode("ascii", "backslashreplace")).hexdigest()
            safe = f"{safe or UNNAMED}-{digest[:8]}"
        return f"{safe}_{self.n}_{self.level}"


def family_name(family: object) -> str:
    return one_of("family", family.strip().lower() if isinstance(family, str) else family, FAMILIES)


def family_cases(
    family: object, orders: Sequence[object], levels: Sequence[object], *, grid: bool = False
) -> list[Case]:
    """The cases of a built-in family. A `grid` leaves out the levels that are multiples of n."""
    name, cases = family_name(family), []
    for n in (whole_number("n", n, 2, limits.FAMILY_ORDER) for n in orders):
        for level in _levels(n, levels, grid):
            is_listed = name == "rational" and math.gcd(n, level) == 1
            require_few_patterns(name, n, level, limits.POINTS if is_listed else limits.PATTERNS)
            cases.append(Case(name, name, member(name, n).ansatz, level))
    return cases


def require_few_patterns(family: str | None, n: int, level: int, most: int) -> None:
    if family and choice_count(n, level) > most:
        raise InputError(
            f"{family} ({n}, {level}) is past the limit of {most:,} operators at the pole"
        )


def ansatz_cases(given: Input, levels: Sequence[object], *, grid: bool = False) -> list[Case]:
    ansatz, variable, notes = given.text, given.field.variable, given.notes
    require_normal_form(ansatz)
    typed = given.source if ansatz.undefined else None
    return [
        Case(UNNAMED, None, ansatz, m, variable, notes, typed=typed, symbols=given.field.symbols)
        for m in _levels(ansatz.order, levels, grid)
    ]


def _levels(n: int, levels: Sequence[object], grid: bool) -> list[int]:
    checked = [whole_number("the level", level, 1, limits.LEVEL) for level in levels]
    if not grid and checked[0] % n == 0:
        raise InputError(
            f"the level {checked[0]} is a multiple of n = {n}: only a power of L has that order"
        )
    return [level for level in checked if level % n]
