"""Records as JSON, and back."""

import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from commutant import formats, limits
from commutant.errors import InputError
from commutant.files import read_text
from commutant.formulas.names import is_variable
from commutant.records.base import BaseField, Record
from commutant.records.centralizers import Answer, Centralizer
from commutant.records.deferred import Chunked
from commutant.records.families import Partial, Run, Runs
from commutant.records.kinds import KINDS, kind_of
from commutant.records.sweeps import Sweep, Verdict

R = TypeVar("R", bound=Record)

_LONG_LISTS = ("cases", "components", "basis")


def to_dict(record: Record) -> dict[str, Any]:
    """A whole result starts with its `heading`."""
    kind = kind_of(record)
    return (heading(kind.command) if kind else {}) | _own_keys(record)


def heading(command: str) -> dict[str, Any]:
    return {"schema": formats.RESULT, "kind": command}


def _own_keys(record: Record) -> dict[str, Any]:
    if isinstance(record, Answer):
        return _own_keys(record.base_field) | _own_keys(record.centralizer)
    if isinstance(record, Runs):
        return {"results": list(map(to_dict, record.results))}
    keys: dict[str, Any] = plain(record)
    for component in keys.get("partial", {}).get("components", ()):
        component.setdefault("centralizer", None)
    return keys


def _listed(items: Iterable[Record]) -> list[Record]:
    return list(iter(items))


def plain(value: object) -> Any:
    """In JSON's types."""
    return msgspec.json.decode(msgspec.json.encode(value, enc_hook=_listed))


def to_json(record: Record) -> str:
    return "".join(json_pieces(record))


def json_pieces(record: Record) -> Iterator[str]:
    """One line for each key, and one for each item of the long lists.

    No piece has more than one component, so a result can be written without being whole in memory.
    """
    if isinstance(record, Runs):
        return runs_pieces(map(nested_pieces, record.results))
    return itertools.chain(_layout(_keys(record), ""), ["\n"])


def nested_pieces(result: Run) -> Iterator[str]:
    """The result as one of several."""
    return _layout(_keys(result), "    ")


def runs_pieces(results: Iterable[Iterable[str]]) -> Iterator[str]:
    """The document of several results, from the `nested_pieces` of each."""
    yield f'{{\n  "schema": {formats.RESULT},\n  "kind": "run",\n  "results": '
    yield from _long_list(results, "")
    yield "\n}\n"


def _keys(record: Record) -> dict[str, Any]:
    """As `to_dict`, but what can be long is not converted yet."""
    if isinstance(record, Sweep):
        return to_dict(record.replace(cases=())) | {"cases": record.cases}
    if isinstance(record, Verdict) and isinstance(record.point_set, Chunked):
        return to_dict(record.replace(point_set=None)) | {"point_set": record.point_set}
    if not isinstance(record, Run):
        return to_dict(record)
    keys = to_dict(record.replace(components=None, partial=None))
    keys["components"] = record.components
    return keys | {"partial": record.partial} if record.partial else keys


def _layout(keys: Mapping[str, Any], indent: str) -> Iterator[str]:
    for index, (key, value) in enumerate(keys.items()):
        yield ("," if index else "{") + f'\n{indent}  "{key}": '
        if key in _LONG_LISTS and value:
            yield from _long_list(map(_in_one_line, value), indent)
        elif isinstance(value, Partial):
            yield from _partial(value)
        elif isinstance(value, Chunked):
            yield from value.json()
        else:
            yield json.dumps(value)
    yield f"\n{indent}}}"


def _long_list(items: Iterable[Iterable[str]], indent: str) -> Iterator[str]:
    yield "["
    for index, pieces in enumerate(items):
        yield "," * bool(index) + f"\n{indent}    "
        yield from pieces
    yield f"\n{indent}  ]"


def _in_one_line(item: object) -> Iterator[str]:
    if isinstance(item, Verdict) and isinstance(item.point_set, Chunked):
        start, key, end = _line(item.replace(point_set=None)).partition('"point_set": null')
        yield from itertools.chain([start, key.removesuffix("null")], item.point_set.json(), [end])
    else:
        yield _line(item)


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
        return _with_checked_variable(msgspec.convert(keys, kind))
    except msgspec.ValidationError as error:
        raise InputError(f"this is not a result of commutant: {str(error)[:200]}") from None


def _with_checked_variable(record: R) -> R:
    """It goes into formulas and patterns, so it must be a name."""
    for part in (record, *getattr(record, "results", ()), *getattr(record, "cases", ())):
        if not is_variable(variable := getattr(part, "variable", "x")):
            raise InputError(
                f"this result has {variable!r:.40} as its variable, which cannot be one"
            )
    return record


def answer_of(keys: Mapping[str, Any]) -> Answer:
    """The centralizer of a component, cut out of its result, has no keys for its field."""
    bare: dict[str, Any] = {} if "schema" in keys else {"field": None, "constants": []}
    return Answer(convert({**bare, **keys}, BaseField), convert(keys, Centralizer))


def from_dict(keys: object) -> Record:
    if not isinstance(keys, dict) or not ("schema" in keys or "basis" in keys):
        raise InputError("this is not a result of commutant")
    schema = keys.get("schema", formats.RESULT)
    if type(schema) is not int or schema != formats.RESULT:
        raise InputError(f"this release reads results of schema {formats.RESULT} only")
    kinds = [kind for kind in KINDS if keys.get("kind", kind.command) == kind.command]
    if not kinds:
        raise InputError(f"this release knows no result of the kind {keys['kind']!r:.40}")
    if (kind := next((kind for kind in kinds if kind.view and kind.key in keys), None)) is None:
        what = f"the command {keys['kind']}" if "kind" in keys else "a command that computes"
        raise InputError(f"this is not a result of {what}")
    return answer_of(keys) if kind.record is Answer else convert(keys, kind.record)


def read_json(path: Path) -> Any:
    return parse_json(read_text(path, limits.RESULT_BYTES), str(path))


def parse_json(text: str, source: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not JSON: {error}") from None
