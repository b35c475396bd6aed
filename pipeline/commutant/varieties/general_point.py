"""A general point of an irreducible variety: free variables, and one algebraic generator."""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence

from flint import fmpz
from msgspec import Struct

from commutant.coefficients.ansatz import Ansatz
from commutant.errors import CheckError
from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.polynomials.ideals import codimension
from commutant.polynomials.rings import (
    Polynomial,
    coefficients_in,
    fresh_name,
    horner,
    polynomial_ring,
    renamed,
    substitute,
    variables,
)
from commutant.solvers import singular

FORMS = 12
"""How many combinations of the coordinates are tried as the generator, after each one alone."""
LONG = 20_000
"""Past this many characters, with free names, every coordinate is tried as the generator."""
LOW_DEGREE = 3
"""Up to it, FLINT substitutes at once: the points of rational (8, 10) take half as long."""


class GeneralPoint(Struct, frozen=True):
    """Coordinates in ℚ(free)[generator]. As many constants as can be are among the free names."""

    free: list[str]
    conditions: list[Polynomial]
    coordinates: dict[str, Element]
    generator: str
    field: Field
    minimal_polynomial: Element | None


def general_point(
    basis: Sequence[Polynomial], ansatz: Ansatz, *, over_generators: bool = False
) -> GeneralPoint:
    """The point, for a reduced Gröbner basis of a prime ideal of the ansatz's ring.

    `over_generators`, algebraic constants such as cn(c) stand for themselves where they can. Then
    their conjugates are not counted in the degree.
    """
    names = ansatz.ring.names()
    generator = fresh_name("alpha", names)
    own = [p for p in basis if not ansatz.is_about_numbers(p)]
    is_linear = all(p.total_degree() == 1 for p in own)
    kept = dict[str, Polynomial]()
    if is_linear:
        conditions = [p for p in own if variables(p)[0] >= len(ansatz.parameters)]
        triangular = {names[variables(p)[0]]: p for p in own}
        free = [name for name in ansatz.parameters + ansatz.constants if name not in triangular]
    else:
        conditions = conditions_of(basis, ansatz)
        algebraic = _algebraic_constants(ansatz) if over_generators else {}
        free = _free_names(basis, conditions, ansatz, algebraic)
        kept = _kept(algebraic, conditions, free, ansatz)
        triangular = _triangular(basis, free, list(kept), generator, ansatz)
    field = _field([generator], kept, free, ansatz)
    standing = (*free, *kept, *ansatz.numbers)
    values = {name: field(field.generator(name).numerator) for name in standing}
    minimal = None
    if generator in triangular:
        values[generator], minimal = _adjoin(triangular.pop(generator), generator, field, values)
    for name, equation in triangular.items():
        if is_linear:  # The basis is reduced, so the other names in it are free.
            values[name] = field(ansatz.ring.gen(names.index(name)) - equation)
        else:
            constant, slope = _coefficients(equation, name, field, values)
            values[name] = -constant / slope
    if any(_value(equation, field, values) for equation in own):
        raise CheckError("a general point does not lie on its component")
    coordinates = {name: values[name] for name in ansatz.parameters + ansatz.constants}
    conditions = [p for p in conditions if not ansatz.is_implied(p)]
    return GeneralPoint(free, conditions, coordinates, generator, field, minimal)


def _field(
    first: Sequence[str], kept: Mapping[str, Polynomial], free: Sequence[str], ansatz: Ansatz
) -> Field:
    field, source = Field([], [*first, *kept, *ansatz.numbers, *free]), ansatz.field
    numbers = {name: source.relations[source.index(name)] for name in ansatz.numbers}
    for name, relation in (*numbers.items(), *kept.items()):
        field.impose(name, relation.project_to_context(field.ring))
    return field


def _algebraic_constants(ansatz: Ansatz) -> dict[str, Polynomial]:
    """Each with its relation, after those that stand in that."""
    source = ansatz.field
    relations = {source.ring.name(index): r for index, r in reversed(source.relations.items())}
    return {name: ansatz.in_ring(r) for name, r in relations.items() if name in ansatz.constants}


def _kept(
    algebraic: Mapping[str, Polynomial],
    conditions: Sequence[Polynomial],
    free: Sequence[str],
    ansatz: Ansatz,
) -> dict[str, Polynomial]:
    """Those whose relation stays irreducible over the free names, the latest first.

    A name in it may also be one to which a condition gives a polynomial in the free names.
    """
    ring, values = ansatz.ring, dict[int, Polynomial]()
    for equation in conditions if algebraic else ():
        bound = [i for i in variables(equation) if ring.name(i) not in (*free, *ansatz.numbers)]
        if len(bound) == 1 and (slope := equation.derivative(bound[0])).is_constant():
            values[bound[0]] = ring.gen(bound[0]) - equation / slope
    kept = dict[str, Polynomial]()
    for name, general in algebraic.items():
        relation = substitute(general, values)
        names = {ring.name(index) for index in variables(relation)}
        if name in names and names <= {name, *kept, *free, *ansatz.numbers}:
            field = _field([name], kept, free, ansatz)
            if univariate.is_irreducible(field(relation), name):
                kept = {name: relation, **kept}
    return kept


def conditions_of(basis: Sequence[Polynomial], ansatz: Ansatz) -> list[Polynomial]:
    if not ansatz.constants:
        return [p for p in basis if ansatz.is_about_numbers(p)]
    if not ansatz.parameters:
        return list(basis)
    return singular.eliminate(basis, range(len(ansatz.parameters)))[::-1]


def _free_names(
    basis: Sequence[Polynomial],
    conditions: Sequence[Polynomial],
    ansatz: Ansatz,
    algebraic: Collection[str],
) -> list[str]:
    """The free variables over which the others have the least degree. None is `algebraic`."""
    parameters = range(len(ansatz.parameters))
    constants = range(len(parameters), len(parameters) + len(ansatz.constants))
    of_constants = len(constants) + len(ansatz.numbers) - codimension(conditions)
    of_parameters = ansatz.ring.nvars() - codimension(basis) - of_constants
    fixed = {variables(p)[0] for p in basis if len(variables(p)) == 1}
    fixed |= set(map(ansatz.ring.variable_to_index, algebraic))
    choices = [
        chosen + others
        for others in itertools.combinations(sorted(set(constants) - fixed), of_constants)
        for chosen in itertools.combinations(sorted(set(parameters) - fixed), of_parameters)
    ]
    degrees = singular.fibre_degrees(basis, choices) if len(choices) > 1 else [1]
    _, best = min((degree or math.inf, c) for degree, c in zip(degrees, choices, strict=True))
    return [ansatz.ring.name(index) for index in best]


def _triangular(
    basis: Sequence[Polynomial],
    free: Sequence[str],
    kept: Sequence[str],
    generator: str,
    ansatz: Ansatz,
) -> dict[str, Polynomial]:
    """The minimal polynomial of a generator, and for each other name an equation linear in it."""
    ring, index = ansatz.ring, ansatz.ring.variable_to_index
    bound = [name for name in ansatz.parameters + ansatz.constants if name not in (*free, *kept)]
    if not bound:
        return {}
    forms = [ring.gen(index(name)) for name in bound]
    forms += [horner(forms, ring.constant(k)) for k in range(1, FORMS + 1)]
    independent, numbers = [*map(index, free)], [*map(index, (*kept, *ansatz.numbers))]
    larger = polynomial_ring([*ring.names(), generator])

    def generated(forms: Sequence[Polynomial]) -> dict[str, Polynomial]:
        """By the first of these that is a generator. It is empty if none is."""
        shape = singular.shape_basis(basis, independent, numbers, forms)
        found = {}
        for equation in (renamed(p, larger) for p in shape):
            used = {larger.name(i) for i in variables(equation)}
            if leading := next((name for name in (*bound, generator) if name in used), None):
                found[leading] = equation
        is_whole = len(found) == len(bound) + 1
        return found if is_whole and all(found[n].degrees()[index(n)] == 1 for n in bound) else {}

    if not (triangular := generated(forms)):
        raise CheckError("found no generator for the function field of a component")
    if not free or len(str(triangular)) <= LONG:
        return triangular
    others = filter(None, (generated([form]) for form in forms[1 : len(bound)]))
    return min([triangular, *others], key=lambda each: len(str(each)))


def _coefficients(
    equation: Polynomial, name: str, field: Field, values: dict[str, Element]
) -> list[Element]:
    parts = coefficients_in(equation, equation.context().variable_to_index(name))
    return [_value(part, field, values) for part in parts]


def _value(polynomial: Polynomial, field: Field, values: dict[str, Element]) -> Element:
    """As `field.evaluate`, which reduces after each product. A low degree needs that only once."""
    known = [values.get(name, field.zero) for name in polynomial.context().names()]
    if polynomial.total_degree() > LOW_DEGREE or not all(v.denominator.is_one() for v in known):
        return field.evaluate(polynomial, values)
    composed = polynomial.compose(*(value.numerator for value in known), ctx=field.ring)
    return field.fraction(composed, field.one.denominator)


def _adjoin(
    equation: Polynomial, name: str, field: Field, values: dict[str, Element]
) -> tuple[Element, Element | None]:
    """A root of the equation, in a generator with a monic minimal polynomial, and that polynomial.

    For a quadratic the generator is the root of the discriminant without its square factors.
    """
    *lower, leading = _coefficients(equation, name, field, values)
    alpha, degree = field.generator(name), len(lower)
    if degree == 1:
        return -lower[0] / leading, None
    if degree == 2:
        discriminant = lower[1] ** 2 - lower[0] * leading * 4
        outside = _square_part(discriminant)
        minimal = alpha**2 - discriminant / outside**2
        root = (alpha * outside - lower[1]) / (leading * 2)
    else:
        scale = field.one if leading.rational() is not None else leading
        terms = (c * scale ** (degree - k) * alpha**k / leading for k, c in enumerate(lower))
        minimal, root = sum(terms, alpha**degree), alpha / scale
    field.impose(name, minimal.numerator)
    return root, minimal


def _square_part(element: Element) -> Element:
    """The s with element/s² free of squares, as far as small primes show."""
    number, factors = element.numerator.factor_squarefree()
    primes = fmpz(abs(number.p * number.q)).factor_smooth(20)
    whole = math.prod(int(p) ** (int(e) // 2) for p, e in primes)
    polynomial = math.prod((f ** (e // 2) for f, e in factors), start=element.denominator)
    return element.field(polynomial * whole / number.q)
