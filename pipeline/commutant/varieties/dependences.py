"""The wave numbers at which the monomials of a level matrix are not independent."""

import itertools
import math
from collections.abc import Iterable, Iterator

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.errors import CommutantError
from commutant.fields.field import Element
from commutant.operators.systems import collect
from commutant.polynomials.rings import Polynomial


def resonances(field: DifferentialField, polynomials: Iterable[Polynomial]) -> Iterator[Element]:
    """Constants, one of which vanishes if two exponentials in these polynomials coincide.

    The wave numbers obey a relation over ℚ on a dense set, but only the relations between the
    frequencies that occur can change the answer.
    """
    frequencies = field.tower.frequencies
    rates = [field.convert(frequency.rate) for frequency in frequencies]
    if not any(rate.names() - set(field.numbers) for rate in rates):
        return
    monomials = {monomial for p in polynomials for monomial in collect(p, field)}
    ranges = []
    for frequency in frequencies:
        slots = [field.functions.index(name) for name in frequency.names]
        # A product of d sines and cosines has the frequencies from −d to d.
        span = len(slots) * max((sum(m[i] for i in slots) for m in monomials), default=0)
        ranges.append(range(-max(span, 1), max(span, 1) + 1))
    if math.prod(map(len, ranges)) > 2 * limits.DEPENDENCES:
        raise CommutantError(
            f"the wave numbers could obey over {limits.DEPENDENCES:,} relations that change the "
            "answer; give some of them values"
        )
    for multiples in sorted(itertools.product(*ranges), key=lambda v: sum(map(abs, v))):
        if math.gcd(*multiples) == 1 and next(filter(None, multiples)) > 0:
            parts = [field.zero, field.zero]
            for k, rate, frequency in zip(multiples, rates, frequencies, strict=True):
                parts[frequency.is_imaginary] += rate * k
            real, imaginary = parts
            yield real**2 + imaginary**2 if real and imaginary else real or imaginary
