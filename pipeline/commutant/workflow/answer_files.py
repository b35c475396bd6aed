"""The files of the centralizer of one operator."""

import hashlib
from functools import partial
from pathlib import Path

from commutant.progress import Observer
from commutant.records.centralizers import Answer
from commutant.records.display import ShownAnswer
from commutant.workflow.replacement import save


def answer_stem(answer: Answer) -> str:
    """The start of its file names. Each operator has its own."""
    operator, field = answer.centralizer.operator, answer.base_field
    identity = (operator, field.definitions.tower, field.invariants, field.extension)
    digest = hashlib.sha256(ascii(identity).encode())
    return f"operator-{digest.hexdigest()[:8]}_{len(operator) - 1}"


def save_answer(answer: Answer, shown: ShownAnswer, out: Path, observer: Observer) -> None:
    from commutant.reports.html import operator_page  # Slow to import, and --json needs none of it.

    save(answer, partial(operator_page, shown), out / answer_stem(answer), observer)
