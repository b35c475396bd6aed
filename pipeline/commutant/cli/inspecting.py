"""The commands that look at a result, the cache or the installation."""

import itertools
import re
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING

from commutant.cli.arguments import cores
from commutant.errors import CommutantError, InputError, VersionError

if TYPE_CHECKING:
    from commutant.workflow.cache import Entry


def verify(arguments: Namespace) -> int:
    """Every file is checked, even after one has failed."""
    from commutant.cli.progress import Progress
    from commutant.records.documents import read_json
    from commutant.verification.document import verified

    check = None
    if arguments.complete or arguments.timeout is not None:  # A plain check loads no solver.
        from commutant.completeness.verdict import completeness_check

        check = completeness_check(arguments.complete, arguments.timeout)

    def show(name: str, report: str) -> None:
        print(f"{name}:\n{report}\n" if len(arguments.results) > 1 else report)

    status = 0
    for name in arguments.results:
        try:
            with Progress(timings=False) as progress:
                watch = partial(_checking, progress.working, name)
                read = partial(read_json, Path(name))
                report = verified(read, cores(), check, arguments.timeout, watch)
        except CommutantError as error:
            if isinstance(error.result, str):
                show(name, error.result)
            where = "" if name in str(error) else f"{name}: "
            print(f"commutant: {where}{error}", file=sys.stderr)
            status = max(status, 2 if isinstance(error, InputError) else 1)
        else:
            show(name, report)
    return status


def _checking(show: Callable[[str], None], name: str, status: str) -> None:
    show(f"{name}: {status or 'checking'}")


def cache(arguments: Namespace) -> int:
    from commutant.workflow.cache import Cache, default_folder
    from commutant.writing.prose import counted

    store = Cache(Path(arguments.cache) if arguments.cache else default_folder())
    case = re.sub(r" (\d+) (\d+)$", r" (\1, \2)", " ".join(arguments.case)) or None
    faults = []

    def complain(fault: str) -> None:
        faults.append(fault)
        print(f"commutant: {fault}", file=sys.stderr)

    def entries() -> list["Entry"]:
        found = [entry for entry in store.entries(complain) if case in (None, entry.case)]
        if case and not found:
            raise InputError(f"the cache has no case {case[:80]}; see `commutant cache list`")
        return found

    if arguments.action == "clean":
        paths = [entry.path for entry in entries()] if case else store.files(complain)
        print(f"Removed {counted(store.remove(paths, complain), 'file')} from {store.folder}")
    else:
        _list(entries(), store.folder)
    return 1 if faults else 0


def _list(entries: list["Entry"], folder: Path) -> None:
    from commutant.reports.terminal import table
    from commutant.workflow.tasks import STAGES
    from commutant.writing.prose import counted

    rows, by_case = [], attrgetter("case")
    for name, group in itertools.groupby(sorted(entries, key=by_case), by_case):
        own = list(group)
        last = max((entry.stage for entry in own), key=list(STAGES).index)
        rows.append([name, last, str(len(own)), f"{sum(entry.size for entry in own):,}"])
    if rows:
        print(table(("Case", "Last stage", "Entries", "Bytes"), rows), end="\n\n")
    size = sum(entry.size for entry in entries)
    print(f"{counted(len(entries), 'entry')}, {size:,} bytes, in {folder}")


def doctor(arguments: Namespace) -> int:
    """To give its version, the Julia side is installed and compiled, if it is not yet."""
    from commutant.cli.progress import Progress
    from commutant.reports.terminal import table

    modules = {
        "msolve": "solvers.msolve",
        "Singular": "solvers.singular",
        "homotopy": "solvers.homotopy",
        "bertini": "solvers.bertini",
        "Dask": "workflow.cluster",
    }
    rows = [["exponents", "found", "built in"]]
    for name, module in modules.items():
        try:
            with Progress(timings=False) as progress:
                found = _version(module, partial(_checking, progress.working, name))
            rows.append([name, "found", found])
        except VersionError as error:
            rows.append([name, error.state, error.detail])
        except CommutantError as error:
            rows.append([name, "missing", str(error)])
    print(table(("Name", "State", "Version, or how to get it"), rows))
    return 0


def _version(module: str, watch: Callable[[str], None]) -> str:
    from commutant.processes.workers import in_child

    version: Callable[[], str] = import_module(f"commutant.{module}").version
    return in_child(version, watch=watch)
