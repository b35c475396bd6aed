"""Whether a result misses an operator, and how sure that is."""

import contextlib
import math
import random
from collections.abc import Callable, Sequence
from functools import partial

from flint import fmpz

from commutant import progress
from commutant.completeness.branches import Branch
from commutant.completeness.derivation import Derivation
from commutant.completeness.elimination import Elimination
from commutant.completeness.primes import MinimalPrimes
from commutant.completeness.search import Search
from commutant.completeness.unknowns import Polynomial, UnluckyPrime
from commutant.completeness.witness import described, specialized
from commutant.errors import CheckError, InputError, SolverError
from commutant.formulas.names import exchange
from commutant.processes.workers import in_child
from commutant.records.families import Run
from commutant.records.variable import in_x
from commutant.solvers.programs import SliceOver, time_slice

SEED = 1923
PRIMES = 3
"""How many are tried, if each turns out to be unlucky."""
NAMING = 10.0
"""Seconds that the solver gets to name a missing operator over ℚ, once a prime has shown one."""
LONGEST_NAME = 2000


def completeness_check(complete: bool, timeout: float | None) -> Callable[[Run], str] | None:
    """What the options of `verify` ask for."""
    if not isinstance(complete, bool):
        raise InputError("complete must be True or False")
    if timeout is not None:
        if not complete:
            raise InputError("a timeout is only for the check of completeness; add --complete")
        is_number = isinstance(timeout, int | float) and not isinstance(timeout, bool)
        if not (is_number and 0 < timeout < math.inf):
            raise InputError("the timeout must be a positive number of seconds")
    return partial(check_complete, timeout=timeout) if complete else None


def check_complete(result: Run, timeout: float | None = None) -> str:
    """A sentence that no component is missing, for a result whose other claims have been checked.

    A missing operator raises a CheckError that names it. If time runs out or the solver fails,
    that is a SolverError.
    """

    def check() -> str:
        return _Check(result).verdict()

    return check() if timeout is None else in_child(check, timeout, progress.report)


class _SolverNeeded(Exception):
    """Elimination alone does not finish."""


class _Learnt(Exception):
    """What seemed to be missing asks more of the typed constants. The search starts again."""


def _no_solver(_: Sequence[Polynomial]) -> list[list[Polynomial]]:
    raise _SolverNeeded


class _Check:
    def __init__(self, result: Run) -> None:
        self._result, self._derivation = result, Derivation(in_x(result))

    def verdict(self) -> str:
        if unlisted := self._derivation.unlisted():
            branch, search = unlisted
            raise CheckError(
                f"{self._result.title} does not list in `not_covered` the constants with "
                f"{self._values(branch, search)}, where the functions can be dependent"
            )
        while True:
            with contextlib.suppress(_Learnt):
                return self._attempt()

    def _attempt(self) -> str:
        """Over ℚ the solver is fast only where the pole has fixed the leading terms."""
        result, derivation = self._result, self._derivation
        is_rigid = derivation.is_built_in and math.gcd(result.n, result.level) == 1
        if not derivation.transcendental:
            with contextlib.suppress(_SolverNeeded):
                solver = MinimalPrimes()
                search = derivation.search(Elimination(solver if is_rigid else _no_solver))
                if branch := search.missing():
                    raise self._missing(branch)
                if solver.is_certain:
                    return self._confirmed("certain", "in exact arithmetic")
                return self._confirmed("probable", "in part modulo a prime")
        chooser = random.Random(SEED)
        for _ in range(PRIMES):
            with contextlib.suppress(UnluckyPrime):
                return self._modulo(_random_prime(chooser))
        raise SolverError(f"{PRIMES} primes gave answers that do not hold over the rationals")

    def _modulo(self, prime: int) -> str:
        """What is missing modulo the prime is found again over ℚ, in the cases that hold it."""
        modular = self._derivation.search(Elimination(MinimalPrimes(prime)), prime)
        if (guide := modular.missing()) is None:
            return self._confirmed("probable", f"modulo the prime {prime}")

        def holds_guide(branch: Branch, equations: Sequence[Polynomial]) -> bool:
            return guide.satisfies(map(modular.unknowns.residue, (*branch.equations(), *equations)))

        try:
            with time_slice(NAMING):
                exact = self._derivation.search(Elimination(MinimalPrimes(), holds_guide)).missing()
        except SliceOver:
            raise self._named(guide, modular, f"probable: it was seen modulo {prime}") from None
        raise self._missing(exact) if exact else UnluckyPrime

    def _missing(self, branch: Branch) -> Exception:
        if self._derivation.learn(branch):
            return _Learnt()
        search = self._derivation.search(Elimination(MinimalPrimes()))
        # The whole branch is named if values could make π algebraic, or the solver fails on them.
        if not self._derivation.transcendental:
            with contextlib.suppress(SliceOver, SolverError), time_slice(NAMING):
                branch = specialized(branch, self._derivation.choices, search)
        return self._named(branch, search, "certain")

    def _values(self, branch: Branch, search: Search) -> str:
        values = exchange(described(branch, search.unknowns), self._result.variable)
        return values[:LONGEST_NAME] + " …" * (len(values) > LONGEST_NAME)

    def _named(self, branch: Branch, search: Search, certainty: str) -> CheckError:
        result, values = self._result, self._values(branch, search)
        return CheckError(
            f"{result.title} misses a component. The operator with {values} has level "
            f"{result.level}, and lies on none that is listed. This is {certainty}."
        )

    def _confirmed(self, certainty: str, arithmetic: str) -> str:
        result = self._result
        source = "series at the pole" if self._derivation.is_built_in else "the commutator"
        outside = " outside `not_covered`" * bool(
            result.not_covered and self._derivation.not_covered
        )
        return (
            f"{result.title}: no component is missing{outside}. This is {certainty}: the variety "
            f"was derived again from {source}, {arithmetic}."
        )


def _random_prime(chooser: random.Random) -> int:
    """Singular factors only modulo primes below 2²⁹."""
    while not fmpz(candidate := chooser.randrange(2**28, 2**29)).is_prime():
        pass
    return candidate
