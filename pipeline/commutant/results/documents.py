"""Records as JSON, and back."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from commutant import formats, limits
from commutant.errors import InputError
from commutant.reading.files import read_text
from commutant.results.records import (
    Answer,
    BaseField,
    Centralizer,
    Darboux,
    Hierarchy,
    Lax,
    Pair,
    Record,
    Run,
    Runs,
    Sweep,
)

R = TypeVar("R", bound=Record)
Keyed = Run | Runs | Hierarchy | Sweep | Lax | Pair | Darboux
Document = Answer | Keyed

_KINDS: dict[str, type[Keyed]] = {
    "commutes": Pair,
    "seeds": Darboux,
    "L": Lax,
    "results": Runs,
    "ansatz": Run,
    "P": Hierarchy,
    "cases": Sweep,
}
"""The key by which each kind of document is known."""
_LONG_LISTS = ("results", "cases", "components", "basis")


def to_dict(record: Record) -> dict[str, Any]:
    if isinstance(record, Answer):
        return {"schema": formats.RESULT} | to_dict(record.base_field) | to_dict(record.centralizer)
    keys = msgspec.json.decode(msgspec.json.encode(record), type=dict)
    if isinstance(record, Lax | Pair | Darboux):
        return {"schema": formats.RESULT} | keys
    for run in keys.get("results", [keys]):
        for component in run.get("partial", {}).get("components", ()):
            component.setdefault("centralizer", None)
    return keys


def to_json(record: Record, **first: object) -> str:
    """One line for each key, and one for each item of the long lists."""
    return _layout(first | to_dict(record), "") + "\n"


def _layout(keys: Mapping[str, Any], indent: str) -> str:
    def item(key: str, value: Any) -> str:
        return _layout(value, indent + "    ") if key == "results" else json.dumps(value)

    lines = []
    for key, value in keys.items():
        if key in _LONG_LISTS and value:
            items = ",\n".join(f"{indent}    {item(key, entry)}" for entry in value)
            lines.append(f'{indent}  "{key}": [\n{items}\n{indent}  ]')
        else:
            lines.append(f'{indent}  "{key}": {json.dumps(value)}')
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def convert(keys: object, kind: type[R]) -> R:
    try:
        return msgspec.convert(keys, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"this is not a result of commutant: {str(error)[:200]}") from None


def answer_of(keys: Mapping[str, Any]) -> Answer:
    """The centralizer of a component, cut out of its result, has no keys for its field."""
    bare: dict[str, Any] = {} if "schema" in keys else {"field": None, "constants": []}
    return Answer(convert({**bare, **keys}, BaseField), convert(keys, Centralizer))


def from_dict(keys: object) -> Document:
    if not isinstance(keys, dict) or not ("schema" in keys or "basis" in keys):
        raise InputError("this is not a result of commutant")
    schema = keys.get("schema", formats.RESULT)
    if type(schema) is not int or schema != formats.RESULT:
        raise InputError(f"this release reads results of schema {formats.RESULT} only")
    if "basis" in keys:
        return answer_of(keys)
    if (kind := next((_KINDS[key] for key in _KINDS if key in keys), None)) is None:
        raise InputError("this is not a result of a command that computes")
    return convert(keys, kind)


def read_json(path: Path) -> Any:
    return parse_json(read_text(path, limits.RESULT_BYTES), str(path))


def parse_json(text: str, source: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not JSON: {error}") from None
