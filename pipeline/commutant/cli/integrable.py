"""The commands lax, pair and darboux."""

from argparse import Namespace
from typing import Any

from commutant.api import integrable
from commutant.cli.computing import execution_of, notation_of
from commutant.cli.progress import Progress
from commutant.reports.width import fitted


def lax(arguments: Namespace) -> int:
    with Progress(arguments.timings) as progress:
        options = {**vars(notation_of(arguments)), **execution_of(arguments, progress)}
        answer = integrable.lax(*_typed(arguments.L, arguments.P), order=arguments.order, **options)
    return _show(answer, arguments)


def pair(arguments: Namespace) -> int:
    with Progress(arguments.timings) as progress:
        options = {**vars(notation_of(arguments)), **execution_of(arguments, progress)}
        answer = integrable.pair(*_typed(arguments.A, arguments.B), **options)
    return _show(answer, arguments)


def darboux(arguments: Namespace) -> int:
    operator, *seeds = _typed(arguments.L, *arguments.seeds)
    with Progress(arguments.timings) as progress:
        execution = execution_of(arguments, progress)
        answer = integrable.darboux(operator, seeds, notation_of(arguments), execution)
    return _show(answer, arguments)


def _typed(*texts: str | None) -> list[str]:
    """Without the space that kept a leading minus from starting an option."""
    return [text.removeprefix(" ") for text in texts if text is not None]


def _show(answer: Any, arguments: Namespace) -> int:
    if arguments.json:
        print(answer.to_json(), end="")
    else:
        text = answer.format(arguments.format)
        print(fitted(text) if arguments.format == "text" else text)
    return 0
