"""The centralizer stage: one operator in, its record out."""

import math
from collections.abc import Sequence

from flint import fmpq

from commutant import limits
from commutant.centralizers.closed_form import EulerOperator
from commutant.centralizers.filtered_basis import FilteredBasis, filtered_basis, search_bound
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText, Root
from commutant.coefficients.points import read_at_point
from commutant.errors import CheckError
from commutant.formulas.text import euler_text, power_text
from commutant.local.exponents import euler_basis
from commutant.local.ranks import LocalAnalysis
from commutant.local.semigroups import factorizations, genus
from commutant.operators.normal_form import normal_form, root_up_to_constant
from commutant.operators.ring import Operator
from commutant.records import centralizers as records
from commutant.records.base import Texts
from commutant.records.centralizers import BasisElement, Centralizer
from commutant.spectral.curve import SpectralCurve, eigenvalue_names
from commutant.spectral.normalization import Normalization
from commutant.spectral.relations import relations
from commutant.spectral.right_factor import right_factor
from commutant.stages.bands import with_band_edges
from commutant.stages.decisions import by_eigenring, by_places
from commutant.stages.spectrum import with_eigenfunction, with_geometry
from commutant.stages.versions import stored_as


@stored_as("of_operator", version=2)
def of_operator(
    text: OperatorText, max_order: int | None, factor: bool, analysis: LocalAnalysis | None = None
) -> Centralizer:
    record, basis = _searched(text, max_order, analysis)
    if factor and basis.elements:
        return record.replace(right_factor=_right_factor(basis, text))
    return record


@stored_as("with_spectrum", version=2)
def with_spectrum(
    text: OperatorText,
    max_order: int | None,
    factor: bool,
    variable: str,
    analysis: LocalAnalysis | None = None,
) -> Centralizer:
    """Where there is no eigenfunction in closed form, the right factor stands in for it."""
    record, basis = _searched(text, max_order, analysis)
    if record.spectral_curve is None:
        return record
    curve = _spectrum(record, basis, text, variable)
    found = _right_factor(basis, text) if factor or not curve.parametrization else None
    return record.replace(spectral_curve=curve, right_factor=found)


@stored_as("decided", version=1)
def decided(
    found: Centralizer, text: OperatorText, goes_on: bool, factor: bool, variable: str | None
) -> Centralizer:
    """What one of those two stages has left open."""

    def search(analysis: LocalAnalysis) -> Centralizer:
        if variable is None:
            return of_operator(text, limits.LEVEL, factor, analysis)
        return with_spectrum(text, limits.LEVEL, factor, variable, analysis)

    return by_eigenring(found, text, search if goes_on else None)


def _spectrum(
    record: Centralizer, basis: FilteredBasis, text: OperatorText, variable: str
) -> records.SpectralCurve:
    assert record.spectral_curve is not None, "the basis is not empty"
    smooth = Normalization(ring := SpectralCurve(basis))
    curve = with_geometry(record.spectral_curve, ring, smooth, text.read()[1])
    if record.rank == 1 and curve.geometric_genus == 0:
        return with_eigenfunction(curve, basis, smooth, text, variable)
    return curve


def _searched(
    text: OperatorText, max_order: int | None, analysis: LocalAnalysis | None
) -> tuple[Centralizer, FilteredBasis]:
    operator, field = text.read()
    euler = EulerOperator.of(form := normal_form(operator))
    analysis = analysis or LocalAnalysis.of(form)
    closed = euler and euler.integral_basis(max_order or limits.LEVEL)
    basis = closed or filtered_basis(form, max_order, analysis, closed_form=euler)
    return by_places(_general_record(basis, text, field, curve=True), analysis, field), basis


@stored_as("of_component", version=2)
def of_component(text: OperatorText, level: int, curve: bool) -> Centralizer:
    return _of_level(text, level, curve)[0]


@stored_as("of_component_with_spectrum", version=2)
def of_component_with_spectrum(text: OperatorText, level: int, variable: str) -> Centralizer:
    return _with_all_spectrum(*_of_level(text, level, curve=True), text, variable)


@stored_as("decided_component", version=2)
def decided_component(
    text: OperatorText, curve: bool, variable: str | None, found: Centralizer
) -> Centralizer:
    """What one of those two stages has left open. With a `variable` it has the spectrum."""

    def search(analysis: LocalAnalysis) -> Centralizer:
        record, basis = _searched(text, limits.LEVEL, analysis)
        if variable:
            return _with_all_spectrum(record, basis, text, variable)
        return record if curve else record.replace(spectral_curve=None)

    return by_eigenring(found, text, search)


def _with_all_spectrum(
    record: Centralizer, basis: FilteredBasis, text: OperatorText, variable: str
) -> Centralizer:
    curve = _spectrum(record, basis, text, variable)
    factor = None if curve.parametrization else _right_factor(basis, text)
    return with_band_edges(record.replace(spectral_curve=curve, right_factor=factor), text)


@stored_as("orders_of_component", version=1)
def orders_of_component(text: OperatorText, level: int) -> tuple[int, ...]:
    """For coprime n and M. No element is multiplied out, but each passes its exact check."""
    euler = EulerOperator.of(form := normal_form(_at_point(text)[0]))
    basis = euler and euler.integral_basis(level)
    orders = (basis or filtered_basis(form, level, level=level, closed_form=euler)).orders
    if orders[:1] != [level]:
        raise CheckError(f"a component of level {level} has the orders {orders}")
    return tuple(orders)


@stored_as("operator_of_component", version=1)
def operator_of_component(text: OperatorText) -> Texts:
    operator, field = _at_point(text)
    return tuple(field.texts(operator))


def _at_point(text: OperatorText) -> tuple[Operator, DifferentialField]:
    is_plain = text.root() == Root() and not text.undefined
    return (is_plain and read_at_point(text.coefficients, text.definitions)) or text.read()


def _of_level(text: OperatorText, level: int, curve: bool) -> tuple[Centralizer, FilteredBasis]:
    operator, field = _at_point(text)
    euler = EulerOperator.of(form := normal_form(operator))
    if euler and (basis := euler.integral_basis(level)):
        return _at_level(_general_record(basis, text, field, curve), level), basis
    # A coprime level shows that the rank is 1, and leaves nothing for the places to prove.
    analysis = LocalAnalysis.of(form) if math.gcd(text.order, level) > 1 else LocalAnalysis(form)
    basis = filtered_basis(form, level, analysis, level=level, closed_form=euler)
    record = by_places(_general_record(basis, text, field, curve), analysis, field)
    return _at_level(record, level), basis


@stored_as("of_integer_point", version=2)
def of_integer_point(coordinates: Sequence[str], level: int) -> Centralizer:
    """The closed form at a point (a₂, …, aₙ) of the rational family, for gcd(n, M) = 1."""
    lower = [*map(fmpq, reversed(coordinates)), fmpq(0)]
    if (basis := euler_basis(lower, level)) is None:
        raise CheckError(f"the exponents at ({', '.join(coordinates)}) admit no commuting operator")
    orders = [len(coefficients) - 1 for coefficients in basis]
    elements = [_element(euler_text(coefficients), {}) for coefficients in basis]
    products = [
        f"G{index + 1} - "
        + "*".join(power_text(f"G{i + 1}", factors.count(i)) for i in sorted(set(factors)))
        for index, factors in factorizations(orders).items()
    ]
    operator = euler_text([*(b.p for b in lower), fmpq(1).p])
    searched_to = search_bound(len(lower), orders, level)
    return _at_level(_record(operator, elements, products, searched_to), level)


def _at_level(record: Centralizer, level: int) -> Centralizer:
    if record.level != level:
        raise CheckError(f"a component of level {level} has the orders {list(record.orders)}")
    return record


def _element(coefficients: Sequence[str], flag: dict[str, str]) -> BasisElement:
    return BasisElement(len(coefficients) - 1, flag, tuple(coefficients))


def _record(
    operator: Sequence[str], basis: Sequence[BasisElement], found: Sequence[str], searched: int
) -> Centralizer:
    orders = tuple(element.order for element in basis)
    rank = math.gcd(len(operator) - 1, *orders)
    return Centralizer(
        operator=tuple(operator),
        level=min(orders, default=None),
        orders=orders,
        rank=rank,
        complete=rank == 1,
        searched_to=searched,
        basis=tuple(basis),
        relations=tuple(found),
    )


def _general_record(
    basis: FilteredBasis, text: OperatorText, field: DifferentialField, curve: bool
) -> Centralizer:
    elements = [
        _element(field.texts(g.operator), {str(j): field.print(c) for j, c in g.flag.items()})
        for g in basis.elements
    ]
    ring, difference = SpectralCurve(basis), field.print.difference
    generated = relations(ring)
    found = [difference(*sides) for sides in generated.found]
    record = _record(field.texts(basis.operator), elements, found, basis.searched_to)
    record = record.replace(undecided=tuple(map(field.print, generated.undecided)) or None)
    if elements and (degree := text.root().degree) > 1:
        root = root_up_to_constant(basis.operator.leading_coefficient, text.order)
        inside = tuple(f"G{i}" for i, m in enumerate(basis.orders, 1) if m % degree == 0)
        record = record.replace(adjoined=records.Adjoined(field.print(root), degree, inside))
    if not (curve and elements):
        return record
    ideal = tuple(difference(*sides) for sides in ring.ideal())
    plane, gaps = difference(*ring.plane()), genus(basis.operator.order, basis.orders)
    return record.replace(spectral_curve=records.SpectralCurve(ideal, plane, gaps))


def _right_factor(basis: FilteredBasis, text: OperatorText) -> Texts:
    eigenvalues = eigenvalue_names(len(basis.elements))
    field = text.field((), eigenvalues, root=text.root())
    return tuple(field.texts(Operator.from_coefficients(right_factor(basis, field))))
