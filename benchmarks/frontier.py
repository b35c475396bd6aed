"""Families with several poles, and the built-in ones of order 8. Each result is then verified.

uv run python benchmarks/frontier.py [WORD …]     # the rows whose names have one of these words
"""

import json
import sys
import tempfile
from pathlib import Path

from measure import COMMUTANT, Measurement, measure
from stalls import best, family

TREIBICH_VERDIER = "D^2 + a*wp(x) + b*wp(x+omega_1) + c*wp(x+omega_2) + d*wp(x+omega_3)"
MOVING = "D^2 - 2/x^2" + "".join(f" - 2/(x-p{k})^2" for k in range(1, 6))
SINH = "D^2 - 2/sinh(x)^2 - 2/sinh(x-p)^2 - 2/sinh(x-q)^2"
COMPLETE_SECONDS = 120


def third_order(*poles: str) -> str:
    terms = (
        f"- 3/({z})^2*D + 3/({z})^3 + {a}/({z})^2" for z, a in zip(poles, "abcd", strict=False)
    )
    return " ".join(("D^3", *terms))


ROWS = {
    "Treibich-Verdier, level 5": (family(TREIBICH_VERDIER, 5), 2),
    "Treibich-Verdier, level 7": (family(TREIBICH_VERDIER, 7), 5),
    "Treibich-Verdier, level 11": (family(TREIBICH_VERDIER, 11), 60),
    "six rational poles, level 7": (family(MOVING, 7), 10),
    "three poles of sinh, level 5": (family(SINH, 5), 3),
    "order 3 with three poles, level 7": (family(third_order("x", "x-p", "x-q"), 7), 2),
    "order 3 with four poles, level 5": (family(third_order("x", "x-p", "x-q", "x-r"), 5), 60),
    "rational 8 10": (["run", "rational", "8", "10"], 10),
    "hyperbolic 8 4": (["run", "hyperbolic", "8", "4"], 300),
    "hyperbolic 8 6": (["run", "hyperbolic", "8", "6"], 300),
    "elliptic 8 6": (["run", "elliptic", "8", "6"], 300),
}


def verified(result: Measurement) -> str:
    """The seconds of `verify`, and the verdict of `--complete` with its seconds."""
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(result.output)
        plain = measure([*COMMUTANT, "verify", file.name])
        if plain.status:
            raise SystemExit("a result is false")
        limit = ["--timeout", str(COMPLETE_SECONDS)]
        whole = measure([*COMMUTANT, "verify", file.name, "--complete", *limit])
    verdicts = ("not checked", "probable", "certain")
    verdict = next((word for word in verdicts if word.encode() in whole.output), None)
    if verdict is None:
        raise SystemExit("a result misses a component")
    return f"{plain.seconds:.1f} | {verdict}, {whole.seconds:.1f}"


def main(words: list[str]) -> int:
    print("| Work | Components | Seconds | Target | MB | `verify` | `--complete` |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | --- |")
    missed = False
    for name, (command, target) in ROWS.items():
        if words and not any(word in name for word in words):
            continue
        m = best([*command, "--json", "--timeout", str(max(60, target))], target)
        is_met = m.status == 0 and m.seconds <= target
        missed |= not is_met
        goal = f"{target}{'' if is_met else ' **missed**'} | {m.megabytes:.0f}"
        if m.status:
            print(f"| {name} | | unfinished | {goal} | | |", flush=True)
        else:
            count = len(json.loads(m.output)["components"])
            print(f"| {name} | {count} | {m.seconds:.1f} | {goal} | {verified(m)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
