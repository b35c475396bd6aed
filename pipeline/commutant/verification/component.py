"""The claims of one component."""

import math
from collections.abc import Sequence
from functools import lru_cache

from commutant.coefficients.ansatz import Ansatz, read_ansatz
from commutant.coefficients.approximations import approximations
from commutant.coefficients.constants import typed_constants
from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError, InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.linear import first_dependency
from commutant.formulas.numerical import ball
from commutant.formulas.parser import parse, parse_once
from commutant.levels.matrix import LevelMatrix
from commutant.operators.hierarchy import Hierarchy, free_orders
from commutant.operators.normal_form import normal_form
from commutant.operators.systems import build_system
from commutant.polynomials.ideals import Stratum, codimension, count_solutions, groebner_basis
from commutant.polynomials.rings import Polynomial, variables
from commutant.records.base import Texts
from commutant.records.families import Component, Problem, centralizer_of
from commutant.verification.centralizer import CentralizerCheck
from commutant.verification.formulas import Formulas, Unchecked, are_matched, require


def ansatz_of(result: Problem) -> Ansatz:
    return read_ansatz(OperatorText(result.ansatz, result.definitions, result.undefined))


@lru_cache(maxsize=8192)
def stratum_of(equations: Texts, ansatz: Ansatz) -> Stratum:
    """The zero set, by its reduced Gröbner basis."""
    basis = groebner_basis([*map(ansatz.polynomial, equations), *ansatz.space])
    if basis is None:
        raise CheckError(f"{', '.join(equations)[:80]} is not a Gröbner basis")
    require(not any(p.is_constant() for p in basis), f"{', '.join(equations)[:80]} has no zero")
    return Stratum(basis=tuple(basis))


@lru_cache(maxsize=2)
def _level_matrix(ansatz: Ansatz, level: int) -> LevelMatrix:
    hierarchy = Hierarchy(normal_form(ansatz.operator))
    orders = free_orders(ansatz.operator.order, level)
    system = build_system([hierarchy.commutator(j) for j in orders], ansatz.field)
    rows = [
        {j: ansatz.in_ring(e) for j, e in zip(orders, row.entries, strict=True) if not e.is_zero()}
        for row in system
    ]
    return LevelMatrix(rows, orders[:-1], level, ansatz.undefined)


class ComponentCheck:
    def __init__(self, component: Component, result: Problem) -> None:
        self._result, self._ansatz = result, ansatz_of(result)
        names = result.parameters + result.constants
        require(
            sorted(component.point) == sorted(names), "the point does not give each name a value"
        )
        self._component = component = _with_free_names_bare(component, self._ansatz)
        source = OperatorText(result.ansatz, result.definitions_on(component))
        algebraic = dict(source.definitions.tower)
        self._free = [name for name in component.free(names) if name not in algebraic]
        others = [*component.point.values(), *self._ansatz.numbers]
        self._formulas = Formulas(centralizer_of(component), source, others)
        self._stratum = stratum_of(component.equations, self._ansatz)
        self._unchecked: Unchecked = {}

    def check(self) -> Unchecked:
        component, formulas, level = self._component, self._formulas, self._result.level
        known = {*self._free, *formulas.eigenvalues}
        require(set(formulas.field.constant_names) <= known, "a name has no value")
        formulas.field.tower.require_field()
        self._check_equations("equations", component.equations, list(component.point))
        self._check_equations("conditions", component.conditions, self._result.constants)
        dimension = len(component.free(self._result.parameters))
        require(component.dimension == dimension, f"the dimension is not {component.dimension}")
        self._check_degree()
        is_singular = not formulas.at_point(self._ansatz.discriminant)
        require(component.degenerate == is_singular, "`degenerate` is wrong")
        is_defined = all(any(map(formulas.at_point, place)) for place in self._ansatz.undefined)
        require(is_defined, "the ansatz has no value at the point")
        record = centralizer_of(component)
        check = CentralizerCheck(record, formulas)
        is_ansatz = check.operator == formulas.operator(self._result.ansatz)
        require(is_ansatz, "L is not the ansatz at the point")
        self._unchecked |= check.check()
        require(record.level == level, f"the level is not {level}")
        self._check_excluded()
        self._check_zero_test()
        self._check_typed_constants()
        return self._unchecked

    def _check_equations(self, key: str, texts: Texts, names: Sequence[str]) -> None:
        """They hold at the point, leave it no freedom, and are the reduced basis of a prime."""
        ansatz, formulas = self._ansatz, self._formulas
        stated = [ansatz.polynomial(text) for text in texts]
        allowed = {*names, *ansatz.numbers}
        used = {ansatz.ring.name(index) for index in variables(*stated)}
        require(used <= allowed, f"one of the {key} has a parameter in it")
        own = [p for p in ansatz.space if not ansatz.is_about_numbers(p)]
        for text, equation in zip([*texts, *map(str, own)], [*stated, *own], strict=True):
            require(not formulas.at_point(equation), f"the point does not satisfy {text[:80]} = 0")
        bound = [name for name in names if name not in self._free]
        slopes = (
            [formulas.at_point(p.derivative(name)) for name in bound] for p in [*stated, *own]
        )
        rows = [{j: slope for j, slope in enumerate(row) if slope} for row in slopes]
        require(
            first_dependency(rows, len(bound), formulas.field) is None,
            f"one of the {key} is missing",
        )
        basis = stratum_of(texts, ansatz).basis
        is_left_out = ansatz.is_about_numbers if key == "equations" else ansatz.is_implied
        monic = sorted(str(p / p.leading_coefficient()) for p in stated if not p.is_zero())
        is_reduced = len(monic) == len(stated) and monic == sorted(
            str(p) for p in basis if not is_left_out(p)
        )
        require(is_reduced, f"the {key} are not a reduced Gröbner basis")
        require(
            codimension(basis) == len(bound) + len(ansatz.numbers), f"the {key} have more zeros"
        )
        if not self._is_prime(key, basis):
            self._unchecked[key] = "that they describe nothing more than the component"

    def _is_prime(self, key: str, basis: Sequence[Polynomial]) -> bool:
        """True if that is proved and False if it is open. It raises if it is refuted."""
        ansatz = self._ansatz
        curved = [p for p in basis if p.total_degree() > 1 and not ansatz.is_implied(p)]
        if not curved and len(ansatz.space) == len(ansatz.numbers):
            return True
        if key == "equations" and not self._free:
            field = self._formulas.field
            constants = (i for i in field.relations if i > len(field.functions))
            degree = math.prod(int(field.relations[i].degrees()[i]) for i in constants)
            require(
                count_solutions(basis, degree) == degree, f"the {key} do not have {degree} zeros"
            )
            return True
        if len(curved) == 1 and not ansatz.space:
            require([e for _, e in curved[0].factor()[1]] == [1], f"one of the {key} factors")
            return True
        return False

    def _check_degree(self) -> None:
        component, field = self._component, self._formulas.field
        if component.field is None:
            require(component.degree == 1, f"the degree is not {component.degree}")
            require(not component.numerical, "a rational point has no `numerical` values")
            return
        generator = component.field.generator
        require(generator not in component.point, "the generator has the name of a coordinate")
        minimal = Element(
            field,
            field.relations[field.index(generator)],
            field.one.numerator,
        )
        degree = univariate.degree(minimal, generator)
        require(component.degree == degree > 1, f"the degree is not {component.degree}")
        coordinates = {name: field.names[name] for name in component.point}
        require(
            univariate.generated_degree(list(coordinates.values()), generator) == degree,
            f"the point has a degree below {degree}: it lies in a smaller field",
        )
        expected = approximations(minimal, generator, coordinates)
        is_same = are_matched(component.numerical or (), expected or (), _are_close)
        require(is_same, "the `numerical` values are not those of the point")

    def _check_excluded(self) -> None:
        ansatz, parts = self._ansatz, self._component.excluded
        distinct = {str(stratum_of(equations, ansatz).basis) for equations in parts}
        require(len(distinct) == len(parts), "a part of `excluded` is listed twice")
        for equations in parts:
            part, what = (
                stratum_of(equations, ansatz),
                f"`excluded` has {', '.join(equations)[:80]}",
            )
            is_inside = part.lies_in(self._stratum.basis) and not self._stratum.lies_in(part.basis)
            require(is_inside, f"{what}, which is not a part of the component")
            matrix = _level_matrix(ansatz, self._result.level)
            is_lower = not matrix.is_defined_on(part) or matrix.is_lower_on(part)
            require(is_lower, f"{what}, where the level is not lower")
        if self._free:
            self._unchecked["excluded"] = "that no further part has a lower level"

    def _check_typed_constants(self) -> None:
        """Some true constants must satisfy the conditions, outside what is excluded."""
        component, ansatz = self._component, self._ansatz
        if (constants := typed_constants(ansatz)).are_free:
            return
        is_apart = constants.parameters == ansatz.parameters
        conditions = component.conditions if is_apart else component.equations
        parts = constants.possible_parts(stratum_of(conditions, ansatz).basis)
        if component.degenerate and not parts and self._result.typed is None:
            return  # Earlier releases list the singular point of the cubic, which wp only nears.
        require(parts, "no constants satisfy the `conditions`")
        silent = [stratum_of(part, ansatz).basis for part in component.excluded]

        def is_left(part: Sequence[Polynomial]) -> bool:
            there = Stratum(basis=tuple(groebner_basis([*self._stratum.basis, *part]) or ()))
            return not any(map(there.lies_in, [*silent, *ansatz.undefined]))

        require(any(map(is_left, parts)), "all its true points are excluded")
        if not any(map(constants.are_attained, parts)):
            self._unchecked["may_be_empty"] = "that some constants satisfy the conditions"

    def _check_zero_test(self) -> None:
        """A result without `not_covered` can have components where the functions are dependent."""
        if self._component.conditions:
            try:
                self._formulas.field.require_zero_test()
            except InputError:
                self._unchecked["orders"] = (
                    "that none is missing, where the functions are dependent"
                )


def _with_free_names_bare(component: Component, ansatz: Ansatz) -> Component:
    """A name that stands for itself is known by its text, so that must be just the name."""

    def is_itself(name: str, text: str) -> bool:
        nodes = [node for node in parse_once(text).walk() if node.kind in ("name", "call")]
        has_only_it = bool(nodes) and all(node.is_name(name) for node in nodes)
        return has_only_it and ansatz.field.element(parse_once(text)) == ansatz.field.names[name]

    point = {n: n if is_itself(n, text) else text for n, text in component.point.items()}
    return component.replace(point=point)


def _are_close(stated: dict[str, str], right: dict[str, str]) -> bool:
    """To the 12 digits that are printed, less one for rounding."""
    if stated.keys() != right.keys():
        return False
    pairs = ((_number(stated[name]), _number(right[name])) for name in right)
    return all(abs(value - expected) <= 1e-11 * abs(expected) for value, expected in pairs)


@lru_cache(maxsize=4096)
def _number(text: str) -> complex:
    return complex(ball(parse(text), {}))
