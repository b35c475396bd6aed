"""Results that were saved as JSON."""

import os
from pathlib import Path
from typing import Any

from commutant.api.integrable import Darboux, Lax, Pair
from commutant.api.requests import Location
from commutant.api.results import Centralizer, Hierarchy, Result, Sweep
from commutant.api.views import View
from commutant.completeness.verdict import completeness_check
from commutant.results import records
from commutant.results.documents import from_dict, parse_json, read_json
from commutant.verification.document import verify_document

Source = Location | dict[str, Any] | View[Any]

_VIEWS: dict[type, Any] = {
    records.Run: Result,
    records.Answer: Centralizer,
    records.Hierarchy: Hierarchy,
    records.Sweep: Sweep,
    records.Lax: Lax,
    records.Pair: Pair,
    records.Darboux: Darboux,
}


def load(source: Location | dict[str, Any]) -> Any:
    """The object for JSON in a file, a text or a dictionary; for a workflow's, a list.

    Args:
        source: The path of what `--json` printed, its text, or its dictionary.

    >>> from commutant import centralizer
    >>> load(centralizer("D^2 - 2/x^2", cache=False).to_json()).orders
    [3]
    """
    document = from_dict(_keys(source))
    if isinstance(document, records.Runs):
        return [Result(record) for record in document.results]
    return _VIEWS[type(document)](document)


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
        timeout: Seconds for each such derivation. Past them it raises a TimeLimitError.

    >>> from commutant import centralizer, run
    >>> "commute" in verify(centralizer("D^2 - 2/x^2", cache=False))
    True
    >>> result = run("rational", 3, 4, cache=False)
    >>> "no component is missing. This is certain" in verify(result, complete=True)
    True
    """
    sources = [*(source if isinstance(source, list) else [source]), *more]
    check = completeness_check(complete, timeout)
    return "\n\n".join(verify_document(_keys(each), 1, check) for each in sources)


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
