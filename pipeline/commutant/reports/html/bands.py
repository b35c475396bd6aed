"""The bands of an operator of order 2, as intervals on a line."""

from typing import NamedTuple

from commutant.formulas.numerical import value
from commutant.records.centralizers import Centralizer
from commutant.records.display import Display

WIDTH, MARGIN = 900, 130


class Bands(NamedTuple):
    """Places across the drawing."""

    edges: list[tuple[float, str]]
    intervals: list[tuple[float, float]]
    width: int = WIDTH


def real_edges(found: Centralizer, display: Display) -> list[float]:
    """The band edges, if all are real numbers."""
    edges = (found.spectral_curve.band_edges if found.spectral_curve else None) or ()
    are_real = all(edge in display.edges for edge in edges)
    return [display.edges[edge].decimal for edge in edges] if are_real else []


def bands(found: Centralizer, display: Display) -> Bands | None:
    """Bands and gaps alternate. The infinite band is where a·D² has its spectrum, −a·k².

    Unless the leading coefficient a is a real number, only the edges are drawn.
    """
    if not (values := real_edges(found, display)):
        return None
    low, span = values[0], values[-1] - values[0]
    shares = [(v - low) / span if span else 0.5 for v in values]
    places = [round(MARGIN + share * (WIDTH - 2 * MARGIN), 1) for share in shares]
    labels = [f"{v:.5g}".replace("-", "−") for v in values]
    leading, ends = value(found.operator[-1]), list[float]()
    if leading and not leading.imag:
        ends = [0, *places] if leading.real > 0 else [*places, WIDTH]
    intervals = list(zip(ends[::2], ends[1::2], strict=True))
    return Bands(list(zip(places, labels, strict=True)), intervals)
