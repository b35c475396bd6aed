"""The commands that look at a result, the cache or the installation."""

import sys
from argparse import Namespace
from collections import Counter
from importlib import import_module
from pathlib import Path

from commutant.cli.arguments import cores
from commutant.errors import CommutantError, InputError


def verify(arguments: Namespace) -> int:
    """Every file is checked, even after one has failed."""
    from commutant.results.documents import read_json
    from commutant.verification.document import verify_document

    status = 0
    for name in arguments.results:
        try:
            report = verify_document(read_json(Path(name)), cores())
        except CommutantError as error:
            where = "" if name in str(error) else f"{name}: "
            print(f"commutant: {where}{error}", file=sys.stderr)
            status = max(status, 2 if isinstance(error, InputError) else 1)
        else:
            print(f"{name}:\n{report}\n" if len(arguments.results) > 1 else report)
    return status


def cache(arguments: Namespace) -> int:
    from commutant.reports.terminal import table
    from commutant.workflow.cache import Cache, default_folder
    from commutant.writing.prose import counted

    store = Cache(Path(arguments.cache) if arguments.cache else default_folder())
    if arguments.action == "clean":
        print(f"Removed {counted(store.clean(), 'file')} from {store.folder}")
        return 0
    counts, sizes = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for entry in store.entries():
        counts[entry.stage, entry.label] += 1
        sizes[entry.stage, entry.label] += entry.size
    if counts:
        rows = [[*key, str(count), f"{sizes[key]:,}"] for key, count in counts.items()]
        print(table(("Stage", "Case", "Entries", "Bytes"), rows), end="\n\n")
    print(f"{counted(counts.total(), 'entry')}, {sizes.total():,} bytes, in {store.folder}")
    return 0


def doctor(arguments: Namespace) -> int:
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
            rows.append([name, "found", import_module(f"commutant.{module}").version()])
        except CommutantError as error:
            rows.append([name, "missing", str(error)])
    print(table(("Name", "State", "Version, or how to get it"), rows))
    return 0
