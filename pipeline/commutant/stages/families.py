"""The stages of a family. Each is a pure function from its arguments and its inputs to a record.

Between stages a polynomial is FLINT's text for it in the variables v0, v1, ….
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from msgspec.structs import replace

from commutant.coefficients.ansatz import Ansatz, read_ansatz
from commutant.coefficients.operators import OperatorText
from commutant.formulas.text import equation_texts, read_polynomial
from commutant.levels.descent import Start
from commutant.levels.matrix import LevelMatrix, level_ideal, pole_equations
from commutant.operators.hierarchy import Hierarchy, free_orders, jet_ring, specialize
from commutant.operators.normal_form import normal_form
from commutant.operators.ring import Operator
from commutant.operators.systems import build_system
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Ring, from_numbered_text, numbered_text
from commutant.records import integrable as records
from commutant.records.base import Record, Texts
from commutant.records.centralizers import Centralizer
from commutant.records.families import (
    Boundary,
    Ideal,
    Matrix,
    Problem,
    Run,
    Variety,
    place_in_table,
)
from commutant.solvers import singular
from commutant.stages.versions import stored_as
from commutant.varieties import routes, typed
from commutant.varieties.charts import pole_of
from commutant.varieties.expansions import rows_at_poles
from commutant.varieties.families import member
from commutant.varieties.pieces import Piece
from commutant.varieties.poles import Chosen
from commutant.varieties.symmetric import Symmetric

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


Way = Literal["exponents", "minors", "descent", "patterns", "poles"]
"""The route to a variety, by the names in `varieties.routes`. The last two can be shared out."""


class Share(NamedTuple):
    """Every `step`-th start, from the `first` on. The `family` is None if it is typed."""

    family: str | None
    first: int = 0
    step: int = 1


@stored_as("solve", version=1)
def solve(
    text: OperatorText,
    way: Way,
    solver: str,
    share: Share,
    matrix: Matrix,
    ideal: Ideal | None = None,
) -> Variety:
    """Shares of two ways of listing the starts do not add up, so another is a new version."""
    ansatz, starts = read_ansatz(text), slice(share.first, None, share.step)
    is_plain = way in ("exponents", "minors") or (way == "patterns" and share.family)
    system = _level_matrix(matrix, ansatz) if is_plain else _with_expansions(matrix, ansatz)
    if way == "poles":
        return routes.by_poles(ansatz, system, _at_poles(matrix, ansatz)[starts])
    if way == "patterns":
        pole = member(share.family, text.order).pole if share.family else pole_of(ansatz)
        assert pole is not None, "the route was chosen for its pole"
        pieces = routes.by_patterns(ansatz, system, pole, starts)
        return routes.of_pieces(ansatz, system, pole, pieces)
    assert ideal is not None, "the other routes start from it"
    equations = [from_numbered_text(generator, ansatz.ring) for generator in ideal.generators]
    if way == "exponents":
        return routes.by_exponents(ansatz, system, equations, member("rational", text.order).pole)
    route = routes.by_minors if way == "minors" else routes.by_descent
    return route(ansatz, system, equations, solver)


class Descended(Record, frozen=True):
    """A piece of a variety: its patterns at the pole, and a stratum in their chart."""

    choice: tuple[tuple[int, ...], ...]
    values: dict[int, str]
    basis: Texts

    def piece(self, ring: Ring) -> Piece:
        values = {index: from_numbered_text(text, ring) for index, text in self.values.items()}
        basis = tuple(from_numbered_text(text, ring) for text in self.basis)
        return Piece(self.choice, Stratum(values, basis))


@stored_as("descended", version=1)
def descended(family: str, n: int, share: Share, matrix: Matrix) -> tuple[Descended, ...]:
    """The first half of `solve` by patterns, which is all that a verdict may need."""
    ansatz, pole = read_ansatz(member(family, n).ansatz), member(family, n).pole
    starts = slice(share.first, None, share.step)
    return tuple(
        Descended(
            choice,
            {index: numbered_text(value) for index, value in stratum.values.items()},
            tuple(map(numbered_text, stratum.basis)),
        )
        for choice, stratum in routes.by_patterns(
            ansatz, _level_matrix(matrix, ansatz), pole, starts
        )
    )


@stored_as("described", version=1)
def described(family: str, n: int, matrix: Matrix, found: tuple[Descended, ...]) -> Variety:
    """The second half. It has the key of that share of `solve`, and so its version."""
    ansatz, pole = read_ansatz(member(family, n).ansatz), member(family, n).pole
    pieces = [each.piece(ansatz.ring) for each in found]
    return routes.of_pieces(ansatz, _level_matrix(matrix, ansatz), pole, pieces)


@stored_as("join", version=1)
def join(
    text: OperatorText, way: Way, is_covered: bool, matrix: Matrix, _: Ideal, *shares: Variety
) -> Variety:
    """The variety that the shares make up. The ideal is an input only so that it is cached too."""
    ansatz = read_ansatz(text)
    variety = routes.union(ansatz, shares) if way in ("patterns", "poles") else shares[0]
    return variety if is_covered else routes.covered(variety, ansatz, matrix)


@stored_as("in_typed_constants", version=1)
def in_typed_constants(text: OperatorText, variety: Variety) -> Variety:
    return typed.in_typed_constants(variety, read_ansatz(text))


def so_far(text: OperatorText, shares: Sequence[Variety], is_typed: bool) -> Variety:
    """Special constants of a typed family may yet turn out not to be covered, so are left out."""
    found = routes.union(read_ansatz(text), shares)
    if not is_typed:
        return found
    general = tuple(component for component in found.components if not component.conditions)
    return in_typed_constants(text, found.replace(components=general))


@stored_as("needs_symmetric_functions", version=1)
def needs_symmetric_functions(symmetric: Symmetric, problem: Problem, variety: Variety) -> bool:
    return any(symmetric.is_needed_at(problem.definitions_on(c)) for c in variety.components)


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


@lru_cache(maxsize=1)
def _with_expansions(matrix: Matrix, ansatz: Ansatz) -> LevelMatrix:
    system = _level_matrix(matrix, ansatz)
    return replace(system, rows=[*system.rows, *rows_at_poles(ansatz, system, matrix.rows)])


@lru_cache(maxsize=1)
def _at_poles(matrix: Matrix, ansatz: Ansatz) -> list[tuple[Start, Chosen]]:
    return routes.at_poles(ansatz, _with_expansions(matrix, ansatz))


@lru_cache(maxsize=1)
def _level_matrix(matrix: Matrix, ansatz: Ansatz) -> LevelMatrix:
    """A worker gets the same matrix for many shares."""
    *lower, level = matrix.orders
    texts = (zip(matrix.orders, row, strict=True) for row in matrix.entries)
    rows = [{j: from_numbered_text(t, ansatz.ring) for j, t in row if t != "0"} for row in texts]
    return LevelMatrix(rows, lower, level, ansatz.undefined)
