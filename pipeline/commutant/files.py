"""Text files as people save them."""

import codecs
import os
import sys
import warnings
from pathlib import Path

from commutant.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(source: Path | None, most_bytes: int) -> str:
    """The text in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.

    None stands for standard input.
    """
    path = source or "standard input"
    try:
        if source is None:
            data = sys.stdin.buffer.read(most_bytes + 1)
        else:
            with source.open("rb") as file:
                size = os.fstat(file.fileno()).st_size or most_bytes
                data = file.read(min(size, most_bytes) + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is larger than the limit of {most_bytes:,} bytes")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            if encoding == "cp1252":
                warnings.warn(f"{path} is not UTF-8; it is read as Windows-1252", stacklevel=2)
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252")


def _encodings(data: bytes) -> list[str]:
    if marked := [encoding for mark, encoding in _MARKS if data.startswith(mark)]:
        return marked[:1]
    if b"\0" in data:
        return ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    return ["utf-8", "cp1252"]
