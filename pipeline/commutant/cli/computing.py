"""From the arguments of a command to a call of the API, and from its result to text."""

import inspect
from argparse import Namespace
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from commutant import limits
from commutant.api.requests import Execution
from commutant.api.views import View
from commutant.errors import InputError, StorageError
from commutant.files import read_text
from commutant.progress import Observer
from commutant.reading.inputs import Notation
from commutant.workflow.answer_files import answer_stem


def answered(arguments: Namespace, observer: Observer) -> tuple[str, Path | None, Exception | None]:
    """Each argument of the command is the function's parameter of the same name.

    An answer whose files cannot be written is still printed.
    """
    function, given = resolve_name(arguments.function), vars(arguments)
    if "file" in given:
        given["operator"] = _operator(arguments)
    parameters = inspect.signature(function).parameters
    listed = [
        v for p in parameters.values() if p.kind is p.VAR_POSITIONAL for v in given.pop(p.name, ())
    ]
    names = parameters.keys() & given.keys()
    execution = execution_of(arguments, observer) | {"timeout": None}  # The caller keeps it.
    try:
        found = function(*listed, **{name: given[name] for name in names}, **execution)
    except StorageError as error:
        if not isinstance(error.result, View):
            raise
        return text_of(error.result, arguments), None, StorageError(str(error))
    files = Path(arguments.out, answer_stem(found._record)) if given.get("out") else None
    return text_of(found, arguments), files, None


def _operator(arguments: Namespace) -> str:
    if (arguments.operator is None) == (arguments.file is None):
        raise InputError("give either an OPERATOR or --file PATH")
    if arguments.file is None:
        return str(arguments.operator)
    return read_text(None if arguments.file == "-" else Path(arguments.file), 4 * limits.CHARACTERS)


def text_of(found: View[Any], arguments: Namespace) -> str:
    if arguments.json:
        return found.to_json()
    return found._for_terminal(vars(arguments).get("format", "text")) + "\n"


def notation_of(arguments: Namespace) -> Notation:
    return Notation(
        arguments.field, arguments.where, arguments.variable, arguments.coefficients_left
    )


def execution_of(arguments: Namespace, observer: Observer) -> Execution:
    cache = False if arguments.no_cache else arguments.cache or True
    return {"cache": cache, "timeout": arguments.timeout, "_observer": observer}
