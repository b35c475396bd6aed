"""The tasks of the stage solve: shares of the starts of the descent, and their join."""

import math
from functools import partial

from commutant.local.exponents import choice_count
from commutant.stages import families, points
from commutant.stages.families import Share
from commutant.workflow.cases import Case
from commutant.workflow.routes import Route
from commutant.workflow.tasks import Alias, Task

SHARE = 24
"""The starts for one task. It is fixed, so that `--jobs` changes no key."""
MOST_SHARES = 64
PATTERNS = 5000
"""Those of the rational family for one task."""


def solve_task(case: Case, route: Route, has_constants: bool, matrix: Task, ideal: Task) -> Task:
    """The aliases give each task the key that it has in released caches."""
    text, way, family = case.ansatz, route.way, case.family
    label, count = _label(case, route), _share_count(case, route)
    is_covered = family is not None or not has_constants

    def task(share: Share, inputs: list[Task], alias: Alias | None) -> Task:
        return Task("solve", label, families.solve, (text, way, route.solver, share), inputs, alias)

    def shares(name: str, asked: tuple[object, ...], count: int, *suffix: int) -> list[Task]:
        aliases = (Alias(name, (*asked, k, count), [matrix], suffix) for k in range(count))
        return [task(Share(family, k, count), [matrix], a) for k, a in enumerate(aliases)]

    asked = (text, route.method, route.solver)
    whole = Alias("solve", asked, [matrix, ideal], () if is_covered else (1,))
    if shared := rational_shares(case, route):
        return Task("solve", label, points.rational_variety, (case.n, case.level), shared, whole)
    if not count:
        parts = [task(Share(family), [matrix, ideal], whole if is_covered else None)]
        if is_covered:
            return parts[0]
    elif way == "poles":
        parts = shares("solve_share_of_poles", (text,), count)
    elif family is None:
        parts = shares("solve_typed_share", (text,), count, 1)
        whole = Alias("join_typed_shares", (text,), [matrix, ideal, *parts])
    else:
        parts = shares("solve_share", (family, case.n), count, 1)
        if halves := descents(case, route, matrix):
            second = partial(Task, "solve", label, families.described, (family, case.n))
            parts = [second([matrix, h], part.alias) for h, part in zip(halves, parts, strict=True)]
        first = count if math.gcd(case.n, case.level) == 1 else 1
        stored = shares("solve_share", (family, case.n), first)
        whole = Alias("join_shares", (text,), [ideal, *stored])
    return Task(
        "solve", label, families.join, (text, way, is_covered), [matrix, ideal, *parts], whole
    )


def rational_shares(case: Case, route: Route) -> list[Task]:
    """Those of the rational family for coprime n and M, which need no level matrix."""
    if route.way != "exponents" or is_small(case) or math.gcd(case.n, case.level) > 1:
        return []
    count = -(-choice_count(case.n, case.level) // PATTERNS)
    asked = ((case.n, case.level, k, count) for k in range(count))
    return [Task("solve", _label(case, route), points.rational_points, each) for each in asked]


def descents(case: Case, route: Route, matrix: Task) -> list[Task]:
    """The shares of a built-in family before they have equations. A small case needs none."""
    if route.way != "patterns" or case.family is None or is_small(case):
        return []
    count = _share_count(case, route)
    asked = ((case.family, case.n, Share(case.family, k, count)) for k in range(count))
    return [Task("solve", _label(case, route), families.descended, a, [matrix]) for a in asked]


def is_small(case: Case) -> bool:
    """Then the level matrix and the equations cost little, and a sweep solves as `run` does."""
    return case.n <= 6 and case.n * case.level <= 60


def _label(case: Case, route: Route) -> str:
    return f"{case}, {route.method}, {route.solver}"


def _share_count(case: Case, route: Route) -> int:
    """It is 0 if the route has no starts to share out."""
    if not route.closed_pole:
        return min(-(-route.starts // SHARE), MOST_SHARES)
    choices, is_coprime = choice_count(case.n, case.level), math.gcd(case.n, case.level) == 1
    return min(1 + choices // SHARE if is_coprime else choices, MOST_SHARES)
