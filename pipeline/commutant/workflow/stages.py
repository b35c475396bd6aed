"""The stages. Each is a pure function from its arguments and its inputs to a JSON value.

Between stages a polynomial is FLINT's text for it in the variables v0, v1, ….
"""

from collections.abc import Sequence
from typing import Any

from commutant import formats
from commutant.algebra.hierarchy import (
    Hierarchy,
    free_orders,
    generic_hierarchy,
    jet_ring,
    specialize,
)
from commutant.algebra.level import LevelMatrix, level_ideal, pole_equations
from commutant.algebra.normal_form import normal_form
from commutant.algebra.operators import Operator
from commutant.algebra.polynomials import (
    from_numbered_text,
    numbered_text,
)
from commutant.algebra.systems import build_system
from commutant.formulas.text import equation_texts, flint_text, read_polynomial
from commutant.reading.ansatz import Ansatz, read_ansatz
from commutant.reading.operators import OperatorText
from commutant.solvers import singular
from commutant.varieties import routes
from commutant.varieties.families import member

Value = dict[str, Any]

GROEBNER_UP_TO = 100
"""The number of minors up to which the report also gives the level ideal's Gröbner basis."""


def hierarchy_generic(n: int, m: int) -> Value:
    wilson, gelfand_dickey = (list(map(flint_text, part)) for part in generic_hierarchy(n, m))
    return {"schema": formats.RESULT, "n": n, "m": m, "P": wilson, "H": gelfand_dickey}


def hierarchy_of_ansatz(text: OperatorText, level: int) -> Value:
    """Substitute first: the commutators [Bⱼ, L] from the root of the ansatz itself."""
    hierarchy = Hierarchy(normal_form(read_ansatz(text).operator))
    symbols = [hierarchy.commutator(j).symbol for j in free_orders(text.order, level)]
    return {
        "commutators": [[numbered_text(s.numerator), numbered_text(s.denominator)] for s in symbols]
    }


def specialize_generic(text: OperatorText, level: int, *hierarchies: Value) -> Value:
    ansatz, commutators = read_ansatz(text), []
    for hierarchy in hierarchies:
        ring = jet_ring(text.order, hierarchy["m"])
        polynomials = [read_polynomial(h, ring) for h in hierarchy["H"]]
        commutators.append(specialize(polynomials, hierarchy["m"], ansatz.operator))
    return _matrix_value(commutators, ansatz, level)


def specialize_substituted(text: OperatorText, level: int, hierarchy: Value) -> Value:
    ansatz = read_ansatz(text)
    field = ansatz.scope.field
    commutators = [
        Operator(
            field.fraction(
                from_numbered_text(numerator, field.ring),
                from_numbered_text(denominator, field.ring),
            )
        )
        for numerator, denominator in hierarchy["commutators"]
    ]
    return _matrix_value(commutators, ansatz, level)


def _matrix_value(commutators: Sequence[Operator], ansatz: Ansatz, level: int) -> Value:
    """S_Θ(n, M), with the sign of [L, Bⱼ] that the paper prints it with."""
    field = ansatz.scope.field
    rows = build_system(commutators, field)
    monomials = (field.monomial(row.monomial) for row in rows)
    return {
        "variables": ansatz.ring.names(),
        "orders": free_orders(ansatz.operator.order, level),
        "rows": [[r.equation, ansatz.scope.print(m)] for r, m in zip(rows, monomials, strict=True)],
        "entries": [
            [numbered_text(-ansatz.in_ring(entry)) for entry in row.entries] for row in rows
        ],
    }


def ideal_of_minors(text: OperatorText, matrix: Value) -> Value:
    minors = level_ideal(_level_matrix(matrix, read_ansatz(text)))
    value = {"kind": "minors", "generators": list(map(numbered_text, minors))}
    if 0 < len(minors) <= GROEBNER_UP_TO:
        value["groebner"] = equation_texts(singular.groebner_basis(minors))
    return value


def ideal_at_pole(text: OperatorText, matrix: Value) -> Value:
    equations = pole_equations(
        _level_matrix(matrix, read_ansatz(text)), [k for k, _ in matrix["rows"]]
    )
    return {"kind": "pole", "generators": list(map(numbered_text, equations))}


def solve(text: OperatorText, method: str, solver: str, matrix: Value, ideal: Value) -> Value:
    ansatz = read_ansatz(text)
    system = _level_matrix(matrix, ansatz)
    equations = [from_numbered_text(generator, ansatz.ring) for generator in ideal["generators"]]
    if solver == "exponents":
        return routes.by_exponents(ansatz, system, equations, member("rational", text.order).pole)
    route = routes.by_minors if method == "paper" else routes.by_descent
    return route(ansatz, system, equations, solver)


def solve_share(family: str, n: int, index: int, count: int, matrix: Value) -> Value:
    built_in = member(family, n)
    ansatz, share = read_ansatz(built_in.ansatz), slice(index, None, count)
    return routes.by_patterns(ansatz, _level_matrix(matrix, ansatz), built_in.pole, share)


def join_shares(text: OperatorText, _ideal: Value, *shares: Value) -> Value:
    """The closed form stands in for the ideal, which the reports still describe."""
    return routes.union(read_ansatz(text), shares)


def report(head: Value, variety: Value, *centralizers: Value) -> Value:
    """The result: components on any curve first, then by falling dimension and rising orders."""
    pairs = zip(variety["components"], centralizers, strict=True)
    components = sorted(
        ({**component, "centralizer": centralizer} for component, centralizer in pairs),
        key=lambda c: (
            c["degenerate"],
            len(c["conditions"]),
            c["conditions"],
            -c["dimension"],
            c["centralizer"]["orders"],
        ),
    )
    return {**head, "complete": variety["complete"], "components": components}


def page(result: Value) -> str:
    """Of the reports only this one is slow enough, in its imports too, to be worth caching."""
    from commutant.reports.html import case_page

    return case_page(result)


def _level_matrix(matrix: Value, ansatz: Ansatz) -> LevelMatrix:
    *lower, level = orders = matrix["orders"]
    rows = [
        {
            j: from_numbered_text(text, ansatz.ring)
            for j, text in zip(orders, row, strict=True)
            if text != "0"
        }
        for row in matrix["entries"]
    ]
    return LevelMatrix(rows, lower, level, ansatz.undefined())
