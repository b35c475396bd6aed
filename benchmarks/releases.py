"""Compare this checkout with another, such as the latest release, in one run.

git worktree add ../released COMMIT
uv run python benchmarks/releases.py ../released
"""

import re
import sys
from pathlib import Path
from statistics import median

from measure import ROOT, fastest, in_turns

ARITHMETIC = """
import sys, time
from commutant import Operator
texts = ["D^2 - 2/x^2", "D^3 - 3/x^2*D + 3/x^3", "x*D + a", "D^2 + 2*sech(x)^2", "D + exp(x)"]
operators = [Operator(text) for text in texts]
start = time.process_time()
for _ in range(10):
    for A in operators:
        for B in operators:
            found = [A + B, A * B, A.commutator(B)]
            sys.argv[1] and list(map(str, found))
print(time.process_time() - start)
"""
ROUNDS = 15
CASES = [
    ["--version"],
    ["run", "rational", "5", "6"],
    ["run", "rational", "7", "10"],
    ["run", "hyperbolic", "5", "8"],
    ["run", "elliptic", "5", "8"],
    ["run", "hyperbolic", "4", "6"],
    ["run", "--ansatz", "D^2 + a*wp(x) + b*wp(x - c)", "--level", "5"],
    ["run", "--ansatz", "D^2 + a*wp(2*x) - 2*wp(x - p)", "--level", "3"],
    ["centralizer", "D^2 - 42*wp(x)", "--spectrum"],
    ["centralizer", "(D^2 + x^3 + h)^2 + 6*x"],
    ["centralizer", "D^2 + 2*diff(log(1 + exp(x) + exp(2*x) + exp(3*x)/9), x, 2)"],
    ["hierarchy", "5", "11"],
]
LARGE = ["elliptic 7 10", "hyperbolic 8 9", "elliptic 8 9", "rational 7 18"]
"""They get one round."""
MEGABYTES = 500


def python(checkout: Path) -> list[str]:
    return ["env", f"PYTHONPATH={checkout.resolve() / 'pipeline'}", sys.executable]


def differs(old: bytes, new: bytes) -> str:
    """A release may add the key `kind`."""
    old, new = (re.sub(rb' +"kind": "[a-z]+",\n', b"", each) for each in (old, new))
    return " (other output)" * (old != new)


def short_command(case: list[str], other: Path) -> str:
    """Medians. The other checkout runs twice in each round, which shows the noise."""
    words = ["-m", "commutant", *case, *["--json"] * (len(case) > 1)]
    commands = [[*python(checkout), *words] for checkout in (other, ROOT, other)]
    columns = in_turns(commands, ROUNDS)
    old, new, again = (median(each.cpu for each in column) for column in columns)
    changed = differs(columns[0][0].output, columns[1][0].output)
    ratios = f"{old / new:.2f}{changed} | {old / again:.2f}"
    return f"| `{' '.join(case)}` | {old:.3f} | {new:.3f} | {ratios} |"


def main(other: Path) -> None:
    checkouts = (other, ROOT)
    print("| Work | There, s | Here, s | Ratio |\n| --- | ---: | ---: | ---: |")
    for printed in ("", ", each printed"):
        loops = fastest([[*python(each), "-c", ARITHMETIC, printed] for each in checkouts], 3)
        there, here = (float(loop.output) for loop in loops)
        name = f"750 sums, products and commutators{printed}"
        print(f"| {name} | {there:.2f} | {here:.2f} | {there / here:.1f} |")
    print("\n| Command | There, s | Here, s | Ratio | There against itself |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for case in CASES:
        print(short_command(case, other), flush=True)
    print("\n| Case | There, s | Here, s | Ratio | There, MB | Here, MB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name in LARGE:
        words = ["-m", "commutant", "run", *name.split(), "--json"]
        old, new = fastest([[*python(checkout), *words] for checkout in checkouts], 1)
        ratio = f"{old.cpu / new.cpu:.2f}"
        ratio += differs(old.output, new.output)
        memory = f"{old.megabytes:.0f} | {new.megabytes:.0f}"
        memory += " (missed)" * (new.megabytes > MEGABYTES)
        print(f"| {name} | {old.cpu:.1f} | {new.cpu:.1f} | {ratio} | {memory} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
