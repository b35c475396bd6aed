"""Julia as a resident program.

`version` prints the version of Julia. `track FILE` loads FILE's Julia code and prints the version
of HomotopyContinuation.jl; then it prints the endpoints of each target that it reads, a line each.
"""

# mypy: disable-error-code="import-not-found,import-untyped"

import json
import os
import re
import sys
from importlib import metadata
from pathlib import Path
from typing import Any, TextIO


def track(source: Path, targets: TextIO, replies: TextIO) -> None:
    tracker = load(source)
    print(tracker.version(), file=replies, flush=True)
    for line in targets:
        target = json.loads(line)
        points = tracker.endpoints(target["supports"], target["coefficients"], target["seed"])
        pairs = [[[x.real, x.imag] for x in map(complex, point)] for point in points]
        print(json.dumps(pairs), file=replies, flush=True)


def load(source: Path) -> Any:
    """The Julia module. The first time, this installs the Julia packages and compiles them."""
    os.environ.setdefault("PYTHON_JULIACALL_HANDLE_SIGNALS", "yes")
    try:
        from juliacall import Main

        Main.seval("folder -> pushfirst!(LOAD_PATH, folder)")(str(source.parent))
        return Main.seval(f"import {source.stem}; {source.stem}")
    except Exception as error:
        reason = " ".join(str(error).split())
        is_offline = re.search(
            r"(?i)download|resolve host|network|connect|registry|timed out|not found in", reason
        )
        hint = ", and its first use needs a network" if is_offline else ""
        sys.exit(f"it could not be loaded{hint} ({reason})")


def version() -> str:
    """Look for Julia where juliacall will, but without importing it, which would download one."""
    import ssl  # Not at the top: loaded before Julia, it can hide the OpenSSL that Julia needs.

    from juliapkg.deps import find_requirements
    from juliapkg.find_julia import find_julia
    from juliapkg.state import STATE

    if chosen := _chosen_julia():
        STATE["override_executable"] = chosen
    try:
        _, found = find_julia(find_requirements()[0], prefix=STATE["install"], install=False)
    except Exception as error:
        is_capped = ssl.OPENSSL_VERSION_INFO[:2] < (3, 5)
        cap = "; juliapkg allows no Julia above 1.11, as this Python's OpenSSL is below 3.5"
        sys.exit(" ".join(str(error).split()).rstrip(".") + cap * is_capped)
    return f"Julia {found}, juliacall {metadata.version('juliacall')}"


def _chosen_julia() -> str | None:
    folder = os.environ.get("PYTHON_JULIACALL_BINDIR")
    return os.environ.get("PYTHON_JULIACALL_EXE") or (folder and os.path.join(folder, "julia"))


def _settle_the_choice() -> None:
    """juliacall takes a Julia only together with a project. juliapkg makes one for any Julia."""
    chosen, project = _chosen_julia(), os.environ.get("PYTHON_JULIACALL_PROJECT")
    if project and not chosen:
        sys.exit("PYTHON_JULIACALL_PROJECT is set, so PYTHON_JULIACALL_EXE must be too")
    if not project:
        for name in ("EXE", "BINDIR", "PROJECT"):
            os.environ.pop(f"PYTHON_JULIACALL_{name}", None)
        if chosen:
            os.environ["PYTHON_JULIAPKG_EXE"] = chosen


def _private_streams() -> tuple[TextIO, TextIO]:
    """Standard input and output, out of reach of whatever Julia and its installer read or print."""
    streams = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w", encoding="utf-8")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return streams


if __name__ == "__main__":
    targets, replies = _private_streams()
    _settle_the_choice()
    if sys.argv[1] == "version":
        print(version(), file=replies, flush=True)
    else:
        track(Path(sys.argv[2]), targets, replies)
