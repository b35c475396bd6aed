"""Results that were saved as JSON."""

import os
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from commutant.api.requests import Location
from commutant.api.views import View
from commutant.completeness.verdict import completeness_check
from commutant.records.documents import from_dict, parse_json, read_json
from commutant.records.kinds import kind_of
from commutant.verification.document import verified

Source = Location | dict[str, Any] | View[Any]


def load(source: Location | dict[str, Any]) -> Any:
    """The object for JSON in a file, a text or a dictionary; for a workflow's, a list.

    Args:
        source: The path of what `--json` printed, its text, or its dictionary.

    >>> from commutant import centralizer
    >>> load(centralizer("D^2 - 2/x^2", cache=False).to_json()).orders
    [3]
    """
    document = from_dict(_keys(source))
    kind = kind_of(document)
    assert kind is not None, "it is a whole result"
    return resolve_name(f"commutant.api.{kind.view}")(document)


def verify(
    source: Source | list[Source],
    *more: Source,
    complete: bool = False,
    timeout: float | None = None,
) -> str:
    """Check results exactly, and say what was proved. A false claim raises a CheckError.

    Args:
        source, *more: Results, as objects or as `load` takes them.
        complete: Also derive each variety again, by another route. A missing component raises a
            CheckError. The report says whether the verdict is certain or only probable.
        timeout: Seconds for each such derivation, and for the other checks of each case.
            Past them it raises a TimeLimitError.

    >>> from commutant import centralizer, run
    >>> "commute" in verify(centralizer("D^2 - 2/x^2", cache=False))
    True
    >>> result = run("rational", 3, 4, cache=False)
    >>> "no component is missing. This is certain" in verify(result, complete=True)
    True
    """
    sources = [*(source if isinstance(source, list) else [source]), *more]
    check = completeness_check(complete, timeout)
    return "\n\n".join(verified(partial(_keys, each), 1, check, timeout) for each in sources)


def _keys(source: Source) -> Any:
    if isinstance(source, View):
        return source.to_dict()
    if (
        isinstance(source, str)
        and source.lstrip("\ufeff \t\r\n").startswith("{")
        and not os.path.exists(source)
    ):
        return parse_json(source.lstrip("\ufeff"), "the text")
    return source if isinstance(source, dict) else read_json(Path(source))
