"""The targets for `verify --complete`, and its verdict on each case of the atlas.

uv run python benchmarks/completeness.py [paper] [coprime] [others] [WORD …]

The paper's cases must each take 5 s, and the coprime ones of the atlas ten times their `run`. The
others have no target, and get LIMIT seconds. A word, such as "elliptic 7", keeps only the cases
that start with it.
"""

import math
import re
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from measure import COMMUTANT, ROOT, measure

Case = tuple[str, int, int]

PAPER_SECONDS = 5
RATIO = 10
LIMIT = 120
PAPER_CURVES = [("rational", 4, 2), ("rational", 4, 3), ("rational", 4, 5), ("rational", 4, 6)]
"""The paper's cases of order 4, which are not in its tables."""


def _numbers(value: int | str) -> range:
    first, _, last = str(value).partition("..")
    return range(int(first), int(last or first) + 1)


def cases_in(name: str) -> Iterator[Case]:
    for case in tomllib.loads((ROOT / "workflows" / name).read_text())["case"]:
        for n in _numbers(case["n"]):
            yield from ((case["family"], n, m) for m in _numbers(case["level"]) if m % n)


def row(case: Case, table: str) -> tuple[str, bool]:
    """The line of a case, and whether it meets its target. A false claim never does."""
    words = list(map(str, case))
    run = measure([*COMMUTANT, "run", *words, "--json"])
    if run.status:
        raise SystemExit(f"failed: run {' '.join(words)}")
    target = {"paper": PAPER_SECONDS, "coprime": RATIO * run.seconds}.get(table)
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(run.output)
        limit = str(max(LIMIT, 2 * (target or 0)))
        check = measure([*COMMUTANT, "verify", file.name, "--complete", "--timeout", limit])
    found = re.search(r"certain|probable|not checked", check.output.decode())
    verdict = found[0] if found else "**false**"
    is_met = bool(found) and (target is None or (check.status == 0 and check.seconds <= target))
    goal = "" if target is None else f"{target:.1f}{'' if is_met else ' **missed**'}"
    figures = f"{run.seconds:.2f} | {check.seconds:.2f} | {check.seconds / run.seconds:.1f}"
    return f"| {' '.join(words)} | {verdict} | {figures} | {goal} |", is_met


def main(words: list[str]) -> int:
    atlas = sorted(cases_in("atlas.toml"), key=lambda case: math.comb(case[1] + case[2], case[1]))
    tables = {
        "paper": [*cases_in("paper.toml"), *PAPER_CURVES],
        "coprime": [case for case in atlas if math.gcd(*case[1:]) == 1],
        "others": [case for case in atlas if math.gcd(*case[1:]) > 1],
    }
    starts = tuple(f"{word} " for word in words if word not in tables) or ("",)
    missed = False
    for table in [word for word in words if word in tables] or tables:
        print(f"\n| {table} | Verdict | `run` | `verify --complete` | Ratio | Target |")
        print("| --- | --- | ---: | ---: | ---: | ---: |")
        for case in tables[table]:
            if "{} {} {} ".format(*case).startswith(starts):
                line, is_met = row(case, table)
                missed |= not is_met
                print(line, flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
