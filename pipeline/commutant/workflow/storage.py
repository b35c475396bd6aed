"""Writing a file so that it is either whole or as it was."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from commutant.errors import InputError, StorageError

PARTIAL = ".partial"


def user_folder(name: str | os.PathLike[str]) -> Path:
    try:
        return Path(name).expanduser()
    except RuntimeError:
        raise InputError(f"{name} starts with a home folder that is not known") from None


def write_atomically(path: Path, text: str | Iterable[str]) -> None:
    """A long text can come in pieces."""
    scratch = path.with_name(f".{path.name}.{os.urandom(6).hex()}{PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("wb") as file:
            file.writelines(map(str.encode, [text] if isinstance(text, str) else text))
        scratch.replace(path)
    except BaseException as error:
        with contextlib.suppress(OSError):
            scratch.unlink()
        if isinstance(error, OSError):
            reason = "Not a directory" if isinstance(error, FileExistsError) else error.strerror
            raise StorageError(f"cannot write in {path.parent}: {reason}") from None
        raise
