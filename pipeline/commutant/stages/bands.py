"""The band edges of an operator of order 2: the branch points of G1² = P(L)."""

import itertools
import re
from typing import cast

from flint import acb, ctx

from commutant.coefficients.field import DifferentialField
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.definitions import Definitions
from commutant.formulas.numerical import ball_of
from commutant.formulas.parser import names_pi, parse_once
from commutant.formulas.text import polynomial_text, read_polynomial
from commutant.polynomials import rings
from commutant.records.base import Texts
from commutant.records.centralizers import Centralizer
from commutant.stages.versions import stored_as

_ROOT = re.compile(r"CRootOf\((.*), (\d+)\)")
_BITS = (128, 1024, 8192)
"""The precisions that are tried, until the edges are told apart."""


@stored_as("with_band_edges", version=1)
def with_band_edges(record: Centralizer) -> Centralizer:
    if (curve := record.spectral_curve) is None or not (edges := band_edges(record)):
        return record
    return record.replace(spectral_curve=curve.replace(band_edges=edges))


def band_edges(record: Centralizer) -> Texts | None:
    """The roots of odd multiplicity, rising, if P has only numbers and these are proved real."""
    curve = record.spectral_curve
    if len(record.operator) != 3 or curve is None or curve.factored is None:
        return None
    tree, known = (
        parse_once(curve.factored),
        {"L", "I", "sqrt", *["pi"] * names_pi(record.operator)},
    )
    if not known.issuperset(node.value for node in tree.walk() if node.kind in ("name", "call")):
        return None
    field = DifferentialField([tree], Definitions(), eigenvalues=["L"])
    edges = list[str]()
    for prime, multiplicity in univariate.factor(field.element(tree), "L"):
        if multiplicity % 2:
            if (roots := _roots(prime, field)) is None:
                return None
            edges += roots
    return _rising(edges)


def _roots(prime: Element, field: DifferentialField) -> list[str] | None:
    """Radicals up to degree 2. Beyond it they would not look real, so roots are numbered."""
    *lower, _ = univariate.coefficients(prime, "L")
    if len(lower) == 1:
        return [field.print(-lower[0])]
    if len(lower) == 2:
        middle = -lower[1] / 2
        square = field.print(middle**2 - lower[0])
        trees = [parse_once(f"{field.print(middle)} {sign} sqrt({square})") for sign in "-+"]
        larger = DifferentialField(trees, Definitions())
        return [larger.print(larger.element(tree)) for tree in trees]
    if prime.names() != {"L"}:
        return None
    text = polynomial_text(rings.primitive(prime.numerator))
    return [f"CRootOf({text}, {k})" for k in range(len(lower))]


def _rising(edges: list[str]) -> Texts | None:
    """Arb gives a real number an imaginary part that is exactly zero."""
    for bits in _BITS:
        with ctx.workprec(bits):
            balls = {edge: edge_value(edge) for edge in edges}
        if not all(ball.imag.is_zero() for ball in balls.values()):
            return None
        edges = sorted(edges, key=lambda edge: balls[edge].real.mid())
        if all(balls[a].real < balls[b].real for a, b in itertools.pairwise(edges)):
            return tuple(edges)
    return None


def numbered_root(edge: str) -> tuple[str, int] | None:
    """The polynomial in L and the place among its roots, from 0, of an edge with no radicals."""
    match = _ROOT.fullmatch(edge)
    return (match[1], int(match[2])) if match else None


def edge_value(edge: str) -> acb:
    if (root := numbered_root(edge)) is None:
        return ball_of(edge, {})
    polynomial = rings.univariate(read_polynomial(root[0], rings.polynomial_ring(["L"])), 0)
    roots = [z for z, _ in cast(list[tuple[acb, int]], polynomial.complex_roots())]
    return sorted(roots, key=lambda z: z.real.mid())[root[1]]
