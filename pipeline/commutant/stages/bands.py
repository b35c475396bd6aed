"""The band edges of an operator of order 2: the branch points of G1² = P(L)."""

import contextlib
import itertools
import re
from typing import NamedTuple, cast

from flint import acb, ctx

from commutant.coefficients.algebraic import with_root
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import field_of
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError, TooLarge
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.forms.dressed import by_powers
from commutant.forms.roots import root_text
from commutant.formulas.names import replaced
from commutant.formulas.numerical import ball_of
from commutant.formulas.parser import names_pi, parse_once
from commutant.formulas.text import polynomial_text, read_polynomial
from commutant.operators.division import right_divide
from commutant.operators.ring import Operator
from commutant.polynomials import rings
from commutant.polynomials.rings import horner
from commutant.records.base import Texts
from commutant.records.centralizers import Centralizer
from commutant.spectral.plane import root_part
from commutant.stages.versions import stored_as

_ROOT = re.compile(r"CRootOf\((.*), (\d+)\)")
_BITS = (128, 1024, 8192)
"""The precisions that are tried, until the edges are told apart."""


class Edge(NamedTuple):
    """The `text` of a root of `prime`, or the equation of all its roots."""

    text: str
    prime: Element


@stored_as("with_band_edges", version=2)
def with_band_edges(record: Centralizer, text: OperatorText) -> Centralizer:
    if len(record.operator) != 3 or not (curve := record.spectral_curve) or not curve.factored:
        return record
    edges, are_real = band_edges(record, text)
    if are_real is False:
        return record.replace(spectral_curve=curve.replace(edges_are_real=False))
    curve = curve.replace(
        band_edges=tuple(edge.text for edge in edges),
        edge_eigenfunctions=_eigenfunctions(record, text, edges),
    )
    return record.replace(spectral_curve=curve)


def band_edges(record: Centralizer, text: OperatorText) -> tuple[list[Edge], bool | None]:
    """The roots of odd multiplicity, and whether they are real, if it is known. Then they rise."""
    assert record.spectral_curve and record.spectral_curve.factored, "the curve is G1² = R(L)"
    formulas = [record.spectral_curve.factored, *record.basis[0].coefficients]
    field = text.field(formulas, ["L"], root=text.root())
    factors = univariate.factor(field.element(parse_once(formulas[0])), "L")
    primes = [prime for prime, multiplicity in factors if multiplicity % 2]
    edges = [Edge(root, prime) for prime in primes for root in _roots(prime, field)]
    numbers = {"L", "I", "sqrt", "CRootOf", *["pi"] * names_pi(record.operator)}
    if not numbers.issuperset(re.findall(r"[A-Za-z]\w*", " ".join(e.text for e in edges))):
        return edges, None
    return _rising(edges)


def _roots(prime: Element, field: DifferentialField) -> list[str]:
    """Radicals up to degree 2. Beyond it they would not look real, so roots are numbered."""
    *lower, _ = univariate.coefficients(prime, "L")
    if len(lower) == 1:
        return [field.print(-lower[0])]
    if len(lower) == 2:
        middle = -lower[1] / 2
        outside = root_part(square := middle**2 - lower[0], 2)
        root = f"({field.print(outside)})*sqrt({field.print(square / outside**2)})"
        trees = [parse_once(f"{field.print(middle)} {sign} {root}") for sign in "-+"]
        with contextlib.suppress(InputError):  # Some roots are refused as text.
            larger = DifferentialField(trees, field.definitions)
            return [larger.print(larger.element(tree)) for tree in trees]
    if prime.names() != {"L"}:
        return [f"Eq({by_powers(field(rings.primitive(prime.numerator)), 'L')}, 0)"]
    text = polynomial_text(rings.primitive(prime.numerator))
    return [f"CRootOf({text}, {k})" for k in range(len(lower))]


def _rising(edges: list[Edge]) -> tuple[list[Edge], bool | None]:
    """Arb gives a real number an imaginary part that is exactly zero."""
    for bits in _BITS:
        with ctx.workprec(bits):
            balls = {edge.text: edge_value(edge.text) for edge in edges}
        if not all(ball.imag.is_zero() for ball in balls.values()):
            return edges, None if all(0 in ball.imag for ball in balls.values()) else False
        edges = sorted(edges, key=lambda edge: balls[edge.text].real.mid())
        if all(balls[a.text].real < balls[b.text].real for a, b in itertools.pairwise(edges)):
            return edges, True
    return edges, None


def _eigenfunctions(record: Centralizer, text: OperatorText, edges: list[Edge]) -> Texts | None:
    """√F, where G1 ≡ F·D − F′/2 modulo L − λ. That needs an L with no term of order 1."""
    field = field_of(edges[0].prime)
    if record.operator[1] != "0" or field.definitions.extension:
        return None
    L, G = (
        field.operator(list(map(parse_once, texts)))
        for texts in (record.operator, record.basis[0].coefficients)
    )
    square = right_divide(G, L - Operator(field.generator("L")))[1].coefficient(1)
    found: dict[str, str] = {}
    try:
        for edge in edges:
            if is_equation(edge.text) or numbered_root(edge.text):
                if (key := repr(edge.prime)) not in found:
                    found[key] = _at_root(square, edge.prime, text)
                value = "L" if is_equation(edge.text) else edge.text
                found[edge.text] = replaced(found[key], {"L": value})
            else:
                larger = text.field([field.print(square), edge.text], ["L"], root=text.root())
                own, root = (
                    larger.element(parse_once(t)) for t in (field.print(square), edge.text)
                )
                found[edge.text] = root_text(univariate.at(own, "L", root))
    except TooLarge:
        return None
    return tuple(found[edge.text] for edge in edges)


def _at_root(square: Element, prime: Element, text: OperatorText) -> str:
    """The root of `square` where the irreducible `prime` vanishes, in terms of L."""
    printer = field_of(prime).print
    ours, theirs = ([*map(printer, univariate.coefficients(p, "L"))] for p in (square, prime))
    plain = text.field([*ours, *theirs], root=text.root())
    root, embed = with_root([plain.element(parse_once(c)) for c in theirs])
    field = field_of(root)
    value = horner([embed(plain.element(parse_once(c))) for c in ours], root)
    if not field.definitions.tower:
        raise TooLarge("the edge has a square root that text does not take")
    name = field.definitions.tower[-1][0]
    scale = field.print(field.element(parse_once(name)) / root)
    return replaced(root_text(value), {name: "L" if scale == "1" else f"(({scale})*L)"})


def is_equation(edge: str) -> bool:
    return edge.startswith("Eq(")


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


def is_number(edge: str) -> bool:
    """Whether it is a real one."""
    return (
        not is_equation(edge) and (value := edge_value(edge)).is_finite() and value.imag.is_zero()
    )
