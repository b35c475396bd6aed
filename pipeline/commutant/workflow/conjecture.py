"""The paper's conjecture: X_M \\ X_{M−1} is finite just when n and M are coprime."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from commutant import formats
from commutant.coefficients.setting import Setting
from commutant.reports.data import json_text, points_csv
from commutant.reports.families import census
from commutant.workflow.cases import Case
from commutant.workflow.storage import write_atomically

Value = dict[str, Any]


def judge(result: Mapping[str, Any]) -> Value:
    """The verdict on one case. Components on a singular curve belong to another family."""
    components = [c for c in result["components"] or [] if not c["degenerate"]]
    dimension = max((c["dimension"] for c in components), default=None)
    is_coprime = math.gcd(result["n"], result["level"]) == 1
    if is_coprime and dimension:
        verdict = "fails"
    elif not result["complete"]:
        verdict, dimension = "unfinished", None
    elif dimension is None:
        verdict = "empty"
    else:
        verdict = "holds" if is_coprime or dimension else "fails"
    is_finite = verdict != "unfinished" and not dimension
    largest = [component for component in components if component["dimension"] == dimension]
    found = "at least " * (not result["complete"]) + (census(components) or "nothing")
    return {
        "family": result["family"],
        "n": result["n"],
        "level": result["level"],
        "dimension": dimension,
        "points": sum(c["degree"] for c in components) if is_finite else None,
        "verdict": verdict,
        "complete": result["complete"],
        "found": "" if verdict == "unfinished" else found,
        "names": result["parameters"] + result["constants"],
        "point_set": [_point(component) for component in components] if is_finite else None,
        "witness": _witness(largest, result) if verdict == "fails" else None,
        **({"error": result["error"]} if "error" in result else {}),
    }


def _point(component: Value) -> Value:
    keys = ("point", "field", "degree", "conditions")
    return {key: component[key] for key in keys} | {"orders": component["centralizer"]["orders"]}


def _witness(components: list[Value], result: Mapping[str, Any]) -> Value:
    """The simplest of these operators, on a general curve if there is one."""
    component = min(
        components, key=lambda c: (len(c["conditions"]), len(str(c["centralizer"]["operator"])))
    )
    return {
        "operator": component["centralizer"]["operator"],
        "free": [name for name in result["parameters"] if component["point"][name] == name],
        **Setting.of(result).curve(),
        **_point(component),
    }


def save_points(case: Case, verdict: Value, out: Path) -> None:
    if verdict["points"]:
        write_atomically(
            out / f"{case.stem}_points.json", json_text({"schema": formats.RESULT, **verdict})
        )
        write_atomically(out / f"{case.stem}_points.csv", points_csv(verdict))


def save_sweep(cases: list[Case], sweep: Value, out: Path) -> None:
    """The files are named after the grid, so that one sweep does not replace another."""
    from commutant.reports.html import sweep_page  # Slow to import, and --json needs none of it.

    names = dict.fromkeys(case.stem.rsplit("_", 2)[0] for case in cases)
    spans = [{case.n for case in cases}, {case.level for case in cases}]
    stem = "_".join(["-".join(names)[:120], *(f"{min(s)}-{max(s)}" for s in spans), "conjecture"])
    write_atomically(out / f"{stem}.json", json_text(sweep))
    write_atomically(out / f"{stem}.html", sweep_page(sweep))
