"""Exact centralizers and level varieties of ordinary differential operators.

The names in `__all__` are the public API. Every other module may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from commutant.errors import CheckError, CommutantError, InputError, SolverError, TimeLimitError

if TYPE_CHECKING:
    from commutant.api.compute import centralizer, hierarchy
    from commutant.api.curves import from_curve
    from commutant.api.families import conjecture, run, run_workflow
    from commutant.api.integrable import Lax, Pair, lax, pair
    from commutant.api.operator import Operator
    from commutant.api.pseudo import PseudoOperator
    from commutant.api.resultants import resultant, subresultants
    from commutant.api.results import Centralizer, Component, Hierarchy, Result, Sweep
    from commutant.api.saved import load, verify

__all__ = [
    "Centralizer",
    "CheckError",
    "CommutantError",
    "Component",
    "Hierarchy",
    "InputError",
    "Lax",
    "Operator",
    "Pair",
    "PseudoOperator",
    "Result",
    "SolverError",
    "Sweep",
    "TimeLimitError",
    "centralizer",
    "conjecture",
    "from_curve",
    "hierarchy",
    "lax",
    "load",
    "pair",
    "resultant",
    "run",
    "run_workflow",
    "subresultants",
    "verify",
]

_MODULES = (
    "operator",
    "resultants",
    "integrable",
    "results",
    "compute",
    "families",
    "saved",
    "curves",
)
"""Those of the API, the quickest to import first."""


def __getattr__(name: str) -> Any:
    """Import on first use, so that `commutant --help` does not wait for the mathematics."""
    if name == "__version__":
        return import_module("importlib.metadata").version("commutant")
    if name in __all__:
        for module in _MODULES:
            if found := getattr(import_module(f"commutant.api.{module}"), name, None):
                return found
    raise AttributeError(f"module 'commutant' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
