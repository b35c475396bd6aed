"""msolve as a subprocess. docs/architecture.md lists the traps that this wrapper steps around."""

import json
from collections.abc import Collection, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, nmod_poly
from msgspec import Struct

from commutant.errors import SolverError, VersionError
from commutant.polynomials.rings import Polynomial, polynomial_ring, primitive, radical, variables
from commutant.solvers.finite import Orbit, Points, System, orbits_of, rational_point
from commutant.solvers.lifting import lift_to_rationals
from commutant.solvers.programs import (
    SliceOver,
    find_program,
    require_version,
    run_program,
    time_slice,
)

PRIME = 1073741827
SEEDS = (20250502, 1289)
LARGEST_EXPONENT = 65535
_UNREADABLE = (ValueError, TypeError, LookupError, ArithmeticError)
LEAST_VERSION = (0, 10, 1)
"""Version 0.9.5 crashes or hangs in elimination."""


class _Reply(Struct, frozen=True):
    """Coordinates −numerator/(scale·denominator) at the roots of the eliminant.

    `degree` counts the solutions with multiplicity: 0 for none, and None for infinitely many.
    """

    degree: int | None
    eliminant: Sequence[int] = (1,)
    denominator: Sequence[int] = (1,)
    numerators: Sequence[tuple[Sequence[int], int] | None] = ()
    """For each variable; None for the one that the eliminant is in."""


def solve(system: System) -> Points | None:
    """All the solutions, each checked by substitution; None if they may not be finitely many."""
    if (points := _solve_modulo_prime(system)) is not None:
        return points
    equations = list(system.equations)
    reply = _parametrize(equations, 0, SEEDS[0])
    if reply.degree == 0:
        # This verdict rests on one prime, which the seed chooses.
        reply = _parametrize(equations, 0, SEEDS[1])
        return Points(()) if reply.degree == 0 else None
    if reply.degree is not None and reply.degree != len(reply.eliminant) - 1:
        # msolve can lose points of an ideal that is not radical. These make it radical.
        equations += [radical(_eliminant(equations, i)) for i in range(len(system.weights))]
        reply = _parametrize(equations, 0, SEEDS[1])
    if not reply.degree or reply.degree != len(reply.eliminant) - 1:
        return None
    orbits = _orbits(reply)
    if sum(o.degree for o in orbits) != reply.degree or not all(map(system.is_solved_by, orbits)):
        raise SolverError("msolve returned a point that is no solution", script(equations))
    return Points(orbits)


def count_solutions(system: System) -> int | None:
    """The number of solutions with multiplicity, or None if infinite; two primes must agree."""
    counts = {_parametrize(system.equations, p, SEEDS[0]).degree for p in (PRIME, 1073741831)}
    return counts.pop() if len(counts) == 1 else None


def script(equations: Sequence[Polynomial], characteristic: int = 0) -> str:
    """The only input that msolve reads rightly: expanded, collected, integral and non-zero."""
    ring, lines = equations[0].context(), []
    for equation in map(primitive, equations):
        if max(equation.degrees()) > LARGEST_EXPONENT:
            raise SolverError(f"msolve cannot take an exponent above {LARGEST_EXPONENT}")
        if characteristic:
            equation = ring.from_dict({m: c.p % characteristic for m, c in equation.terms()})
        if not equation.is_zero():
            lines.append(str(equation).replace(" ", ""))
    return f"{','.join(ring.names())}\n{characteristic}\n" + ",\n".join(lines) + "\n"


def version() -> str:
    found = run_program("msolve", [find_program("msolve"), "-V"], "").strip()
    return require_version("msolve", found, LEAST_VERSION)


@lru_cache(maxsize=4)
def _require_recent(program: str) -> None:
    """The wheel's is. Another that cannot say its version will fail in the real call."""
    if "sage_wheels" not in Path(program).parts:
        try:
            with time_slice(1):
                version()
        except (SolverError, SliceOver) as error:
            if isinstance(error, VersionError):
                raise


def _run(text: str, seed: int, *options: str) -> str:
    _require_recent(program := find_program("msolve"))
    command = [program, "-f", "input", "--random-seed", str(seed), *options]
    return run_program("msolve", command, text)


def _parametrize(equations: Sequence[Polynomial], characteristic: int, seed: int) -> _Reply:
    text = script(equations, characteristic)
    output = _run(text, seed, "-P", "2")
    try:
        body = output[output.index("[") : output.rindex(":")].replace("'", '"')
        reply = json.loads(body, parse_int=lambda digits: int(fmpz(digits)))
        return _read_reply(reply, equations[0].context().names())
    except _UNREADABLE:
        raise SolverError("msolve printed something that is not an answer", text) from None


def _read_reply(reply: Any, names: Sequence[str]) -> _Reply:
    if reply == [-1]:
        return _Reply(0)
    if reply[0] == 1 and reply[2] == -1:
        return _Reply(None)
    _, _, degree, order, _, (_, ((_, eliminant), (_, denominator), numerators)) = reply[1]
    # The variables may be permuted, or have one added. The last is the eliminant's.
    by_name: dict[str, tuple[Sequence[int], int] | None] = {order[-1]: None}
    for name, ((_, numerator), *scale) in zip(order[:-1], numerators, strict=True):
        by_name[name] = (list(map(int, numerator)), int(scale[0]) if scale else 1)
    in_order = [by_name[name] for name in names]
    return _Reply(int(degree), list(map(int, eliminant)), list(map(int, denominator)), in_order)


def _orbits(reply: _Reply) -> tuple[Orbit, ...]:
    below = fmpq_poly(reply.denominator)
    above = [fmpq_poly(e[0]) / -e[1] if e else below.left_shift(1) for e in reply.numerators]
    return tuple(orbits_of(fmpq_poly(reply.eliminant), above, below))


def eliminate(equations: Sequence[Polynomial], unwanted: Collection[int]) -> list[Polynomial]:
    """A Gröbner basis of the part of the ideal that is free of some variables."""
    ring = equations[0].context()
    used = sorted(variables(*equations), key=lambda index: index not in unwanted)
    text = script([e.project_to_context(polynomial_ring(map(ring.name, used))) for e in equations])
    for seed in SEEDS:
        output = _run(text, seed, "-e", str(sum(index in unwanted for index in used)), "-g", "2")
        try:
            body = output[output.index("[") + 1 : output.rindex("]")]
            basis = [Polynomial(part.strip(), ring) for part in body.split(",") if part.strip()]
        except _UNREADABLE:
            raise SolverError("msolve printed something that is not a basis", text) from None
        if not any(p.total_degree() == 0 for p in basis):  # That verdict rests on one prime.
            break
    kept = (p for p in basis if not p.is_zero() and set(variables(p)).isdisjoint(unwanted))
    return [p / p.leading_coefficient() for p in kept]


def _eliminant(equations: Sequence[Polynomial], variable: int) -> Polynomial:
    """The polynomial of least degree in one variable that a zero-dimensional ideal holds."""
    others = set(range(equations[0].context().nvars())) - {variable}
    if not (basis := eliminate(equations, others) if others else equations):
        raise SolverError("msolve printed something that is not an eliminant", script(equations))
    return basis[0]


def _solve_modulo_prime(system: System) -> Points | None:
    """The fast path, for when simple rational solutions fill the Bézout bound.

    They are found modulo one prime and lifted. Reaching the bound proves that none is missing.
    """
    # Solving rational (5, 12) takes 2 s this way, and 12 s over ℚ.
    bound = system.bezout_bound()
    if not bound:
        return None
    reply = _parametrize(system.equations, PRIME, SEEDS[0])
    if reply.degree != bound:
        return None
    roots = nmod_poly(reply.eliminant, PRIME).roots()
    numerators = [entry and nmod_poly(entry[0], PRIME) for entry in reply.numerators]
    denominator = nmod_poly(reply.denominator, PRIME)
    points: set[tuple[fmpq, ...]] = set()
    for root, _ in roots if len(roots) == bound else ():
        residues = [int(root if v is None else -v(root) / denominator(root)) for v in numerators]
        if (point := lift_to_rationals(system, residues, PRIME)) is None:
            return None
        points.add(point)
    return Points(tuple(map(rational_point, sorted(points)))) if len(points) == bound else None
