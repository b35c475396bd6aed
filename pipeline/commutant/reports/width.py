"""Text that fits the terminal."""

import re
import shutil
import textwrap
from collections.abc import Iterable

SCREEN = 60
"""With more lines than this, the start has scrolled away."""
NARROWEST = 40
_UNBROKEN = re.compile(r"(?<=, )[^,:]{1,24} = 0|(?<=\w)\([^()]{1,16}\)")
"""A short equation in a list, and the short argument of a function."""


def columns() -> int:
    return max(shutil.get_terminal_size((100, 24)).columns, NARROWEST)


def fitted(text: str, summary: Iterable[str] = ()) -> str:
    """Lines break between terms. A long text ends with its `summary`."""
    width = columns()
    lines = [part for line in text.splitlines() for part in _broken(line, width)]
    if len(lines) > SCREEN and (end := [part for line in summary for part in _broken(line, width)]):
        lines += ["", *end]
    return "\n".join(lines)


def _broken(line: str, width: int) -> list[str]:
    if len(line) <= width or "commutant run " in line:  # A command must stay whole, to be copied.
        return [line]
    indent = len(line) - len(line.lstrip()) + 4
    glued = _UNBROKEN.sub(lambda short: short[0].replace(" ", "\0"), line)
    glued = re.sub(r"(?<= [-+]) | (?== 0)|(?<==) (?=0)", "\0", glued)
    parts = textwrap.wrap(
        glued, width, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )
    return [
        piece.replace("\0", " ") for part in parts for piece in _at_factors(part, width, indent)
    ]


def _at_factors(part: str, width: int, indent: int) -> list[str]:
    """One term that is too long breaks after a sign of multiplication."""
    pieces = []
    while (
        len(part) > width and (end := max(part.rfind(sign, indent + 1, width) for sign in "*/")) > 0
    ):
        pieces.append(part[: end + 1])
        part = " " * indent + part[end + 1 :]
    return [*pieces, part]
