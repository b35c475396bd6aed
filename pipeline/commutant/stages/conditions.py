"""Equations on constants as a reader wants them: without those that follow from the others."""

import itertools
import math
from dataclasses import replace

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.constants import typed_constants
from commutant.coefficients.field import DifferentialField
from commutant.formulas.definitions import written_out
from commutant.formulas.parser import parse_once, with_coefficients
from commutant.formulas.text import equation_texts
from commutant.polynomials.ideals import follows, groebner_basis
from commutant.polynomials.rings import Polynomial, variables
from commutant.reading.inputs import evaluated
from commutant.reading.trees import OperatorTree
from commutant.records.base import Texts


def true_conditions(conditions: Texts, field: DifferentialField) -> Texts:
    """The same equations in the constants of a field, less the parts that no constants satisfy."""
    if not (field.definitions.numbers or field.tower.generators.keys() & field.constants):
        return conditions
    # As the coefficients of a family, they get names for their functions.
    tree = with_coefficients([*map(parse_once, conditions), parse_once("1")])
    definitions = replace(field.definitions, extension=None)
    family = evaluated(OperatorTree(tree, "x"), definitions, ansatz=True)
    ansatz = Ansatz(family.text)
    equations = [ansatz.in_ring(c.numerator) for c in ansatz.operator.coefficients[:-1]]
    parts = typed_constants(ansatz).possible_parts(equations)
    products = (
        math.prod(factors, start=ansatz.ring.constant(1)) for factors in itertools.product(*parts)
    )
    union, whole = (groebner_basis([*each, *ansatz.space]) for each in (products, equations))
    if union is None or whole is None:
        return conditions
    texts = essential(tuple(equation_texts(p for p in union if not ansatz.is_implied(p))), ansatz)
    if len(texts) >= len(conditions) and all(follows(equation, whole) for equation in union):
        return conditions
    meanings = dict(ansatz.text.definitions.meanings)
    return tuple(written_out(text, meanings) for text in texts)


def essential(equations: Texts, ansatz: Ansatz, given: Texts = ()) -> Texts:
    """Where the `given` ones hold, these have the same true zeros as all the equations.

    Those with parameters go first, then those with generators, and the longest first.
    """
    kept = {text: ansatz.polynomial(text) for text in equations if text not in given}
    known = [*map(ansatz.polynomial, given), *ansatz.space]
    short = ansatz.text.definitions.abbreviated

    def place(equation: Polynomial) -> tuple[bool, bool, int, int]:
        names = {ansatz.ring.name(index) for index in variables(equation)}
        has_others = (not names.isdisjoint(each) for each in (ansatz.parameters, short))
        return next(has_others), next(has_others), len(equation), int(equation.total_degree())

    typed = [p for p in (*kept.values(), *known) if not any(place(p)[:2])]
    implied = typed_constants(ansatz).implied(typed)
    for text in sorted(kept, key=lambda text: place(kept[text]), reverse=True):
        others = [equation for key, equation in kept.items() if key != text]
        own = implied if any(place(kept[text])[:2]) else []
        if others and follows(kept[text], [*others, *known, *own]):
            del kept[text]
    return tuple(kept)
