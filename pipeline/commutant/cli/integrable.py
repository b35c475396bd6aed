"""The commands lax, pair and darboux."""

from argparse import Namespace

from commutant.api import integrable
from commutant.cli.computing import execution_of, notation_of, show
from commutant.cli.progress import Progress


def lax(arguments: Namespace) -> int:
    with Progress(arguments.timings) as progress:
        options = {**vars(notation_of(arguments)), **execution_of(arguments, progress)}
        answer = integrable.lax(*_typed(arguments.L, arguments.P), order=arguments.order, **options)
    return show(answer, arguments)


def pair(arguments: Namespace) -> int:
    with Progress(arguments.timings) as progress:
        options = {**vars(notation_of(arguments)), **execution_of(arguments, progress)}
        answer = integrable.pair(*_typed(arguments.A, arguments.B), **options)
    return show(answer, arguments)


def darboux(arguments: Namespace) -> int:
    operator, *seeds = _typed(arguments.L, *arguments.seeds)
    with Progress(arguments.timings) as progress:
        execution = execution_of(arguments, progress)
        answer = integrable.darboux(operator, seeds, notation_of(arguments), execution)
    return show(answer, arguments)


def _typed(*texts: str | None) -> list[str]:
    """Without the space that kept a leading minus from starting an option."""
    return [text.removeprefix(" ") for text in texts if text is not None]
