"""Polynomials in one variable over a field with algebraic generators.

A polynomial is an element of a field that has the variable among its generators, in no relation
and in no denominator.
"""

import itertools
from collections.abc import Iterator, Sequence

from commutant.fields.field import Element, Field
from commutant.fields.linear import Vector, first_dependency, transposed
from commutant.polynomials.rings import Polynomial, coefficients_in, horner, substitute


def degree(polynomial: Element, name: str) -> int:
    return int(polynomial.numerator.degrees()[polynomial.field.index(name)])


def coefficients(polynomial: Element, name: str) -> list[Element]:
    """The coefficients of the powers of the variable, the lowest first."""
    field = polynomial.field
    parts = coefficients_in(polynomial.numerator, field.index(name))
    return [field.fraction(part, polynomial.denominator) for part in parts]


def monic(polynomial: Element, name: str) -> Element:
    return polynomial / coefficients(polynomial, name)[-1]


def at(polynomial: Element, name: str, value: Element) -> Element:
    """The polynomial with a value in the place of its variable."""
    return horner(coefficients(polynomial, name) or [polynomial], value)


def divide(polynomial: Element, divisor: Element, name: str) -> tuple[Element, Element]:
    """The quotient and the remainder, for a monic divisor."""
    field = polynomial.field
    quotient, variable = field.zero, field.generator(name)
    while (excess := degree(polynomial, name) - degree(divisor, name)) >= 0:
        top = polynomial.numerator // variable.numerator ** degree(polynomial, name)
        term = field.fraction(top, polynomial.denominator) * variable**excess
        quotient, polynomial = quotient + term, polynomial - term * divisor
    return quotient, polynomial


def gcd(first: Element, second: Element, name: str) -> Element:
    """The monic greatest common divisor."""
    field = first.field
    if not (is_algebraic(first) or is_algebraic(second)):
        return monic(field(first.numerator.gcd(second.numerator)), name)
    while second:
        second = monic(second, name)
        first, second = second, divide(first, second, name)[1]
    return monic(first, name)


def squarefree(polynomial: Element, name: str) -> Element:
    """The monic polynomial that has each root once."""
    field = polynomial.field
    slope = field(polynomial.numerator.derivative(field.index(name)))
    return monic(divide(polynomial, gcd(polynomial, slope, name), name)[0], name)


def squarefree_parts(polynomial: Element, name: str) -> list[tuple[Element, int]]:
    """For each multiplicity that a root has, the monic polynomial with those roots."""
    parts, roots, multiplicity = [], squarefree(polynomial, name), 0
    while degree(roots, name) > 0:
        polynomial, multiplicity = divide(polynomial, roots, name)[0], multiplicity + 1
        repeated = gcd(roots, polynomial, name)
        if degree(repeated, name) < degree(roots, name):
            parts.append((divide(roots, repeated, name)[0], multiplicity))
        roots = repeated
    return parts


def norm(element: Element) -> Polynomial:
    """The product of the conjugates of the numerator, over the transcendental generators."""
    product = element.numerator
    for index, relation in element.field.relations.items():
        product = relation.resultant(product, index)
    return product


def factor(polynomial: Element, name: str) -> list[tuple[Element, int]]:
    """The monic irreducible factors with their multiplicities, by Trager's method.

    >>> field = Field([], ["t", "i"])
    >>> t, i = map(field.generator, "ti")
    >>> field.impose("i", (i**2 + 1).numerator)
    >>> factor((t**2 + 1) * (t + i) * (t**2 - 2), "t")
    [(t + i, 2), (t - i, 1), (t^2 - 2, 1)]
    """
    parts = squarefree_parts(polynomial, name)
    found = [(prime, multiplicity) for part, multiplicity in parts for prime in _primes(part, name)]
    return sorted(found, key=lambda pair: (degree(pair[0], name), repr(pair[0])))


def is_irreducible(polynomial: Element, name: str) -> bool:
    return [multiplicity for _, multiplicity in factor(polynomial, name)] == [1]


def impose(field: Field, name: str, relation: Polynomial) -> Polynomial:
    """Impose a·tᵈ + … = 0, and give a. Relations must be monic, so the generator stands for a·t."""
    index = field.index(name)
    *lower, scale = coefficients_in(relation.project_to_context(field.ring), index)
    t, size = field.ring.gen(index), len(lower)
    terms = (c * scale ** (size - 1 - k) * t**k for k, c in enumerate(lower))
    field.impose(name, field.reduce(sum(terms, t**size)))
    return scale


def root_of(prime: Element, variable: str, name: str) -> Element:
    """A root of an irreducible polynomial. If need be, its field gets the generator `name`."""
    parts = coefficients(prime, variable)
    if len(parts) == 2:
        return -parts[0] / parts[1]
    larger = prime.field.extended(functions=[name])
    root = larger.generator(name)
    relation = horner([*map(larger.convert, parts)], root).numerator
    return root / larger(impose(larger, name, relation))


def trace(element: Element, name: str) -> Element:
    """The sum of the conjugates under the first algebraic generator, a root of f.

    It is the coefficient of the highest power of that generator in element·f′.
    """
    field, index = element.field, element.field.index(name)
    relation = field.relations[index]
    top = field.ring.gen(index) ** (relation.degrees()[index] - 1)
    product = field.reduce(element.numerator * relation.derivative(index))
    return field.fraction(product // top, element.denominator)


def generated_degree(elements: Sequence[Element], generator: str) -> int:
    """The degree of the field that some elements generate, over the one without `generator`."""
    moving = [element for element in elements if degree(element, generator) > 0]
    span, pending = list[Vector](), [element.field.one for element in moving[:1]]
    while pending:
        new = pending.pop(0)
        columns = [*span, dict(enumerate(coefficients(new, generator)))]
        if first_dependency(transposed(columns), len(columns), new.field) is None:
            span = columns
            pending += [new * element for element in moving]
    return len(span) or 1


def is_algebraic(element: Element) -> bool:
    degrees = element.numerator.degrees()
    return any(degrees[index] > 0 for index in element.field.relations)


def _primes(polynomial: Element, name: str) -> list[Element]:
    """Once the variable is shifted so that the norm is square-free, its factors give ours."""
    field, index = polynomial.field, polynomial.field.index(name)
    if degree(polynomial, name) <= 1:
        return [polynomial] * degree(polynomial, name)
    if not is_algebraic(polynomial):
        parts = [field(f) for f, _ in polynomial.numerator.factor()[1] if f.degrees()[index] > 0]
        if len(parts) > 1:
            return [prime for part in parts for prime in _primes(monic(part, name), name)]
        if not field.relations:
            return [monic(parts[0], name)]
    if degree(polynomial, name) == 2 and (squares := _squares(field)) is not None:
        constant, middle, _ = coefficients(monic(polynomial, name), name)
        if (root := _square_root(middle**2 / 4 - constant, squares)) is None:
            return [polynomial]
        return [field.generator(name) + middle / 2 + each for each in (root, -root)]
    variable = field.ring.gen(index)
    for shift in _shifts(field):
        shifted = field(substitute(polynomial.numerator, {index: variable + shift}))
        factors = [(f, e) for f, e in norm(shifted).factor()[1] if f.degrees()[index] > 0]
        if all(e == 1 for _, e in factors):
            break
    primes = []
    for f, _ in factors[:-1]:  # The last is what the others leave, which saves its gcd.
        primes.append(gcd(field(substitute(f, {index: variable - shift})), polynomial, name))
        polynomial = divide(polynomial, primes[-1], name)[0]
    return [*primes, polynomial]


def _squares(field: Field) -> list[tuple[str, Element]] | None:
    """Each algebraic generator with its square, if all are square roots."""
    squares = [(field.ring.name(i), field.ring.gen(i) ** 2 - f) for i, f in field.relations.items()]
    are_pure = all(square.degrees()[field.index(name)] <= 0 for name, square in squares)
    return [(name, field(square)) for name, square in squares] if are_pure else None


def plain_square_root(element: Element) -> Element | None:
    """That of a non-zero fraction which is a square without the help of any relation."""
    number, factors = (product := element.numerator * element.denominator).factor_squarefree()
    if number < 0 or not (number.p * number.q).is_square() or any(e % 2 for _, e in factors):
        return None
    return element.field(product.sqrt()) / element.field(element.denominator)


def _square_root(element: Element, squares: Sequence[tuple[str, Element]]) -> Element | None:
    """From (r + sg)² = u + vg, where r² is half of u ± √norm. It is far quicker than a norm."""
    field = element.field
    if not element:
        return element
    if not squares:
        return plain_square_root(element)
    (name, square), later = squares[0], squares[1:]
    (u, *rest), g = coefficients(element, name), field.generator(name)
    if not rest:
        return _square_root(u, later) or ((s := _square_root(u / square, later)) and s * g)
    if norm := _square_root(u**2 - rest[0] ** 2 * square, later):
        for half in ((u + norm) / 2, (u - norm) / 2):
            if r := _square_root(half, later):
                return r + rest[0] * g / (r * 2)
    return None


def _shifts(field: Field) -> Iterator[Polynomial]:
    """All but finitely many will do. The short ones come first, since their norms are small."""
    generators = [field.ring.gen(index) for index in field.relations]
    yield field.zero.numerator
    yield from generators[-1:] if generators[1:] else ()
    for k in itertools.count(1):
        yield sum((k**j * t for j, t in enumerate(generators, start=1)), field.zero.numerator)
