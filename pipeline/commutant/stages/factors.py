"""The factors, the eigenring and the rational solutions of an operator, as canonical text."""

import operator as arithmetic
from functools import partial, reduce

from commutant import limits
from commutant.coefficients.algebraic import degree_of_constants, with_root
from commutant.coefficients.joins import field_of, together
from commutant.coefficients.operators import OperatorText, Root
from commutant.errors import CheckError, InputError
from commutant.formulas.parser import parse_once
from commutant.local.places import free_generators
from commutant.operators.ring import Operator
from commutant.records.base import BaseField, Texts
from commutant.records.factors import Factorization
from commutant.solutions.eigenring import eigenring
from commutant.solutions.rational import rational_solutions
from commutant.spectral.factors import factors
from commutant.stages.versions import stored_as


def in_own_field(text: OperatorText) -> Operator:
    """The field of constant coefficients is taken to be the rational functions."""
    operator, field = text.read(root=False)
    if field.functions:
        return operator
    return text.field(["x"], root=Root()).operator([*map(parse_once, text.coefficients)])


@stored_as("factorization", version=1)
def factorization(text: OperatorText, variable: str) -> Factorization:
    """A new constant must avoid the user's `variable`."""
    operator = in_own_field(text)
    most = limits.SPLITTING_DEGREE * degree_of_constants(operator.field)
    found = factors(operator, partial(with_root, taken=[variable], most=most))
    product = reduce(arithmetic.mul, (factor.operator for factor in found))
    if not arithmetic.eq(*together([operator.symbol, product.symbol])):
        raise CheckError("the product of the factors is not the operator")
    field = field_of(product.symbol)
    undecided = tuple(k for k, factor in enumerate(found, start=1) if not factor.is_irreducible)
    return Factorization(
        **BaseField.of(field.definitions, text.constants()).fields(),
        L=text.coefficients,
        factors=tuple(tuple(field.texts(factor.operator)) for factor in found),
        complete=not undecided,
        undecided=undecided,
    )


@stored_as("eigenring", version=1)
def of_eigenring(text: OperatorText) -> tuple[Texts, ...]:
    basis = eigenring(_of_one_variable(text))
    return tuple(tuple(field_of(r.symbol).texts(r)) for r in basis)


@stored_as("rational_solutions", version=1)
def of_solutions(text: OperatorText) -> Texts:
    return tuple(field_of(y).print(y) for y in rational_solutions(_of_one_variable(text)))


def _of_one_variable(text: OperatorText) -> Operator:
    field = (operator := in_own_field(text)).field
    first, *others = (field.ring.name(index) for index in free_generators(field))
    if others:
        raise InputError(
            f"this needs a field of one variable, but {first} and {others[0]} are independent"
        )
    return operator
