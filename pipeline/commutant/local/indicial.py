"""The roots of an indicial polynomial that differ by integers."""

from collections.abc import Iterable

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.series import T
from commutant.polynomials.rings import Polynomial

Factors = list[tuple[Element, int]]


def rational_factors(polynomial: Polynomial, field: Field) -> Factors:
    """The monic factors over ℚ and the general constants, with their multiplicities."""
    found = ((field(factor), int(count)) for factor, count in polynomial.factor()[1])
    return [(univariate.monic(f, T), count) for f, count in found if univariate.degree(f, T) > 0]


def integer_roots(indicial: Element) -> list[int]:
    """With their multiplicities, rising. Such a root kills the factor of each reduced monomial."""
    field, roots = indicial.field, []
    for factor, count in rational_factors(indicial.numerator, field):
        root = (field.generator(T) - factor).rational()
        roots += [int(root)] * count if root is not None and root.q == 1 else []
    return sorted(roots)


def classes_of(factors: Iterable[tuple[Element, int]]) -> list[tuple[Element, list[int]]]:
    """One factor of each class modulo the integers, and how far all in the class lie above it."""
    classes: list[tuple[Element, list[int]]] = []
    for factor, count in factors:
        for first, members in classes:
            if (distance := _distance(first, factor)) is not None:
                members += [distance] * count
                break
        else:
            classes.append((factor, [0] * count))
    return classes


def dispersion(indicial: Element) -> int:
    """No two roots differ by a larger integer. The roots of the conjugates count too."""
    field, monic = indicial.field, univariate.monic(indicial, T)
    is_rational = monic.names().isdisjoint(map(field.ring.name, field.relations))
    norm = monic.numerator if is_rational else univariate.norm(monic)
    return max(max(c) - min(c) for _, c in classes_of(rational_factors(norm, field)))


def _distance(first: Element, second: Element) -> int | None:
    """The integer by which the roots of one monic polynomial exceed those of another."""
    ours, theirs = (univariate.coefficients(polynomial, T) for polynomial in (first, second))
    distance = ((ours[-2] - theirs[-2]) / (len(ours) - 1)).rational()
    if len(ours) != len(theirs) or distance is None or distance.q != 1:
        return None
    moved = univariate.at(first, T, first.field.generator(T) - int(distance))
    return int(distance) if moved == second else None
