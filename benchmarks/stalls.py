"""The hardest cases that have a target. Those of 10 s or less get the best of three rounds.

uv run python benchmarks/stalls.py [WORD …]     # the rows whose names have one of these words
"""

import json
import sys
import tempfile
from pathlib import Path

from measure import COMMUTANT, ROOT, Measurement, measure

QUARTIC = "(D^2+a4*x^4+a3*x^3+a2*x^2+a1*x+a0)^2+b2*x^2+b1*x"
T7 = "(64*D^7-112*D^5+56*D^3-7*D)"
SOLITONS = (
    "1 + a*exp(x) + b*exp(2*x) + c*exp(3*x) + a*b*exp(3*x)/9 + a*c*exp(4*x)/4 + b*c*exp(5*x)/25"
    " + a*b*c*exp(6*x)/900"
)
WAVES = ["cosh(a*x)", "sinh(b*x)", "cosh(c*x)", "sinh(d*x)"]
THETA4 = "x^10 + 15*a*x^7 + 7*b*x^5 - 35*a*b*x^2 + 175*a^3*x - 7*b^2/3 + c*x^3 + a*c"


def family(ansatz: str, level: int) -> list[str]:
    return ["run", "--ansatz", ansatz, "--level", str(level)]


ROWS = {
    **{
        f"{name} {n} {level}": (["run", name, str(n), str(level)], target)
        for name, n, level, target in (
            ("hyperbolic", 6, 8, 30),
            ("elliptic", 6, 8, 30),
            ("hyperbolic", 6, 9, 300),
            ("elliptic", 6, 9, 300),
            ("hyperbolic", 6, 10, 300),
            ("elliptic", 6, 10, 300),
            ("elliptic", 7, 8, 10),
            ("hyperbolic", 7, 10, 10),
        )
    },
    "atlas": (["run", str(ROOT / "workflows" / "atlas.toml")], 1800),
    "Dixmier's cubic family, level 10": (family("(D^2+a*x^3+b*x^2+c*x+d)^2+e*x", 10), 5),
    "quartic family, level 10": (family(QUARTIC, 10), 20),
    "quartic family with (c1*x+c0)*D, level 6": (family(QUARTIC + "+(c1*x+c0)*D", 6), 20),
    "three poles, level 7": (family("D^2+a/(x-p)^2+b/(x-q)^2+c/x^2", 7), 5),
    "℘ with a second pole, level 5": (family("D^2+a*wp(x)+b/(wp(x)-c)+d/(wp(x)-c)^2", 5), 10),
    "order 4 in ℘, level 6": (
        family("D^4+(a*wp(x)+c2)*D^2+(b*wp'(x)+e*wp(x)+c3)*D+f*wp(x)^2+g*wp'(x)+h*wp(x)", 6),
        20,
    ),
    "order 4 with every lower pole term, level 6": (
        family("D^4+(a/x^2+a1/x+c2)*D^2+(b/x^3+e/x^2+e1/x+c3)*D+f/x^4+g/x^3+h/x^2+h1/x", 6),
        20,
    ),
    "centralizer: Mironov's, genus 6": (
        ["centralizer", "(D^2+a3*x^3+a2*x^2+a1*x+a0)^2+42*a3*x"],
        4,
    ),
    "centralizer: Treibich-Verdier (4, 3, 2, 1)": (
        ["centralizer", "-D^2+20*wp(x)+12*wp(x+omega_1)+6*wp(x+omega_2)+2*wp(x+omega_3)"],
        2,
    ),
    "centralizer: three solitons": (["centralizer", f"D^2+2*diff(log({SOLITONS}), x, 2)"], 2),
    "centralizer: Adler-Moser θ₄": (["centralizer", f"D^2+2*diff(log({THETA4}), x, 2)"], 10),
    "centralizer: Mokhov's, rank 7": (["centralizer", f"({T7}-x^2*D^2-3*x*D+x^2)^2-98*{T7}"], 3),
    "centralizer: two poles of sn": (["centralizer", "D^2-6*m*sn(x|m)^2-2*m*sn(x+c|m)^2"], 3),
    "hyperbolic 5 8 with --spectrum": (["run", "hyperbolic", "5", "8", "--spectrum"], 10),
    "darboux: three solitons": (["darboux", "D^2", *WAVES[:3]], 2),
    "darboux: four solitons": (["darboux", "D^2", *WAVES], 10),
    "from-curve: ⟨3, 7, 8⟩": (["from-curve", "z^3", "z^7", "z^8"], 10),
    "from-curve: ⟨2, 11⟩": (["from-curve", "z^2", "z^11"], 10),
    **{
        f"decided: {sample['text']}": (
            ["centralizer", sample["text"]],
            10 if sample["text"].startswith("(D^3") else 2,
        )
        for sample in json.loads((ROOT / "tests" / "data" / "undecided.json").read_text())
    },
}
VERIFIED = {
    "verify: rational 7 10": (["run", "rational", "7", "10"], 5),
    "verify: order 5 with --factor": (["centralizer", "D^5-20*wp(x)*D^3+a*D", "--factor"], 5),
}


def best(words: list[str], target: int) -> Measurement:
    rounds = [measure([*COMMUTANT, *words]) for _ in range(3 if target <= 10 else 1)]
    return min(rounds, key=lambda m: (m.status == 0, m.seconds))


def main(words: list[str]) -> int:
    print("| Work | Seconds | Target | MB |\n| --- | ---: | ---: | ---: |")
    missed = False
    for name, (command, target) in (ROWS | VERIFIED).items():
        if words and not any(word in name for word in words):
            continue
        limit = ["--json", "--timeout", str(max(60, 2 * target))]
        m = best([*command, *limit], target)
        if name in VERIFIED:
            with tempfile.NamedTemporaryFile() as file:
                Path(file.name).write_bytes(m.output)
                m = best(["verify", file.name], target)
        is_met = m.status == 0 and m.seconds <= target and m.megabytes <= 4000
        missed |= not is_met
        seconds = f"{m.seconds:.1f}" if m.status == 0 else f"unfinished at {m.seconds:.0f}"
        goal = f"{target}{'' if is_met else ' **missed**'}"
        print(f"| {name} | {seconds} | {goal} | {m.megabytes:.0f} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
