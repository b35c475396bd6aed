"""Where an answer is written, so that it replaces no file that holds more."""

import hashlib
import itertools
import json
import math
import operator
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from commutant.errors import InputError, StorageError
from commutant.progress import Observer
from commutant.records.base import Record, Texts
from commutant.records.centralizers import Answer, Centralizer
from commutant.records.documents import from_dict, json_pieces
from commutant.records.families import Run
from commutant.records.sweeps import Sweep
from commutant.workflow.storage import write_atomically

BLOCK = 2**20
_BASIS_START = b'"basis": [{"order": '
_BASIS = re.compile(re.escape(_BASIS_START) + rb'(?:[^\]\n]*+\])+?, "relations": ')
"""As `json_pieces` writes one. No string can hold either end, as its quotes would be escaped."""
_NO_BASIS = b'"basis": [], "relations": '


def save(new: Record, page: Callable[[], str] | None, stem: Path, observer: Observer) -> None:
    """Write the JSON and the page, unless the result was stopped and adds nothing to the files."""
    if _is_stopped(new) and _is_already_in(ending(stem, ".json"), new):
        observer.warn(f"{stem}.json holds more than this result, and is kept")
        return
    if _is_stopped(new) or differs(ending(stem, ".json"), json_pieces(new)):
        stem = free_stem(stem, new, observer)
    write_atomically(ending(stem, ".json"), json_pieces(new))
    if page:
        write_atomically(ending(stem, ".html"), page())


def differs(path: Path, pieces: Iterable[str]) -> bool:
    """Whether there is such a file with another text. Neither is ever whole in memory."""
    ours, theirs = hashlib.sha256(), hashlib.sha256()
    for block in stored_blocks(path):
        theirs.update(block)
    if theirs.digest() == ours.digest():
        return False
    for piece in pieces:
        ours.update(piece.encode())
    return ours.digest() != theirs.digest()


def free_stem(stem: Path, new: Record, observer: Observer) -> Path:
    """The first of `stem`, `stem`-2, … with no file that has what `new` lacks."""
    chosen = next(other for other in numbered(stem) if _may_replace(other, new))
    if chosen != stem:
        observer.warn(f"{stem}.json is kept, as it has what this result lacks; see {chosen}.json")
    return chosen


def numbered(stem: Path) -> Iterator[Path]:
    yield stem
    yield from (ending(stem, f"-{number}") for number in itertools.count(2))


def _may_replace(stem: Path, new: Record) -> bool:
    try:
        return covers(new, _stored(ending(stem, ".json")))
    except InputError:  # Another release wrote it, or another program.
        return False
    except (ValueError, RecursionError):  # It is absent or damaged, but its page may be there.
        return not (_is_stopped(new) and os.path.exists(ending(stem, ".html")))


def _is_already_in(path: Path, new: Record) -> bool:
    try:
        old = _stored(path)
    except (ValueError, RecursionError):  # There is no result that this release reads.
        return False
    return covers(old, new) and not covers(new, old)


def _stored(path: Path) -> Record:
    """The document less the bases of its components, which are large and are not compared."""
    parts, rest = [], b""
    for block in stored_blocks(path):
        done, start, last = (rest + block).rpartition(_BASIS_START)
        parts.append(_BASIS.sub(_NO_BASIS, done))
        rest = start + last
    return from_dict(json.loads(b"".join([*parts, _BASIS.sub(_NO_BASIS, rest)])))


def ending(stem: Path, text: str) -> Path:
    return stem.with_name(stem.name + text)


def stored_blocks(path: Path) -> Iterator[bytes]:
    """Nothing, if there is no such file."""
    try:
        with path.open("rb") as file:
            while block := file.read(BLOCK):
                yield block
    except (FileNotFoundError, NotADirectoryError):
        return
    except OSError as error:
        raise StorageError(f"cannot read {path}, so it is not replaced: {error.strerror}") from None


def _is_stopped(document: Record) -> bool:
    if isinstance(document, Sweep):
        return any(case.error for case in document.cases)
    return isinstance(document, Run) and not document.is_finished


def covers(new: Record, old: Record) -> bool:
    """Whether `new` has every part of an answer that `old` has. Values are not compared.

    So an input that was corrected, or a later release, does replace a finished result.
    """
    match new, old:
        case Run(), Run():
            return _covers_run(new, old)
        case Answer(), Answer():
            return _covers_centralizer(new.centralizer, old.centralizer)
        case Sweep(), Sweep():
            return _covers_sweep(new, old)
    return False


def _covers_run(new: Run, old: Run) -> bool:
    if old.is_finished and not new.is_finished:
        return False
    ours, theirs = _found(new), _found(old)
    if not _is_solved(new) and (_is_solved(old) or not ours.keys() >= theirs.keys()):
        return False
    return all(_covers_centralizer(ours[key], theirs[key]) for key in ours.keys() & theirs.keys())


def _is_solved(run: Run) -> bool:
    return run.partial.solved if run.partial else run.complete


def _found(run: Run) -> dict[tuple[Texts, Texts], Centralizer | None]:
    """The centralizer of each component, by its boundary, if it is on one, and its equations."""
    parts = {boundary.where: boundary.components for boundary in run.boundaries}
    parts[()] = run.found
    return {(where, c.equations): c.centralizer for where, part in parts.items() for c in part}


def _covers_centralizer(new: Centralizer | None, old: Centralizer | None) -> bool:
    if new is None or old is None:
        return old is None
    is_as_far = new.complete or (not old.complete and new.searched_to >= old.searched_to)
    return is_as_far and _extras(new) >= _extras(old)


def _extras(centralizer: Centralizer) -> set[str]:
    """The keys that options add."""
    curve = centralizer.spectral_curve.fields() if centralizer.spectral_curve else {}
    parts = {"right_factor": centralizer.right_factor, **curve}
    return {key for key, value in parts.items() if value is not None}


def _covers_sweep(new: Sweep, old: Sweep) -> bool:
    ours = _progress(new)
    return all(
        len(ours[title]) >= len(theirs) and all(map(operator.ge, ours[title], theirs))
        for title, theirs in _progress(old).items()
    )


def _progress(sweep: Sweep) -> dict[str, list[tuple[bool, float]]]:
    """How far each case with a verdict got, the furthest first. Cases can share a title."""
    progress = defaultdict(list)
    for case in sweep.cases:
        if case.verdict != "unfinished":
            orders = (bool(point.orders) for point in case.point_set or ())
            progress[case.title].append((case.complete, sum(orders) if case.error else math.inf))
    for reached in progress.values():
        reached.sort(reverse=True)
    return progress
