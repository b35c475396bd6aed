"""The centralizer stage: one operator in, its record in the result format out."""

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from commutant import formats
from commutant.algebra.curve import SpectralCurve, eigenvalue_names
from commutant.algebra.exponents import euler_basis
from commutant.algebra.filtered_basis import FilteredBasis, filtered_basis, search_bound
from commutant.algebra.operators import Operator
from commutant.algebra.relations import relations
from commutant.algebra.right_factor import right_factor
from commutant.algebra.semigroups import factorizations, genus
from commutant.coefficients.scope import Scope
from commutant.errors import CheckError
from commutant.formulas.parser import parse
from commutant.formulas.text import euler_text, power_text
from commutant.reading.operators import OperatorText

Value = dict[str, Any]


def of_operator(text: OperatorText, max_order: int, factor: bool) -> Value:
    operator, scope = text.read()
    basis = filtered_basis(operator, max_order)
    record = {
        "schema": formats.RESULT,
        **text.setting.field(),
        "constants": scope.constants,
        **text.setting.curve(),
        **_general_record(basis, scope, curve=True),
    }
    if factor and basis.elements:
        record["right_factor"] = _right_factor(basis, text)
    return record


def of_component(text: OperatorText, level: int, curve: bool) -> Value:
    operator, scope = text.read()
    return _at_level(_general_record(filtered_basis(operator, level), scope, curve), level)


def of_integer_point(coordinates: Sequence[str], level: int) -> Value:
    """The closed form at a point (a₂, …, aₙ) of the rational family, for gcd(n, M) = 1."""
    lower = [*map(fmpq, reversed(coordinates)), fmpq(0)]
    if (basis := euler_basis(lower)) is None:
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


def _at_level(record: Value, level: int) -> Value:
    if record["level"] != level:
        raise CheckError(f"a component of level {level} has the orders {record['orders']}")
    return record


def _element(coefficients: list[str], flag: dict[str, str]) -> Value:
    return {"order": len(coefficients) - 1, "flag": flag, "coefficients": coefficients}


def _record(operator: list[str], basis: list[Value], found: list[str], searched: int) -> Value:
    orders = [element["order"] for element in basis]
    rank = math.gcd(len(operator) - 1, *orders)
    return {
        "operator": operator,
        "level": min(orders, default=None),
        "orders": orders,
        "rank": rank,
        "complete": rank == 1,
        "searched_to": searched,
        "basis": basis,
        "relations": found,
    }


def _general_record(basis: FilteredBasis, scope: Scope, curve: bool) -> Value:
    elements = [
        _element(scope.texts(g.operator), {str(j): scope.print(c) for j, c in g.flag.items()})
        for g in basis.elements
    ]
    ring, difference = SpectralCurve(basis), scope.print.difference
    generated = relations(ring)
    found = [difference(*sides) for sides in generated.found]
    record = _record(scope.texts(basis.operator), elements, found, basis.searched_to)
    if generated.undecided:
        record["undecided"] = [scope.print(generator) for generator in generated.undecided]
    if curve and elements:
        record["spectral_curve"] = {
            "ideal": [difference(*sides) for sides in ring.ideal()],
            "plane": difference(*ring.plane()),
            "arithmetic_genus": genus(basis.operator.order, basis.orders),
        }
    return record


def _right_factor(basis: FilteredBasis, text: OperatorText) -> list[str]:
    eigenvalues = eigenvalue_names(len(basis.elements))
    scope = Scope(
        map(parse, text.coefficients), text.setting, eigenvalues=eigenvalues, finer=text.finer()
    )
    return scope.texts(Operator.from_coefficients(right_factor(basis, scope.field)))
