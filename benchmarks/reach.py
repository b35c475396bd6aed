"""How far each family reaches in one minute, among the levels coprime to n.

uv run python benchmarks/reach.py [FAMILY ...]

The level grows by a quarter at each step, until a case runs out of time or is refused.
"""

import math
import sys

from measure import COMMUTANT, measure

from commutant import limits

SECONDS = 60
ORDERS = (3, 5, 7)
FIRST = {"rational": (100, 24, 12), "hyperbolic": (45, 13, 6), "elliptic": (31, 11, 5)}
"""Where each ladder starts, well inside the minute."""


def reach(family: str, n: int, level: int) -> str:
    best = "none"
    while level <= limits.LEVEL:
        if math.gcd(n, level) > 1:
            level += 1
            continue
        case = [family, str(n), str(level), "--json", "--timeout", str(SECONDS)]
        found = measure([*COMMUTANT, "run", *case])
        if found.status or found.seconds > SECONDS:
            return f"{best}; not {level}"
        best = f"**{level}** ({found.seconds:.0f} s, {found.megabytes:.0f} MB)"
        level += max(level // 4, 1)
    return best


def main(families: list[str]) -> None:
    print("| Family | " + " | ".join(f"n = {n}" for n in ORDERS) + " |")
    print("| --- " * (len(ORDERS) + 1) + "|")
    for family in families or FIRST:
        cells = [reach(family, n, level) for n, level in zip(ORDERS, FIRST[family], strict=True)]
        print(f"| {family} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
