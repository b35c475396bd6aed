"""Point sets as CSV."""

import csv
import io

from commutant.results.records import Verdict


def points_csv(case: Verdict) -> str:
    """A finite point set. A row of degree d stands for the d conjugates of its generator."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*case.names, "orders", "degree", "minimal_polynomial"])
    for entry in case.point_set or ():
        minimal = entry.field.minimal_polynomial if entry.field else ""
        orders = " ".join(map(str, entry.orders))
        writer.writerow([*entry.point.values(), orders, entry.degree, minimal])
    return text.getvalue()
