"""Results that were saved as JSON."""

from pathlib import Path
from typing import Any

from commutant.api.requests import Location
from commutant.api.results import Centralizer, Hierarchy, Result, Sweep
from commutant.verification.document import kind_of, read_document, verify_document

_VIEWS: dict[str, type[Result | Centralizer | Hierarchy | Sweep]] = {
    "ansatz": Result,
    "basis": Centralizer,
    "P": Hierarchy,
    "cases": Sweep,
}


def load(source: Location | dict[str, Any]) -> Any:
    """The object for a JSON file or its dictionary; for a workflow's, a list of results."""
    document = source if isinstance(source, dict) else read_document(Path(source))
    if (kind := kind_of(document)) == "results":
        return [Result(record) for record in document["results"]]
    return _VIEWS[kind](document)


def verify(source: Location | dict[str, Any] | Result | Centralizer) -> str:
    """Check a result exactly and say what was proved. A false claim raises a CheckError."""
    if isinstance(source, Result | Centralizer):
        return verify_document(source.to_dict())
    return verify_document(source if isinstance(source, dict) else read_document(Path(source)))
