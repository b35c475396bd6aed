"""Records as JSON, and back."""

import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from commutant import formats, limits
from commutant.errors import InputError
from commutant.reading.files import read_text
from commutant.results.deferred import Deferred
from commutant.results.records import (
    Answer,
    BaseField,
    BasisElement,
    Centralizer,
    Darboux,
    Hierarchy,
    Lax,
    Pair,
    Partial,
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
_LONG_LISTS = ("cases", "components", "basis")


def to_dict(record: Record) -> dict[str, Any]:
    if isinstance(record, Answer):
        return {"schema": formats.RESULT} | to_dict(record.base_field) | to_dict(record.centralizer)
    keys = msgspec.json.decode(msgspec.json.encode(record, enc_hook=_listed), type=dict)
    if isinstance(record, Lax | Pair | Darboux):
        return {"schema": formats.RESULT} | keys
    for run in keys.get("results", [keys]):
        for component in run.get("partial", {}).get("components", ()):
            component.setdefault("centralizer", None)
    return keys


def _listed(basis: Deferred) -> list[BasisElement]:
    return list(iter(basis))


def to_json(record: Record, **first: object) -> str:
    return "".join(json_pieces(record, **first))


def json_pieces(record: Record, **first: object) -> Iterator[str]:
    """One line for each key, and one for each item of the long lists.

    No piece has more than one component, so a result can be written without being whole in memory.
    """
    if isinstance(record, Runs):
        return runs_pieces(map(nested_pieces, record.results))
    return itertools.chain(_layout(first | _keys(record), ""), ["\n"])


def nested_pieces(result: Run) -> Iterator[str]:
    """The result as one of several."""
    return _layout(_keys(result), "    ")


def runs_pieces(results: Iterable[Iterable[str]]) -> Iterator[str]:
    """The document of several results, from the `nested_pieces` of each."""
    yield f'{{\n  "schema": {formats.RESULT},\n  "results": '
    yield from _long_list(results, "")
    yield "\n}\n"


def _keys(record: Record) -> dict[str, Any]:
    """As `to_dict`, but the components of a run are still records."""
    if not isinstance(record, Run):
        return to_dict(record)
    keys = to_dict(record.replace(components=None, partial=None))
    keys["components"] = record.components
    return keys | {"partial": record.partial} if record.partial else keys


def _layout(keys: Mapping[str, Any], indent: str) -> Iterator[str]:
    for index, (key, value) in enumerate(keys.items()):
        yield ("," if index else "{") + f'\n{indent}  "{key}": '
        if key in _LONG_LISTS and value:
            yield from _long_list(([_line(item)] for item in value), indent)
        elif isinstance(value, Partial):
            yield from _partial(value)
        else:
            yield json.dumps(value)
    yield f"\n{indent}}}"


def _long_list(items: Iterable[Iterable[str]], indent: str) -> Iterator[str]:
    yield "["
    for index, pieces in enumerate(items):
        yield "," * bool(index) + f"\n{indent}    "
        yield from pieces
    yield f"\n{indent}  ]"


def _line(item: object) -> str:
    return json.dumps(msgspec.to_builtins(item, enc_hook=_listed))


def _partial(partial: Partial) -> Iterator[str]:
    yield f'{{"solved": {json.dumps(partial.solved)}, "components": ['
    for index, component in enumerate(partial.components):
        keys = to_dict(component)
        keys.setdefault("centralizer", None)
        yield ", " * bool(index) + json.dumps(keys)
    yield "]}"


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
