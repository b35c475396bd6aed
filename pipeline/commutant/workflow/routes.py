"""Which method and solver a case takes."""

from dataclasses import dataclass

from commutant import limits
from commutant.coefficients.ansatz import read_ansatz
from commutant.errors import InputError
from commutant.local.exponents import choice_count
from commutant.stages.families import Way
from commutant.varieties.charts import pole_of
from commutant.varieties.poles import start_count
from commutant.workflow.cases import Case
from commutant.workflow.validation import check_hierarchy, one_of

METHODS = ("auto", "paper", "tuned")
SOLVERS = ("auto", "msolve", "homotopy", "bertini", "exponents")
LITERAL_UP_TO = 12
"""The n·M up to which the paper's method costs no more than the tuned one."""


@dataclass(frozen=True)
class Route:
    method: str
    solver: str
    closed_pole: bool = False
    """Whether the closed form gives the operators at the pole, and the solver only the rest."""
    starts: int = 0
    """Or else about how many starts the conditions at the poles give, if they are used."""
    is_auto: bool = False

    @property
    def way(self) -> Way:
        if self.closed_pole or self.starts:
            return "patterns" if self.closed_pole else "poles"
        if self.solver == "exponents":
            return "exponents"
        return "minors" if self.method == "paper" else "descent"


def choose_route(case: Case, method: str, solver: str) -> Route:
    one_of("method", method, METHODS)
    one_of("solver", solver, SOLVERS)
    if solver == "exponents" and case.family != "rational":
        raise InputError(f"the solver exponents is for the rational family alone, not {case.name}")
    if solver == "exponents" and method == "paper":
        raise InputError("the solver exponents uses no minors, so it cannot follow --method paper")
    if case.family == "rational" and method != "paper" and solver in ("auto", "exponents"):
        return Route("tuned", "exponents")
    if method == "auto":
        is_small = case.family is not None and case.n * case.level <= LITERAL_UP_TO
        method = "paper" if is_small and case.n <= 3 and solver == "auto" else "tuned"
    if method == "paper":
        check_hierarchy(case.n, case.level)
    if method == "paper" or solver != "auto":
        return Route(method, "msolve" if solver == "auto" else solver)
    if case.family or _has_pole(case):
        return Route(method, "msolve", closed_pole=True, is_auto=True)
    return Route(
        method, "msolve", starts=start_count(read_ansatz(case.ansatz), case.level), is_auto=True
    )


def _has_pole(case: Case) -> bool:
    """At order 2 the equation at the pole factors by itself."""
    is_worth_it = case.n > 2 and choice_count(case.n, case.level) <= limits.PATTERNS
    return is_worth_it and pole_of(read_ansatz(case.ansatz)) is not None
