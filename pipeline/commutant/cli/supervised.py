"""The commands that call one function of the API. A child reads, computes and lays out the answer.

So all of that can be stopped. The child also does the importing, which keeps the fork cheap.
"""

import sys
from argparse import Namespace
from pathlib import Path

from commutant.cli.progress import Progress
from commutant.processes.limited import limited
from commutant.progress import Observer


def answer(arguments: Namespace) -> int:
    def work(observer: Observer) -> tuple[str, Path | None, Exception | None]:
        from commutant.cli.computing import answered

        return answered(arguments, observer)

    with Progress(arguments.timings) as progress:
        text, files, unwritten = limited(work, arguments.timeout, progress)
    print(text, end="")
    if unwritten:
        raise unwritten
    if files and not arguments.json:
        print(f"\nFiles: {files}*", file=sys.stderr)
    return 0
