"""Julia as a resident program.

`version` prints the version of Julia, and `install` installs the Julia packages. `track FILE` loads
FILE's Julia code and prints the version of HomotopyContinuation.jl. Then it reads targets and
prints their endpoints, one line for each.
"""

# mypy: disable-error-code="import-not-found,import-untyped"

import json
import os
import re
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any, TextIO

_OFFLINE = re.compile(r"network|download|resolve host|connect|urlopen|no registr|clone", re.I)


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
    if not os.environ.get("PYTHON_JULIACALL_PROJECT"):
        # Not in this process: juliapkg loads Python's OpenSSL, which can hide Julia's own.
        done = subprocess.run([sys.executable, "-P", __file__, "install"], stdout=subprocess.PIPE)
        if done.returncode:
            sys.exit(1)  # It has said why.
        os.environ.update(json.loads(done.stdout))
    os.environ.setdefault("PYTHON_JULIACALL_HANDLE_SIGNALS", "yes")
    try:
        from juliacall import Main

        Main.seval("folder -> pushfirst!(LOAD_PATH, folder)")(str(source.parent))
        return Main.seval(f"import {source.stem}; {source.stem}")
    except Exception as error:
        sys.exit(f"it could not be loaded ({_reason(error)})")


def install() -> str:
    """The settings that lead juliacall to the packages. It takes a Julia only with a project."""
    import juliapkg

    ours = os.dup(2)
    with tempfile.TemporaryFile() as printed:
        os.dup2(printed.fileno(), 2)  # juliapkg only says that Julia failed; Julia says why.
        try:
            found = {"EXE": juliapkg.executable(), "PROJECT": juliapkg.project()}
        except Exception as error:
            printed.seek(0)
            said = re.search(
                r"ERROR: (.*?)(?:\nStacktrace|\Z)", printed.read().decode(errors="replace"), re.S
            )
            reason = _reason(said[1] if said else error)
            hint = ", which needs a network" * bool(_OFFLINE.search(reason))
            sys.exit(f"it could not be installed{hint} ({reason})")
        finally:
            os.dup2(ours, 2)
    return json.dumps({f"PYTHON_JULIACALL_{name}": value for name, value in found.items()})


def version() -> str:
    """Look for Julia where juliapkg will, but download none."""
    import ssl

    from juliapkg.deps import find_requirements
    from juliapkg.find_julia import find_julia
    from juliapkg.state import STATE

    cap = "; juliapkg allows no Julia above 1.11, as this Python's OpenSSL is below 3.5"
    cap *= ssl.OPENSSL_VERSION_INFO[:2] < (3, 5)
    try:
        allowed = find_requirements()[0]
        _, found = find_julia(allowed, prefix=STATE["install"], install=False)
    except Exception as error:
        sys.exit(_reason(error) + cap)
    # Of a Julia that was named to it, juliapkg only warns.
    needed = "" if allowed is None or found in allowed else f"\t{allowed} is needed{cap}"
    return f"Julia {found}, juliacall {metadata.version('juliacall')}{needed}"


def _reason(error: Exception | str) -> str:
    return " ".join(str(error).split()).rstrip(".")


def _share_the_choice() -> None:
    """A Julia that is named for juliacall is the one for juliapkg too."""
    folder = os.environ.get("PYTHON_JULIACALL_BINDIR")
    chosen = os.environ.get("PYTHON_JULIACALL_EXE") or (folder and os.path.join(folder, "julia"))
    if chosen:
        os.environ["PYTHON_JULIAPKG_EXE"] = chosen
    elif os.environ.get("PYTHON_JULIACALL_PROJECT"):
        sys.exit("PYTHON_JULIACALL_PROJECT is set, so PYTHON_JULIACALL_EXE must be too")


def _private_streams() -> tuple[TextIO, TextIO]:
    """Standard input and output, out of reach of whatever Julia and its installer read or print."""
    streams = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w", encoding="utf-8")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return streams


if __name__ == "__main__":
    targets, replies = _private_streams()
    _share_the_choice()
    if sys.argv[1] == "track":
        track(Path(sys.argv[2]), targets, replies)
    else:
        print({"version": version, "install": install}[sys.argv[1]](), file=replies, flush=True)
