"""Measure every target, and print the figures that docs/performance.md selects from.

uv run --extra bertini python benchmarks/run.py [cases] [operators] [ratios] [verify]
"""

import importlib.util
import json
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from measure import COMMUTANT, ROOT, Measurement, fastest, measure

import commutant
from commutant.polynomials.rings import Polynomial, numbered_ring
from commutant.solvers import msolve
from commutant.solvers.programs import find_program
from commutant.stages import families as stages
from commutant.varieties.families import member

ROUNDS = 3

TARGETS = {
    "rational 5 6": 1,
    "rational 7 10": 10,
    "rational 9 10": 60,
    "rational 5 6 --solver msolve": 5,
    "rational 5 12 --solver msolve": 5,
    "rational 7 8 --solver msolve": 15,
    "hyperbolic 3 22": 6,
    "hyperbolic 5 8": 6,
    "elliptic 5 7": 6,
    "hyperbolic 6 7": 20,
    "elliptic 5 8": 20,
    "elliptic 3 16": 60,
    "elliptic 3 20": 60,
    "hyperbolic 5 9": 60,
}
BERTINI = {"rational 3 7": 15, "rational 4 5": 15, "hyperbolic 3 7": 15, "rational 5 6": None}
PAPER = ["rational 3 7", "rational 5 6", "hyperbolic 3 10", "elliptic 3 4", "elliptic-monic 3 4"]
MANY_COMPONENTS = "elliptic 5 11"
TAUS = [
    "1 + exp(x) + exp(2*x) + exp(3*x)/9",
    "1 + exp(x) + exp(2*x) + exp(3*x)*10/9 + exp(4*x)/4 + exp(5*x)/25 + exp(6*x)/900",
    "x^3 + a",
    "x^6 + 5*x^3 + b*x - 5",
]
SPECTRA = [
    *(f"-D^2 + {g * (g + 1)}*wp(x)" for g in (1, 2, 3, 6)),
    "D^2 - 6*wp(x,0,1)",
    "-D^2 - 2*k^2*sech(k*x)^2",
    *(f"D^2 + 2*diff(log({tau}), x, 2)" for tau in TAUS),
    "D^3 + 6/cosh(x)^2*D",
]
RESULTANT = (
    "import commutant; found = commutant.centralizer('(D^2 + x^3 + h)^2 + 2*x');"
    "commutant.resultant(found.operator, found.basis[0])"
)


def run(case: str) -> list[str]:
    return [*COMMUTANT, "run", *case.split(), "--json", "--timings"]


def components(measurement: Measurement) -> list[object]:
    return list(json.loads(measurement.output)["components"])


def verdict(met: bool) -> str:
    return "" if met else " **missed**"


def row(name: str, target: float | None, m: Measurement, count: object = "") -> str:
    goal = "" if target is None else f"{target}{verdict(m.seconds <= target)}"
    seconds = " / ".join(part.split()[-1] for part in m.stages.split(", ") if part[-1:].isdigit())
    return f"| {name} | {count} | {m.seconds:.2f} | {goal} | {m.megabytes:.0f} | {seconds} |"


def cases() -> Iterator[str]:
    yield "| Case | Components | Seconds | Target | MB | Seconds in each stage |"
    yield "| --- | ---: | ---: | ---: | ---: | --- |"
    for case, target in TARGETS.items():
        (m,) = fastest([run(case)], ROUNDS)
        yield row(case, target, m, len(components(m)))
    for case in tomllib.loads((ROOT / "workflows" / "open-questions.toml").read_text())["case"]:
        (m,) = fastest([[*run(f"--level {case['level']}"), "--ansatz", case["ansatz"]]], ROUNDS)
        name = f"{case['name']} {json.loads(m.output)['n']} {case['level']}"
        yield row(name, 15, m, len(components(m)))
    for case, target in BERTINI.items() if importlib.util.find_spec("bertini") else ():
        tracked, exact = fastest([run(f"{case} --solver {s}") for s in ("bertini", "msolve")], 1)
        same = components(tracked) == components(exact)
        yield row(
            f"{case} --solver bertini",
            target,
            tracked,
            f"{len(components(tracked))}{verdict(same)}",
        )
    yield row(
        "hierarchy 5 19", 5, *fastest([[*COMMUTANT, "hierarchy", "5", "19", "--json"]], ROUNDS)
    )
    for n, order, target in ((3, 14, 0.1), (7, 8, 0.03)):
        seconds = min(_in_process(n, order) for _ in range(ROUNDS))
        goal = f"{target}{verdict(seconds <= target)}"
        yield f"| hierarchy {n} {order}, in process | | {seconds:.3f} | {goal} | | |"
    yield row("--help", 0.4, *fastest([[*COMMUTANT, "--help"]], ROUNDS))
    with tempfile.TemporaryDirectory() as cache:
        measure(run("rational 3 7"), Path(cache))
        yield row("rational 3 7, cached", 0.4, *fastest([run("rational 3 7")], ROUNDS, Path(cache)))


def _in_process(n: int, m: int) -> float:
    start = time.perf_counter()
    commutant.hierarchy(n, m, cache=False)
    return time.perf_counter() - start


def _samples(name: str) -> list[Measurement]:
    samples = json.loads((ROOT / f"tests/data/{name}.json").read_text())
    words = ([sample["text"], *sample.get("options", ()), "--json"] for sample in samples)
    return fastest([[*COMMUTANT, "centralizer", *rest] for rest in words], ROUNDS)


def operators() -> Iterator[str]:
    texts = [c["text"] for c in json.loads((ROOT / "tests/data/operators.json").read_text())]
    found = fastest([[*COMMUTANT, "centralizer", text, "--json"] for text in texts], ROUNDS)
    example = next(m for m, text in zip(found, texts, strict=True) if "x^5+30" in text)
    hostile = ["D^1000000", "9^9^9^9", "(" * 20000 + "D" + ")" * 20000]
    refused = [measure([*COMMUTANT, "centralizer", text]) for text in hostile]
    literature = _samples("fields")
    trivial = [
        m for m in _samples("decisions") if b'"orders": [],' in m.output and b'"proof"' in m.output
    ]
    spectra = [[*COMMUTANT, "centralizer", text, "--spectrum", "--json"] for text in SPECTRA]
    yield "| centralizer | Seconds | Target | MB |"
    yield "| --- | ---: | ---: | ---: |"
    for name, target, group in (
        ("the paper's order-4 example", 1, [example]),
        (f"the slowest of the {len(texts)} in tests/data/operators.json", 3, found),
        (f"the slowest of the {len(literature)} in tests/data/fields.json", 3, literature),
        (
            f"the slowest of the {len(trivial)} proofs of triviality in tests/data/decisions.json",
            0.5,
            trivial,
        ),
        (f"the slowest of {len(spectra)} with `--spectrum`", 3, fastest(spectra, ROUNDS)),
        (
            "Dixmier's pair and its resultant, in Python",
            3,
            fastest([[sys.executable, "-c", RESULTANT]], ROUNDS),
        ),
        ("the slowest refusal of D^1000000, 9^9^9^9 and 20,000 brackets", 1, refused),
    ):
        seconds, memory = max(m.seconds for m in group), max(m.megabytes for m in group)
        met = seconds <= target and all(m.status == 2 * (group is refused) for m in group)
        yield f"| {name} | {seconds:.2f} | {target}{verdict(met)} | {memory:.0f} |"


def ratios() -> Iterator[str]:
    def line(
        name: str, slow: float, fast: float, least: float | None = None, most: float = 0
    ) -> str:
        goal = "" if least is None else f"at least {least}{verdict(slow / fast >= least)}"
        goal += f"at most {most}{verdict(slow / fast <= most)}" if most else ""
        return f"| {name} | {slow:.2f} | {fast:.2f} | {slow / fast:.2f} | {goal} |"

    yield "| First against second | First | Second | Ratio | Target |"
    yield "| --- | ---: | ---: | ---: | ---: |"
    paper, auto = fastest([run("rational 5 6 --method paper"), run("rational 5 6")], ROUNDS)
    yield line("rational 5 6: `--method paper`, auto (s)", paper.seconds, auto.seconds, 10)
    with tempfile.NamedTemporaryFile("w") as file:
        print(_pole_equations(7, 8), file=file, flush=True)
        bare = [find_program("msolve"), "-f", file.name, "-P", "2", "--random-seed", "1"]
        alone, ours = fastest([bare, run("rational 7 8 --solver msolve")], 1)
    yield line("rational 7 8: msolve over ℚ, our whole run (s)", alone.seconds, ours.seconds, 3)
    for case, least, rounds in (
        (MANY_COMPONENTS, 1.6, 3),
        ("rational 9 10", None, 2),
        ("rational 3 7", 0.95, 9),
    ):
        one, two = fastest([run(f"{case} --jobs {jobs}") for jobs in (1, 2)], rounds)
        yield line(f"{case}: one worker, two (s)", one.seconds, two.seconds, least)
    plain, as_json = fastest([run("rational 9 10")[:-2], run("rational 9 10")], ROUNDS)
    name = "rational 9 10: with its files, `--json` (s of CPU)"
    yield line(name, plain.cpu, as_json.cpu, most=1.3)
    small, large = fastest([run("rational 7 8"), run("rational 9 10")], 2)
    for unit, key in (("s", "seconds"), ("MB", "megabytes")):
        costs = [getattr(m, key) / len(m.output) * 1e6 for m in (small, large)]
        yield line(f"rational 7 8, rational 9 10 ({unit} for each MB of output)", *costs, 1)


def _pole_equations(n: int, level: int) -> str:
    text = member("rational", n).ansatz
    matrix = stages.specialize_substituted(text, level, stages.hierarchy_of_ansatz(text, level))
    generators = stages.ideal_at_pole(text, matrix).generators
    return msolve.script([Polynomial(g, numbered_ring(n - 1)) for g in generators])


def verify() -> Iterator[str]:
    yield "| Case | `run` | `run --json` | `verify` |"
    yield "| --- | ---: | ---: | ---: |"
    for case in PAPER:
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(measure(run(case)).output)
            commands = [run(case)[:-2], run(case), [*COMMUTANT, "verify", file.name]]
            plain, as_json, check = (m.seconds for m in fastest(commands, 2 * ROUNDS))
        yield f"| {case} | {plain:.2f} | {as_json:.2f} | {check:.2f}{verdict(check <= plain)} |"


def main(names: list[str]) -> int:
    tables, missed = {t.__name__: t for t in (cases, operators, ratios, verify)}, False
    for name in names or tables:
        for line in tables[name]():
            print(line, flush=True)
            missed |= "**missed**" in line
        print()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
