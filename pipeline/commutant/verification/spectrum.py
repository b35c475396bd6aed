"""The claims of `--spectrum`."""

from collections.abc import Iterable, Iterator
from functools import partial

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.coefficients.field import DifferentialField
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse_once, wrap
from commutant.formulas.tree import Node
from commutant.operators.ring import Operator
from commutant.records import centralizers as records
from commutant.spectral.curve import SpectralCurve
from commutant.spectral.eigenfunction import applied
from commutant.spectral.normalization import Normalization
from commutant.stages.bands import band_edges, numbered_root
from commutant.stages.spectrum import with_geometry
from commutant.verification.formulas import Formulas, are_matched, are_proportional, require


def check_spectrum(record: records.Centralizer, basis: FilteredBasis, formulas: Formulas) -> None:
    stated = record.spectral_curve
    if stated is None or stated == (
        bare := records.SpectralCurve(stated.ideal, stated.plane, stated.arithmetic_genus)
    ):
        return
    curve = SpectralCurve(basis)
    right = with_geometry(bare, curve, Normalization(curve), formulas.field)
    genus = right.geometric_genus
    require(stated.geometric_genus == genus, f"the geometric genus is {genus}")
    values = _Values(formulas, [stated, right])
    points = stated.singular_points
    are_right = points is not None and are_matched(
        points, right.singular_points or (), values.are_same_points
    )
    require(are_right, "the `singular_points` are wrong")
    is_factored = values.are_equal(stated.factored, right.factored) and all(
        map(values.is_irreducible, _factors(parse_once(stated.factored or "1")))
    )
    require(is_factored, "the curve is not `factored` rightly")
    _check_edges(record, stated, formulas)
    functions = [text for text in (stated.eigenfunction, stated.logarithmic_derivative) if text]
    is_rational = genus == 0 and record.rank == 1
    given = (bool(stated.parametrization), bool(stated.parameter), len(functions))
    require(
        given == (is_rational,) * 3, "a rational curve of rank 1, and no other, is parametrized"
    )
    if is_rational:
        _check_eigenfunction(record, stated, formulas, functions[0])


def _check_edges(
    record: records.Centralizer, stated: records.SpectralCurve, formulas: Formulas
) -> None:
    edges, functions = stated.band_edges or (), stated.edge_eigenfunctions
    if stated.band_edges is None and functions is None and stated.edges_are_real is None:
        return
    require(
        len(record.operator) == 3 and stated.factored, "there are no `band_edges` at this order"
    )
    true, are_real = band_edges(record, formulas.source)
    require(
        stated.edges_are_real is (False if are_real is False else None), "`edges_are_real` is wrong"
    )
    texts = [edge.text for edge in true if are_real is not False]
    is_same = partial(_is_same_edge, definitions=formulas.source.definitions)
    are_equal = len(edges) == len(texts) and (
        all(map(is_same, edges, texts)) if are_real else are_matched(edges, texts, is_same)
    )
    require(are_equal, "the `band_edges` are wrong")
    require(functions is None or len(functions) == len(edges), "an edge lacks its eigenfunction")
    for edge, function in zip(edges, functions or (), strict=False):
        require(_solves(record, formulas, edge, function), "the `edge_eigenfunctions` are wrong")


def _polynomial(edge: str) -> tuple[Node, int | None]:
    """What vanishes at the edge, and which root it is, if they are numbered."""
    if root := numbered_root(edge):
        return parse_once(root[0]), root[1]
    if (tree := parse_once(edge)).is_call("Eq"):
        return tree.like("sum", "", tree.children[0], wrap("negative", tree.children[1])), None
    return parse_once(f"L - ({edge})"), None


def _is_same_edge(first: str, second: str, definitions: Definitions) -> bool:
    (ours, i), (theirs, j) = map(_polynomial, (first, second))
    field = DifferentialField([ours, theirs], definitions, eigenvalues=["L"])
    return i == j and are_proportional(field.element(ours), field.element(theirs), ["L"])


def _solves(record: records.Centralizer, formulas: Formulas, edge: str, function: str) -> bool:
    """Write it as A·√B. Then L − λ at it is a multiple of the edge's polynomial in λ."""
    tree = parse_once(function.replace(edge, "L") if numbered_root(edge) else function)
    factors = tree.children if tree.kind == "product" else (tree,)
    roots = [f for f in factors if f.is_call("sqrt") and f.has("x")]
    outside = tree.like("product", "", parse_once("1"), *(f for f in factors if f not in roots))
    inside = tree.like("product", "", parse_once("1"), *(root.children[0] for root in roots))
    trees = [outside, inside, _polynomial(edge)[0], *map(parse_once, record.operator)]
    source = formulas.source
    field = DifferentialField(
        trees, source.definitions, eigenvalues=["L"], finer=source.root().finer
    )
    A, B, prime = map(field.element, trees[:3])

    def vanishes(element: Element) -> bool:
        if not univariate.is_algebraic(prime):
            return not element.numerator % prime.numerator
        return not univariate.divide(field(element.numerator), prime, "L")[1]

    if vanishes(A) or vanishes(B) or max(Operator(A).order, Operator(B).order) > 0:
        return False
    rest = (
        applied(field.operator(trees[3:]), A, B.derivative() / (B * 2)) - field.generator("L") * A
    )
    return vanishes(rest)


class _Values:
    """The formulas of some curves, in one field."""

    def __init__(self, formulas: Formulas, curves: Iterable[records.SpectralCurve]) -> None:
        texts: list[str | None] = []
        for curve in curves:
            points = curve.singular_points or ()
            texts += [curve.factored, *(t for p in points for t in (p.L, *p.equations))]
        source, self._names = formulas.source, formulas.eigenvalues
        self._field = source.field(filter(None, texts), self._names, root=source.root())

    def _value(self, text: str) -> Element:
        return self._field.element(parse_once(text))

    def are_equal(self, first: str | None, second: str | None) -> bool:
        if first is None or second is None:
            return first is second
        return self._value(first) == self._value(second)

    def are_same_points(self, first: records.SingularPoint, second: records.SingularPoint) -> bool:
        """An equation can have any constant factor."""
        if (first.count, first.delta) != (second.count, second.delta):
            return False
        ours, theirs = (list(map(self._value, each.equations)) for each in (first, second))
        is_same = partial(are_proportional, names=self._names)
        return self.are_equal(first.L, second.L) and are_matched(ours, theirs, is_same)

    def is_irreducible(self, factor: Node) -> bool:
        """As a polynomial in L. A constant passes too."""
        value = self._field.with_functions(["L"]).convert(self._field.element(factor))
        is_polynomial = "L" not in value.field(value.denominator).names()
        return is_polynomial and (value.is_constant() or univariate.is_irreducible(value, "L"))


def _factors(tree: Node) -> Iterator[Node]:
    """What a formula is a product of powers of, as it is written."""
    if tree.kind in ("product", "negative"):
        for child in tree.children:
            yield from _factors(child)
    elif tree.kind == "power" and tree.children[1].kind == "number":
        yield from _factors(tree.children[0])
    else:
        yield tree


def _check_eigenfunction(
    record: records.Centralizer, stated: records.SpectralCurve, formulas: Formulas, function: str
) -> None:
    """Each operator has its polynomial as the eigenvalue. So those satisfy the curve too."""
    z, texts = stated.parameter or "", stated.parametrization or {}
    require(z.isidentifier() and z not in formulas.field.names, "the `parameter` is not a new name")
    require(texts.keys() == set(formulas.eigenvalues), "the `parametrization` lacks an operator")
    operators = [record.operator, *(element.coefficients for element in record.basis)]
    others = [function, *texts.values(), *(text for operator in operators for text in operator)]
    field = formulas.source.field(others, [z], root=formulas.source.root())
    value = field.element(parse_once(function))
    require(z in field.constants, "the `parameter` is not a constant")
    amplitude, rate = (value, field.zero) if stated.eigenfunction else (field.one, value)
    require(amplitude and Operator(value).order <= 0, "the eigenfunction is no function")
    for name, coefficients in zip(formulas.eigenvalues, operators, strict=True):
        eigenvalue = field.element(parse_once(texts[name]))
        operator = field.operator([parse_once(text) for text in coefficients])
        is_polynomial = eigenvalue.is_constant() and z not in field(eigenvalue.denominator).names()
        has_degree = is_polynomial and univariate.degree(eigenvalue, z) == operator.order
        holds = has_degree and applied(operator, amplitude, rate) == eigenvalue * amplitude
        require(holds, f"the eigenfunction does not have that eigenvalue of {name}")
