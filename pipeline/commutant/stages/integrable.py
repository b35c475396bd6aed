"""Lax equations, pairs and Darboux transformations, from canonical text to records."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from commutant import limits
from commutant.coefficients.evaluation import depth_of
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import definitions_of, shared_definitions
from commutant.coefficients.operators import OperatorText, missing_roots, read_all
from commutant.coefficients.partials import partial
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.forms.dressed import dressed_texts, tau_text
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.parser import parse_once
from commutant.formulas.text import sum_text
from commutant.operators import darboux as transformations
from commutant.operators.flows import Condition, evolution, with_spectral_parameter
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import normal_form
from commutant.operators.ring import Operator
from commutant.reading.inputs import Input
from commutant.reading.seeds import Seed
from commutant.reading.together import TIME
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Darboux, Lax, Pair
from commutant.spectral.pairs import EIGENVALUES, burchnall_chaundy, conditions_on_constants
from commutant.stages.conditions import true_conditions
from commutant.stages.versions import stored_as

_X = parse_once("x")
"""The derivative of sin(t·x) in t has x in it."""


@stored_as("lax", version=1)
def lax(
    operator: OperatorText,
    other: OperatorText | int,
    projection: int = 0,
    spectral: str | None = None,
) -> Lax:
    if isinstance(other, int):
        return flow(operator, other, projection, spectral)
    (L, P), field = read_all([operator, other], _jets(operator, other.order), others=[_X])
    return _lax(operator, P, P.commutator(L), field, spectral)


def flow(text: OperatorText, m: int, projection: int = 0, spectral: str | None = None) -> Lax:
    """The flow of the terms of L^(m/n) whose order is at least `projection`."""
    hierarchy, constant, field = _hierarchy(text, m)
    P, commutator = hierarchy.almost_commuting(m), hierarchy.commutator(m).scaled(constant)
    if projection:
        lower = Operator.from_coefficients([P.coefficient(k) for k in range(projection)])
        P, commutator = P - lower, commutator - lower.commutator(_operator(text, field))
    record = _lax(text, P, commutator, field, spectral)
    return record.replace(order=m, projection=projection or None)


def _operator(text: OperatorText, field: DifferentialField) -> Operator:
    return field.operator([parse_once(coefficient) for coefficient in text.coefficients])


def densities(text: OperatorText, orders: Sequence[int]) -> Texts:
    """The residues of these powers of the root. That of a commutator is a derivative (Adler)."""
    hierarchy, _, field = _hierarchy(text, max(orders, default=1))
    return tuple(field.print(hierarchy.residue(j)) for j in orders)


def density_orders(n: int, count: int) -> list[int]:
    return list(itertools.islice((j for j in itertools.count(1) if j % n), count))


def _jets(text: OperatorText, m: int) -> int:
    """Enough derivatives for [P, L], and for each step of the elimination to take those in L."""
    trees = [parse_once(coefficient) for coefficient in text.coefficients]
    depth = max(depth_of(tree, limits.PRINTED_NAMES) for tree in trees)
    functions = {n.value for tree in trees for n in tree.walk() if n.kind == "call"}
    return m + 2 * text.order + 1 + (depth << min(len(functions - FUNCTIONS), text.order + 1, 6))


def _hierarchy(text: OperatorText, m: int) -> tuple[Hierarchy, Element, DifferentialField]:
    jets = _jets(text, m)
    (operator,), field = read_all([text], jets, others=[_X])
    if roots := missing_roots(operator):
        (operator,), field = read_all([text], jets, others=[_X, *map(parse_once, roots)])
    form = normal_form(operator)
    return Hierarchy(form), form.constant, field


def _lax(
    text: OperatorText,
    P: Operator,
    commutator: Operator,
    field: DifferentialField,
    spectral: str | None,
) -> Lax:
    fixed = [text.definitions.extension or "0", *(text.definitions.invariants or ())]
    if any(parse_once(e).has(TIME) for e in (*fixed, *dict(text.definitions.tower).values())):
        raise InputError(f"the curve and the algebraic constants cannot depend on {TIME}")
    trees, jets = [parse_once(c) for c in text.coefficients], field.tower.jets
    conditions = []
    for k in reversed(range(max(text.order, commutator.order) + 1)):
        tree = trees[k] if k <= text.order else parse_once("0")
        parts = {node.signature() for node in tree.walk()}
        used = (field.tower.generators[jet] for jet in jets if parse_once(jet).signature() in parts)
        rates = {(u.underived.text, u.order): partial(field, tree, u.text) for u in used}
        value = commutator.coefficient(k) - partial(field, tree, TIME)
        conditions.append(Condition({rate: c for rate, c in rates.items() if c}, value))
    if spectral:
        if spectral in (*field.inner, *field.fixed):
            raise InputError(f"{spectral} must be a free constant, outside all functions and roots")
        conditions = with_spectral_parameter(conditions, _operator(text, field), spectral)
    rates_found, constraints = evolution(conditions)
    return Lax(
        **_base_field(field),
        L=text.coefficients,
        P=tuple(field.texts(P)),
        spectral=spectral,
        equations=tuple(f"Eq({_rate(u, 0)}, {field.print(v)})" for u, v in rates_found.items()),
        constraints=tuple(dict.fromkeys(_constraint(each, field) for each in constraints)),
        holds=None if jets else not constraints,
    )


def _rate(function: str, k: int) -> str:
    return f"diff({function}, {TIME}{f', x, {k}' * bool(k)})"


def _constraint(condition: Condition, field: DifferentialField) -> str:
    if not condition.rates:
        return f"Eq({field.print(condition.value)}, 0)"
    terms = []
    for rate, coefficient in sorted(condition.rates.items(), reverse=True):
        text = field.print(coefficient)
        factor = {"1": "", "-1": "-"}.get(text, f"({text})*" if " " in text else f"{text}*")
        terms.append(factor + _rate(*rate))
    return f"Eq({sum_text(terms)}, {field.print(condition.value)})"


def _base_field(field: DifferentialField) -> dict[str, Any]:
    constants = tuple(field.general)
    return BaseField.of(definitions_of(field, field.ring.names()), constants).fields()


@stored_as("pair", version=2)
def pair(first: OperatorText, second: OperatorText) -> Pair:
    jets = 2 * (first.order + second.order + 2)
    (A, B), field = read_all([first, second], jets)
    commutator = A.commutator(B)
    record = Pair(
        **_base_field(field),
        A=first.coefficients,
        B=second.coefficients,
        commutes=not commutator,
        commutator=tuple(field.texts(commutator)),
    )
    if commutator:
        return _with_conditions(record, commutator, field)
    if taken := sorted(set(field.constants).intersection(EIGENVALUES)):
        raise InputError(f"they commute, but {taken[0]} names an eigenvalue here; rename it")
    if min(A.order, B.order) > limits.RESULTANT_ORDER:
        raise InputError(
            f"they commute, but the curve needs an order of at most {limits.RESULTANT_ORDER}"
        )
    (A, B), field = read_all([first, second], jets, EIGENVALUES[::-1])
    curve, rank = burchnall_chaundy(A, B)
    return record.replace(rank=rank, curve=_by_powers(curve, field))


def _by_powers(curve: Element, field: DifferentialField) -> str:
    """The terms by falling powers of μ, then of λ."""
    lamda, mu = map(field.generator, EIGENVALUES)
    rows = enumerate(univariate.coefficients(curve, "mu"))
    terms = [
        c * lamda**i * mu**j
        for j, row in rows
        for i, c in enumerate(univariate.coefficients(row, "lamda"))
        if c
    ]
    return sum_text([field.print(term) for term in reversed(terms)])


def _with_conditions(record: Pair, commutator: Operator, field: DifferentialField) -> Pair:
    """With undefined functions, the conditions are differential equations for them."""
    if commutator.symbol.names() & field.tower.jets.keys():
        equations = [field(c.numerator) for c in reversed(commutator.coefficients) if c]
        return record.replace(conditions=tuple(map(field.print, equations)))
    conditions = tuple(map(field.print, conditions_on_constants(commutator)))
    return record.replace(conditions=true_conditions(conditions, field), general=tuple(field.inner))


class SeedText(NamedTuple):
    """As `reading.seeds.Seed`, in canonical text."""

    text: str
    amplitude: str
    rate: str
    others: Texts


def seed_texts(operator: Input, seeds: Sequence[Seed]) -> tuple[OperatorText, list[SeedText]]:
    given = [operator, *(part for seed in seeds for part in (seed.amplitude, seed.rate))]
    definitions = shared_definitions(each.text.definitions for each in given)
    return replace(operator.text, definitions=definitions), [
        SeedText(s.text, s.amplitude.text.coefficients[0], s.rate.text.coefficients[0], s.others)
        for s in seeds
    ]


@stored_as("darboux", version=2)
def darboux(text: OperatorText, seeds: Sequence[SeedText]) -> Darboux:
    jets = 2 * (text.order + len(seeds) + 1)
    slopes = tuple(_slope(seed, text.definitions) for seed in seeds)
    parts = [parse_once(part) for seed in seeds for part in (seed.amplitude, seed.rate)]
    (L,), field = read_all([text], jets, others=[*map(parse_once, slopes), *parts])
    values = list(map(field.element, parts))
    functions = list(map(transformations.Seed, values[::2], values[1::2]))
    W = transformations.Intertwiner(functions, [seed.text for seed in seeds])
    new, eigenvalues = W.dressed(L), (function.eigenvalue(L) for function in functions)
    return Darboux(
        **_base_field(field),
        L=text.coefficients,
        seeds=tuple(seed.text for seed in seeds),
        logarithmic_derivatives=slopes,
        eigenvalues=tuple(None if value is None else field.print(value) for value in eigenvalues),
        operator=dressed_texts(new),
        W=dressed_texts(W.operator),
        tau=tau_text(W.unit, W.core, [other for seed in seeds for other in seed.others]),
    )


def _slope(seed: SeedText, definitions: Definitions) -> str:
    """f′/f, in the seed's own field."""
    tree = parse_once(f"diff(log({seed.amplitude} + 0), x) + {seed.rate}")
    field = DifferentialField([tree], definitions, jets=1)
    return field.print(field.element(tree))
