"""`track FILE` prints the endpoints that FILE's Julia code finds for the target in `input`.

`version` prints the version of Julia, or fails if there is none.
"""

# mypy: disable-error-code="import-not-found,import-untyped"

import json
import os
import re
import sys
from importlib import metadata
from pathlib import Path


def endpoints(
    source: str, supports: list[list[list[int]]], coefficients: list[list[float]], seed: int
) -> list[list[complex]]:
    """The ends of the paths. The first import of juliacall installs the Julia packages."""
    os.environ.setdefault("PYTHON_JULIACALL_HANDLE_SIGNALS", "yes")
    try:
        from juliacall import Main

        Main.include(source)
    except Exception as error:
        reason = " ".join(str(error).split())
        is_offline = re.search(
            r"(?i)download|resolve host|network|connect|registry|timed out|not found in", reason
        )
        hint = ", and its first use needs a network" if is_offline else ""
        sys.exit(f"it could not be loaded{hint} ({reason})")
    return [[complex(x) for x in point] for point in Main.endpoints(supports, coefficients, seed)]


def version() -> str:
    """Look for Julia where juliacall will, but without importing it, which would download one."""
    import ssl  # Not at the top: loaded before Julia, it can hide the OpenSSL that Julia needs.

    from juliapkg.deps import find_requirements
    from juliapkg.find_julia import find_julia
    from juliapkg.state import STATE

    if chosen := os.environ.get("PYTHON_JULIACALL_EXE"):
        STATE["override_executable"] = chosen
    try:
        _, found = find_julia(find_requirements()[0], prefix=STATE["install"], install=False)
    except Exception as error:
        is_capped = ssl.OPENSSL_VERSION_INFO[:2] < (3, 5)
        cap = "; juliapkg allows no Julia above 1.11, as this Python's OpenSSL is below 3.5"
        sys.exit(" ".join(str(error).split()).rstrip(".") + cap * is_capped)
    return f"Julia {found}, juliacall {metadata.version('juliacall')}"


if __name__ == "__main__":
    if sys.argv[1] == "version":
        print(version())
    else:
        points = endpoints(sys.argv[2], **json.loads(Path("input").read_text(encoding="utf-8")))
        print("\n" + json.dumps([[[x.real, x.imag] for x in point] for point in points]))
