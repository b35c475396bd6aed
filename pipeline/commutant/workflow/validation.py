"""Checks on the numbers and names that users give."""

import difflib
import re
from collections.abc import Iterable
from numbers import Integral

from commutant import limits
from commutant.errors import InputError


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


def whole_numbers(what: str, value: object) -> list[int]:
    """A number, a list, or text such as "4..10" or "4, 7..9", without repeats.

    >>> whole_numbers("level", "4, 7..9")
    [4, 7, 8, 9]
    """
    numbers: Iterable[int]
    if isinstance(value, range):
        value = value[: limits.CASES]
    if isinstance(value, list | tuple | range):
        numbers = (number for item in value for number in whole_numbers(what, item))
    elif isinstance(value, str):
        parts = dict.fromkeys(value.split(","))
        numbers = (number for part in parts for number in _range(what, part))
    else:
        numbers = [whole_number(what, value, 0, limits.LEVEL)]
    if not (distinct := list(dict.fromkeys(numbers))):
        raise InputError(f"{what} lists no number")
    return distinct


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
