"""The time of the Lax flows that have a target, in process and with no cache.

uv run python benchmarks/flows.py
"""

import time

import sympy  # noqa: F401  Its import is no part of a flow.

import commutant

TARGET = 1
FLOWS = {
    "KdV, order 21": ("D^2 + u", 21),
    "Generic (5, 12)": ("D^5 + u2*D^3 + u3*D^2 + u4*D + u5", 12),
}

print("| Flow | `lax`, s | Then `equations` in SymPy, s |\n| --- | ---: | ---: |")
for name, (operator, order) in FLOWS.items():
    start = time.process_time()
    found = commutant.lax(operator, order=order, cache=False)
    middle = time.process_time()
    assert found.equations
    missed = " (missed)" * (middle - start > TARGET)
    print(f"| {name} | {middle - start:.2f}{missed} | {time.process_time() - middle:.2f} |")
