"""What the check at a random point adds to `centralizer`, for the samples of tests/data.

uv run python benchmarks/guard.py
"""

import json
import sys

from measure import ROOT, measure

TARGET = 0.10
# One process, which prints the CPU seconds inside the check.
TIMED = """
import sys, time
from commutant.coefficients import guard
spent, check = [0.0], guard.require_value
def timed(*arguments):
    start = time.process_time()
    check(*arguments)
    spent[0] += time.process_time() - start
guard.require_value = timed
from commutant.cli.main import main
main(sys.argv[1:])
print(spent[0])
"""

rows = []
for name in ("operators", "fields", "decisions"):
    for sample in json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text()):
        words = ["centralizer", sample["text"], *sample.get("options", ()), "--json"]
        done = measure([sys.executable, "-c", TIMED, *words])
        rows.append((done.cpu, float(done.output.splitlines()[-1]), sample["text"]))

print("| Sample | CPU seconds | In the check | Share |\n| --- | ---: | ---: | ---: |")
for what, (whole, check, _) in (
    (f"the slowest of {len(rows)}", max(rows)),
    ("that with the largest share", max(rows, key=lambda row: row[1] / row[0])),
):
    share = check / (whole - check)
    print(f"| {what} | {whole:.2f} | {check:.3f} | {share:.1%}{' (missed)' * (share > TARGET)} |")
