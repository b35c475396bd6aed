"""JSON and CSV."""

import csv
import io
import json
from typing import Any

from commutant.reports.families import Record

_LISTS = ("results", "cases", "components", "basis")


def json_text(record: Record) -> str:
    """One line for each key, and one for each item of the long lists."""
    return _layout(record, "") + "\n"


def _layout(record: Record, indent: str) -> str:
    def item(key: str, value: Any) -> str:
        return _layout(value, indent + "    ") if key == "results" else json.dumps(value)

    lines = []
    for key, value in record.items():
        if key in _LISTS and value:
            items = ",\n".join(f"{indent}    {item(key, entry)}" for entry in value)
            lines.append(f'{indent}  "{key}": [\n{items}\n{indent}  ]')
        else:
            lines.append(f'{indent}  "{key}": {json.dumps(value)}')
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def points_csv(case: Record) -> str:
    """A finite point set. A row of degree d stands for the d conjugates of its generator."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*case["names"], "orders", "degree", "minimal_polynomial"])
    for entry in case["point_set"]:
        minimal = entry["field"]["minimal_polynomial"] if entry["field"] else ""
        orders = " ".join(map(str, entry["orders"]))
        writer.writerow([*entry["point"].values(), orders, entry["degree"], minimal])
    return text.getvalue()
