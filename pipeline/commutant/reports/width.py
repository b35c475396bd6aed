"""Text that fits the terminal."""

import re
import shutil
import textwrap

SCREEN = 60
"""With more lines than this, the start has scrolled away."""
NARROWEST = 40


def fitted(text: str, *, summary: bool = False) -> str:
    """Lines break between terms, and a table's last column within itself.

    With `summary`, a long text ends with its verdict once more.
    """
    width = max(shutil.get_terminal_size((100, 24)).columns, NARROWEST)
    source, lines, column = text.splitlines(), list[str](), 0
    for line, following in zip(source, [*source[1:], ""], strict=True):
        if re.fullmatch(r"-+(  -+)+", following):
            column = following.rindex(" ") + 1
        column *= bool(line)
        lines += _broken(line[:width] if set(line) == {"-", " "} else line, width, column)
    if summary and len(lines) > SCREEN:
        verdicts = (line for line in source if line.startswith(("Level ", "Note: ")))
        lines += ["", *(part for line in verdicts for part in _broken(line, width, 0))]
    return "\n".join(lines)


def _broken(line: str, width: int, column: int) -> list[str]:
    if len(line) <= width or "commutant run " in line:  # A command must stay whole, to be copied.
        return [line]
    indent = column if 0 < column < width - 20 else len(line) - len(line.lstrip()) + 4
    glued = re.sub(r"(?<= [-+]) | (?== 0)|(?<==) (?=0)", "\0", line)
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
