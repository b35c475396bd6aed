"""The commands centralizer and hierarchy, and what all commands that compute share."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from commutant import limits
from commutant.api import compute
from commutant.api.requests import Execution
from commutant.api.results import Centralizer, Hierarchy, Sweep
from commutant.cli.progress import Progress
from commutant.errors import InputError, StorageError
from commutant.reading.files import read_text
from commutant.reading.inputs import Notation
from commutant.reports.width import fitted
from commutant.workflow.answer_files import answer_stem

if TYPE_CHECKING:  # Only three commands need it, and it is slow to import.
    from commutant.api.integrable import Darboux, Lax, Pair


def notation_of(arguments: Namespace) -> Notation:
    return Notation(
        arguments.field, arguments.where, arguments.variable, arguments.coefficients_left
    )


def centralizer(arguments: Namespace) -> int:
    if (arguments.operator is None) == (arguments.file is None):
        raise InputError("give either an OPERATOR or --file PATH")
    if arguments.file is None:
        text = arguments.operator.removeprefix(" ")
    else:
        text = read_text(
            None if arguments.file == "-" else Path(arguments.file), 4 * limits.CHARACTERS
        )
    with shown_if_unsaved(arguments), Progress(arguments.timings) as progress:
        answer = compute.centralizer(
            text,
            **vars(notation_of(arguments)),
            max_order=arguments.max_order,
            factor=arguments.factor,
            spectrum=arguments.spectrum,
            out=arguments.out,
            **execution_of(arguments, progress),
        )
    show(answer, arguments)
    if arguments.out and not arguments.json:
        print(f"\nFiles: {Path(arguments.out) / answer_stem(answer._record)}*", file=sys.stderr)
    return 0


def hierarchy(arguments: Namespace) -> int:
    with Progress(arguments.timings) as progress:
        answer = compute.hierarchy(arguments.n, arguments.m, **execution_of(arguments, progress))
    return show(answer, arguments)


@contextmanager
def shown_if_unsaved(arguments: Namespace) -> Iterator[None]:
    """An answer whose files cannot be written is still printed."""
    try:
        yield
    except StorageError as error:
        if isinstance(error.result, Centralizer | Sweep):
            show(error.result, arguments)
        raise


def show(
    answer: "Centralizer | Hierarchy | Sweep | Lax | Pair | Darboux", arguments: Namespace
) -> int:
    if arguments.json:
        print(answer.to_json(), end="")
    elif isinstance(answer, Sweep):
        print(fitted(str(answer)))
    elif arguments.format == "text":
        print(fitted(answer.format(), summary=isinstance(answer, Centralizer)))
    else:
        print(answer.format(arguments.format))
    return 0


def execution_of(arguments: Namespace, progress: Progress) -> Execution:
    cache = False if arguments.no_cache else arguments.cache or True
    return {"cache": cache, "timeout": arguments.timeout, "_observer": progress}
