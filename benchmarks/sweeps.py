"""Point sets: `conjecture` with one worker, no cache and all its files.

git worktree add ../released b7bde62
uv run python benchmarks/sweeps.py ../released     # against that release; it takes ten minutes
uv run python benchmarks/sweeps.py                 # growth, and large cases that are not coprime
"""

import sys
from pathlib import Path

from measure import COMMUTANT, ROOT, measure
from releases import python

FACTORS = {"rational 7 22": 30, "elliptic 8 9": 4, "hyperbolic 9 10": 4}
GROWING = ["rational 7 22", "rational 7 31", "rational 7 41"]
NOT_COPRIME = [
    *("rational 8 12", "rational 9 12", "hyperbolic 8 10", "hyperbolic 8 12", "hyperbolic 9 12"),
    *(f"elliptic {case}" for case in ("8 4", "8 10", "8 12", "9 3", "9 6", "9 12")),
]
ALONE = ("--jobs", "1", "--no-cache")
BARE = """
n, M, points, found = 7, 22, [], [[0]]
step = [next(k * M for k in range(n) if k * M % n == r) for r in range(n)]
while found:
    least = found.pop()
    if (r := len(least)) < n:
        high = min(e + step[r - k] for k, e in enumerate(least))
        low = max(r, *(e - step[k - r] for k, e in enumerate(least)))
        found += ([*least, e] for e in range(low, high + 1, n))
        continue
    orders = sorted(max(least[(k + c) % n] - least[k] for k in range(n)) for c in range(1, n))
    if orders[0] == M:
        shift, a = (n * (n - 1) // 2 - sum(least)) // n, [1]
        for e in least:
            a = [b + (k - e - shift) * c for k, (b, c) in enumerate(zip([0, *a], [*a, 0]))]
        points.append((a[-3::-1], orders))
assert len(points) == 34837
"""
"""The points and their orders in plain Python, with no file."""


def sweep(case: str, *options: str) -> list[str]:
    family, n, level = case.split()
    return ["conjecture", family, "--n", n, "--level", level, *(options or ALONE)]


def against(other: Path) -> None:
    print("| Case | There, CPU s | Here | Ratio | Target |\n| --- | ---: | ---: | ---: | ---: |")
    for case, target in FACTORS.items():
        old, new = (measure([*python(c), "-m", "commutant", *sweep(case)]) for c in (other, ROOT))
        missed = " **missed**" * bool(old.cpu < target * new.cpu or old.status or new.status)
        times = f"{old.cpu:.1f} | {new.cpu:.1f} | {old.cpu / new.cpu:.1f}"
        print(f"| {case} | {times} | {target}{missed} |", flush=True)


def main() -> None:
    bare = min(measure([sys.executable, "-c", BARE]).cpu for _ in range(3))
    ours = min(measure([*COMMUTANT, *sweep(GROWING[0])]).cpu for _ in range(3))
    print(f"{GROWING[0]}: {ours / bare:.1f} times a bare enumeration of {bare:.2f} s (target 4)\n")
    print("| Case | Seconds | MB | Verdict |\n| --- | ---: | ---: | --- |")
    limited = ("--jobs", "2", "--timeout", "300")
    for case in (*GROWING, *NOT_COPRIME):
        m = measure([*COMMUTANT, *sweep(case, *limited * (case in NOT_COPRIME))])
        verdict = " ".join(m.output.decode().splitlines()[2].split()[3:]) + " **missed**" * m.status
        print(f"| {case} | {m.seconds:.1f} | {m.megabytes:.0f} | {verdict} |", flush=True)


if __name__ == "__main__":
    against(Path(sys.argv[1])) if sys.argv[1:] else main()
