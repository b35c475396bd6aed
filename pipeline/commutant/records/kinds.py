"""The kinds of result. Loading, saving and verifying all look them up here."""

from typing import NamedTuple

from commutant.records.base import Record
from commutant.records.centralizers import Answer
from commutant.records.factors import Factorization
from commutant.records.families import DryRun, Run, Runs
from commutant.records.integrable import Darboux, FromCurve, Hierarchy, Lax, Pair
from commutant.records.sweeps import Sweep, Verdict


class Kind(NamedTuple):
    """A document of the `command` that has the `key` is this `record`.

    Its `view` is a class of the package api, and its `check` a function of the package
    verification. Each is named with its module, which is imported only when it is needed.
    """

    command: str
    record: type[Record]
    key: str
    view: str | None = None
    check: str | None = None


KINDS = (
    Kind("centralizer", Answer, "basis", "results.Centralizer", "document.check_answer"),
    Kind("pair", Pair, "commutes", "integrable.Pair", "integrable.check_pair"),
    Kind("darboux", Darboux, "seeds", "integrable.Darboux", "dressings.check_darboux"),
    Kind("from-curve", FromCurve, "genus", "curves.FromCurve", "dressings.check_from_curve"),
    Kind(
        "factor", Factorization, "factors", "factors.Factorization", "factors.check_factorization"
    ),
    Kind("lax", Lax, "L", "integrable.Lax", "lax.check_lax"),
    Kind("run", Runs, "results", "results.results_of", "document.check_runs"),
    Kind("run", Run, "ansatz", "results.Result", "document.check_runs"),
    Kind("hierarchy", Hierarchy, "P", "results.Hierarchy"),
    Kind("conjecture", Sweep, "cases", "results.Sweep"),
    Kind("conjecture", Verdict, "verdict"),
    Kind("run", DryRun, "plan"),
)
"""A released file does not name its command, and is of the first kind whose key it has."""


def kind_of(record: Record) -> Kind | None:
    """None for a part of a result."""
    return next((kind for kind in KINDS if isinstance(record, kind.record)), None)
