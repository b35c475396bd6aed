"""The stages. Each is a pure function from its arguments and its inputs to a record.

Between stages a polynomial is FLINT's text for it in the variables v0, v1, ….
"""

from collections.abc import Sequence
from functools import lru_cache

from msgspec.structs import replace

from commutant.formulas.text import equation_texts, read_polynomial
from commutant.levels.descent import Start
from commutant.levels.matrix import LevelMatrix, level_ideal, pole_equations
from commutant.levels.minors import SparseRow
from commutant.operators.hierarchy import Hierarchy, free_orders, jet_ring, specialize
from commutant.operators.normal_form import normal_form
from commutant.operators.ring import Operator
from commutant.operators.systems import build_system
from commutant.polynomials.rings import Ring, from_numbered_text, numbered_text
from commutant.reading.ansatz import Ansatz, read_ansatz
from commutant.reading.operators import OperatorText
from commutant.results import records
from commutant.results.families import place_in_table
from commutant.results.records import (
    Boundary,
    Centralizer,
    Ideal,
    Matrix,
    Problem,
    Record,
    Run,
    Texts,
    Variety,
)
from commutant.results.variable import in_variable
from commutant.solvers import singular
from commutant.varieties import routes
from commutant.varieties.charts import pole_of
from commutant.varieties.expansions import rows_at_poles
from commutant.varieties.families import member
from commutant.varieties.poles import Chosen
from commutant.workflow.tasks import stored_as

GROEBNER_UP_TO = 100
"""The number of minors up to which the report also gives the level ideal's Gröbner basis."""


class Commutators(Record, frozen=True):
    """The numerator and the denominator of the symbol of each [Bⱼ, L]."""

    commutators: tuple[tuple[str, str], ...]


@stored_as("hierarchy_of_ansatz", version=1)
def hierarchy_of_ansatz(text: OperatorText, level: int) -> Commutators:
    """Substitute first: the commutators [Bⱼ, L] from the root of the ansatz itself."""
    hierarchy = Hierarchy(normal_form(read_ansatz(text).operator))
    symbols = [hierarchy.commutator(j).symbol for j in free_orders(text.order, level)]
    texts = ((numbered_text(s.numerator), numbered_text(s.denominator)) for s in symbols)
    return Commutators(tuple(texts))


@stored_as("specialize_generic", version=1)
def specialize_generic(text: OperatorText, level: int, *hierarchies: records.Hierarchy) -> Matrix:
    ansatz, commutators = read_ansatz(text), []
    for hierarchy in hierarchies:
        ring = jet_ring(text.order, hierarchy.m)
        polynomials = [read_polynomial(h, ring) for h in hierarchy.H]
        commutators.append(specialize(polynomials, hierarchy.m, ansatz.operator))
    return _matrix_value(commutators, ansatz, level)


@stored_as("specialize_substituted", version=1)
def specialize_substituted(text: OperatorText, level: int, hierarchy: Commutators) -> Matrix:
    ansatz = read_ansatz(text)
    field, commutators = ansatz.field, []
    for texts in hierarchy.commutators:
        numerator, denominator = (from_numbered_text(part, field.ring) for part in texts)
        commutators.append(Operator(field.fraction(numerator, denominator)))
    return _matrix_value(commutators, ansatz, level)


def _matrix_value(commutators: Sequence[Operator], ansatz: Ansatz, level: int) -> Matrix:
    """S_Θ(n, M), with the sign of [L, Bⱼ] that the paper prints it with."""
    field = ansatz.field
    rows = build_system(commutators, field)
    monomials = (field.monomial(row.monomial) for row in rows)
    return Matrix(
        ansatz.ring.names(),
        tuple(free_orders(ansatz.operator.order, level)),
        tuple((r.equation, ansatz.field.print(m)) for r, m in zip(rows, monomials, strict=True)),
        tuple(tuple(numbered_text(-ansatz.in_ring(e)) for e in row.entries) for row in rows),
    )


@stored_as("ideal_of_minors", version=1)
def ideal_of_minors(text: OperatorText, matrix: Matrix) -> Ideal:
    minors = level_ideal(_level_matrix(matrix, read_ansatz(text)))
    ideal = Ideal("minors", tuple(map(numbered_text, minors)))
    if 0 < len(minors) <= GROEBNER_UP_TO:
        return ideal.replace(groebner=tuple(equation_texts(singular.groebner_basis(minors))))
    return ideal


@stored_as("ideal_at_pole", version=1)
def ideal_at_pole(text: OperatorText, matrix: Matrix) -> Ideal:
    sources = [k for k, _ in matrix.rows]
    equations = pole_equations(_level_matrix(matrix, read_ansatz(text)), sources)
    return Ideal("pole", tuple(map(numbered_text, equations)))


@stored_as("solve", version=1)
def solve(
    text: OperatorText, method: str, solver: str, matrix: Matrix, ideal: Ideal, *shares: Variety
) -> Variety:
    """With `shares`, they have done the solving. The value is the same."""
    if shares:
        return join_typed_shares(text, matrix, ideal, *shares)
    ansatz = read_ansatz(text)
    system = _level_matrix(matrix, ansatz)
    equations = [from_numbered_text(generator, ansatz.ring) for generator in ideal.generators]
    if solver == "exponents":
        return routes.by_exponents(ansatz, system, equations, member("rational", text.order).pole)
    system = system if method == "paper" else _with_expansions(matrix, ansatz)
    route = routes.by_minors if method == "paper" else routes.by_descent
    return routes.covered(route(ansatz, system, equations, solver), ansatz, matrix)


@stored_as("solve_share", version=1)
def solve_share(family: str, n: int, index: int, count: int, matrix: Matrix) -> Variety:
    """The descent from every `count`-th start, beginning with the one at `index`.

    Shares of two ways of listing the starts do not add up. So another way is a new version, here
    and in `solve_typed_share`.
    """
    built_in = member(family, n)
    ansatz, share = read_ansatz(built_in.ansatz), slice(index, None, count)
    return routes.by_patterns(ansatz, _level_matrix(matrix, ansatz), built_in.pole, share)


@stored_as("join_shares", version=1)
def join_shares(text: OperatorText, _ideal: Ideal, *shares: Variety) -> Variety:
    """The variety that the shares make up. The ideal is an input only so that it is cached too."""
    return routes.union(read_ansatz(text), shares)


@stored_as("solve_typed_share", version=1)
def solve_typed_share(text: OperatorText, index: int, count: int, matrix: Matrix) -> Variety:
    ansatz, share = read_ansatz(text), slice(index, None, count)
    pole = pole_of(ansatz)
    assert pole is not None, "the route was chosen for its pole"
    return routes.by_patterns(ansatz, _with_expansions(matrix, ansatz), pole, share)


@stored_as("solve_share_of_poles", version=1)
def solve_share_of_poles(text: OperatorText, index: int, count: int, matrix: Matrix) -> Variety:
    ansatz = read_ansatz(text)
    share = _at_poles(matrix, ansatz)[index::count]
    return routes.by_poles(ansatz, _with_expansions(matrix, ansatz), share)


@stored_as("join_typed_shares", version=1)
def join_typed_shares(
    text: OperatorText, matrix: Matrix, _ideal: Ideal, *shares: Variety
) -> Variety:
    ansatz = read_ansatz(text)
    return routes.covered(routes.union(ansatz, shares), ansatz, matrix)


@stored_as("report", version=2)
def report(problem: Problem, variety: Variety, *centralizers: Centralizer) -> Run:
    """The result, with its components in the order of the table."""
    pairs = zip(variety.components, centralizers, strict=True)
    components = sorted((c.replace(centralizer=found) for c, found in pairs), key=place_in_table)
    return Run(**problem.fields(), **variety.replace(components=tuple(components)).fields())


@stored_as("with_boundaries", version=1)
def with_boundaries(solved: list[Texts], left: list[Texts], result: Run, *found: Run) -> Run:
    """The result with what was `found` at the `solved` boundaries. It does not cover the others."""
    return result.replace(
        boundaries=tuple(Boundary.of(*pair) for pair in zip(solved, found, strict=True)),
        complete=all(each.complete for each in (result, *found)),
        not_covered=(*result.not_covered, *left),
        covered_by=(*result.covered_by, *[()] * len(left)),
    )


@stored_as("page", version=4)
def page(variable: str, notes: tuple[str, ...], result: Run) -> str:
    """Of the reports only this one is slow enough, in its imports too, to be worth caching."""
    from commutant.reports.html import case_page

    return case_page(in_variable(result, variable, notes))


@lru_cache(maxsize=1)
def _with_expansions(matrix: Matrix, ansatz: Ansatz) -> LevelMatrix:
    system = _level_matrix(matrix, ansatz)
    return replace(system, rows=[*system.rows, *rows_at_poles(ansatz, system, matrix.rows)])


@lru_cache(maxsize=1)
def _at_poles(matrix: Matrix, ansatz: Ansatz) -> list[tuple[Start, Chosen]]:
    return routes.at_poles(ansatz, _with_expansions(matrix, ansatz))


def _level_matrix(matrix: Matrix, ansatz: Ansatz) -> LevelMatrix:
    *lower, level = matrix.orders
    return LevelMatrix(_rows(matrix, ansatz.ring), lower, level, ansatz.undefined)


@lru_cache(maxsize=1)
def _rows(matrix: Matrix, ring: Ring) -> list[SparseRow]:
    """A worker gets the same matrix for many shares."""
    rows = (zip(matrix.orders, row, strict=True) for row in matrix.entries)
    return [{j: from_numbered_text(text, ring) for j, text in row if text != "0"} for row in rows]
