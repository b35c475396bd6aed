"""Writing a file so that it is either whole or as it was."""

import contextlib
import os
from pathlib import Path

from commutant.errors import StorageError

PARTIAL = ".partial"


def write_atomically(path: Path, text: str) -> None:
    scratch = path.with_name(f".{path.name}.{os.urandom(6).hex()}{PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.write_bytes(text.encode())
        scratch.replace(path)
    except BaseException as error:
        with contextlib.suppress(OSError):
            scratch.unlink()
        if isinstance(error, OSError):
            reason = "Not a directory" if isinstance(error, FileExistsError) else error.strerror
            raise StorageError(f"cannot write in {path.parent}: {reason}") from None
        raise
