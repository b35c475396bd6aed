"""Exponential, hyperbolic and trigonometric functions of k·x + c.

Each is rational in some exp(z). If the rates of the z's are independent over ℚ, the exp(z) are
algebraically independent over ℂ(x), and add no constants. A z without x gives a constant. Such
constants are independent if the z's are: by Ax's theorem where they hold general names, and by
Lindemann and Weierstrass where they are algebraic numbers. Multiples of iπ give roots of unity.
"""

import math
from collections.abc import Collection, Sequence

from flint import fmpq, fmpz_poly
from msgspec import Struct
from msgspec.structs import replace

from commutant import limits
from commutant.fields.arguments import Lattice, Part, Vectors, apart, rate_of
from commutant.fields.field import Element
from commutant.fields.roots import Radical, Roots
from commutant.fields.tower import Call, Frequency, Tower
from commutant.fields.waves import Waves
from commutant.formulas.functions import ELEMENTARY, HYPERBOLIC, TRIGONOMETRIC
from commutant.formulas.generators import Generator

_COSINE_AND_SINE = {
    3: ({1: 2}, {3: 2}),
    4: ({2: 2}, {2: 2}),
    6: ({3: 2}, {1: 2}),
    12: ({6: 1, 2: 1}, {6: 1, 2: -1}),
}
"""Four times the cosine and the sine of π/q, by the coefficient of each square root."""


class _Circular(Struct, frozen=True):
    """The sine and cosine, or their hyperbolic kin, of an argument that no other is tied to."""

    argument: Element
    functions: tuple[str, ...]
    names: tuple[str, str]


class _Powers(Struct, frozen=True):
    """exp(z) for each z in the basis of a lattice."""

    lattice: Lattice
    values: list[Element]


class Exponentials:
    """`divisors` are the functions that stand in a denominator. `finer` divides the arguments.

    With `has_pi`, the constant pi is π.
    """

    functions = ELEMENTARY

    def __init__(
        self, tower: Tower, roots: Roots, divisors: Collection[str], finer: int, *, has_pi: bool
    ) -> None:
        self._tower, self._roots, self._divisors = tower, roots, divisors
        self._finer, self._has_pi = finer, has_pi
        self._circles: list[_Circular] = []
        self._powers: list[_Powers] = []
        self._unit: Element | None = None
        self._has_constants = False

    def adjoin(self, calls: Sequence[Call]) -> None:
        tower = self._tower
        arguments = [tower.field.convert(call.argument) for call in calls]
        algebraic = {tower.field.ring.name(index) for index in tower.field.relations}
        could_hide_i = any(z.names() & algebraic for z in arguments) and (
            self._has_pi or len({call.function in TRIGONOMETRIC for call in calls}) > 1
        )
        if could_hide_i or "I" in algebraic:
            self._unit = self._root(-1, 2, calls[0])
        exponents, period = self._exponents(calls)
        self._check(Lattice(exponents, tower, period), calls[0])
        vectors = Vectors.of(exponents, tower, period)
        tower.has_e |= any(unit.rational() for unit in vectors.units)
        rays = self._circular_rays(calls, vectors)
        for ray in sorted(rays, key=lambda ray: calls[ray[0]].function in HYPERBOLIC):
            self._adjoin_circle([calls[i] for i in ray], [arguments[i] for i in ray])
        done = {i for ray in rays for i in ray}
        if rest := [call for i, call in enumerate(calls) if i not in done and arguments[i]]:
            self._adjoin_powers(rest)

    def _exponents(self, calls: Sequence[Call]) -> tuple[list[Element], Element | None]:
        """The z of each call, and iπ if pi is the number. An i that the field lacks is lent."""
        field = self._tower.field
        if self._unit is None:
            field = field.extended(constants=["I"])
            field.impose("I", (field.generator("I") ** 2 + 1).numerator)
        i = field.generator("I") if self._unit is None else field.convert(self._unit)
        exponents = [
            field.convert(call.argument) * (i if call.function in TRIGONOMETRIC else 1)
            for call in calls
        ]
        has_pi = self._has_pi and "pi" in field.constants
        return exponents, i * field.generator("pi") if has_pi else None

    def _check(self, lattice: Lattice, call: Call) -> None:
        if len(lattice.basis) > limits.WAVES:
            raise call.refuse(f"there are more than {limits.WAVES} independent arguments")
        has_constants = bool({Part.GENERAL, Part.NUMBER} & set(lattice.parts))
        if has_constants and self._has_constants:
            raise call.refuse(
                "the constants inside and outside these arguments could be dependent, so there "
                "would be no zero test; put a name in the place of the inner function"
            )
        self._has_constants |= has_constants
        if Part.NUMBER in lattice.parts:
            self._tower.add_transcendental("the exponential of a number", call.refuse)

    @staticmethod
    def _circular_rays(calls: Sequence[Call], vectors: Vectors) -> list[list[int]]:
        """The calls on each line that the others do not reach, if they are of one family."""
        rays: dict[tuple[fmpq, ...], list[int]] = {}
        for index, row in enumerate(vectors.rows):
            if first := next(filter(None, row), None):
                rays.setdefault(tuple(entry / first for entry in row), []).append(index)
        width = vectors.parts.count(Part.RATE)
        period = [[fmpq(part == Part.PERIOD) for part in vectors.parts]]
        by_rate, by_all = apart([ray[:width] for ray in rays]), apart([*rays, *period])
        return [
            members
            for k, (ray, members) in enumerate(rays.items())
            if (by_rate if any(ray[:width]) else by_all)[k]
            and any(
                {calls[i].function for i in members} <= {*f} for f in (HYPERBOLIC, TRIGONOMETRIC)
            )
        ]

    def _adjoin_circle(self, calls: Sequence[Call], arguments: Sequence[Element]) -> None:
        tower, used = self._tower, {call.function for call in calls}
        (base,) = Lattice(arguments, tower).basis
        base = base if base.is_constant() else base / self._finer
        functions = TRIGONOMETRIC if calls[0].function in TRIGONOMETRIC else HYPERBOLIC
        generators = [Generator.of(function, tower.print(base)) for function in functions]
        step = 1 if _prefers_cosine(used, self._divisors, functions) else -1
        names = tower.adjoin(generators[:2][::step], base)
        field, sign = tower.field, 1 if functions == TRIGONOMETRIC else -1
        (odd, even), rate = names[::step], field.convert(rate_of(base))
        sine, cosine = field.generator(odd), field.generator(even)
        relation = (cosine**2 + sine**2 * sign - 1).numerator
        tower.impose(names[0], relation / relation.leading_coefficient())
        tower.derive({odd: cosine * rate, even: sine * rate * -sign})
        self._circles.append(_Circular(base, functions, (odd, even)))
        tower.frequencies += [Frequency((odd, even), rate, sign == 1)] if rate else []
        if names[0] not in tower.abbreviations:
            printer, square = tower.print, (field.generator(names[0]) ** 2).numerator
            own = {even: (odd, generators[4].text, generators[2].text)}
            own = own if step == 1 and used.isdisjoint(functions[:2]) else {}
            tower.print = replace(
                printer,
                squares={**printer.squares, names[0]: square},
                reciprocals={**printer.reciprocals, **own},
            )

    def _adjoin_powers(self, calls: Sequence[Call]) -> None:
        tower, used = self._tower, {call.function for call in calls}
        if not used.isdisjoint(TRIGONOMETRIC):
            self._unit = self._root(-1, 2, calls[0])
        exponents, period = self._exponents(calls)
        lattice = Lattice(exponents, tower, period)
        values, arguments = list[Element](), dict[str, Element]()
        lattice.basis = [z if z.is_constant() else z / self._finer for z in lattice.basis]
        for z, part in reversed(list(zip(lattice.basis, lattice.parts, strict=True))):
            if part == Part.PERIOD and period and (turn := (z / period).rational()):
                q = int(turn.q)
                root = self._root_of_unity(q, calls[0])
                values.insert(0, root ** int(turn.p % (2 * q)))
                continue
            (name,) = tower.adjoin([Generator.of("exp", tower.print(z))], z)
            values.insert(0, tower.field.generator(name))
            rate = tower.field.convert(rate_of(z))
            tower.derive({name: values[0] * rate})
            tower.frequencies += [Frequency((name,), rate)] if rate else []
            arguments |= {} if name in tower.abbreviations else {name: z}
        self._powers.append(_Powers(lattice, values))
        arguments, waves = dict(reversed(arguments.items())), tower.print.waves
        if used <= set(HYPERBOLIC):
            waves = Waves(arguments)
        elif used <= set(TRIGONOMETRIC) and self._unit:
            real = {name: z / z.field.convert(self._unit) for name, z in arguments.items()}
            waves = Waves(real, self._unit)
        exponentials = (*tower.print.exponentials, arguments)
        tower.print = replace(tower.print, exponentials=exponentials, waves=waves)

    def _root_of_unity(self, q: int, call: Call) -> Element:
        """exp(iπ/q), in the square roots that a reader expects where there are such."""
        if q not in _COSINE_AND_SINE:
            return self._root(-1, q, call)
        radicands = {-1, *(n for part in _COSINE_AND_SINE[q] for n in part)}
        radicals = [Radical(self._tower.field(n), fmpq(1, 2), call.refuse) for n in radicands]
        self._roots.adjoin(radicals)
        cosine, sine = (
            sum((self._root(n, 2, call) * c for n, c in part.items()), self._tower.field.zero) / 4
            for part in _COSINE_AND_SINE[q]
        )
        return cosine + self._root(-1, 2, call) * sine

    def _root(self, number: int, order: int, call: Call) -> Element:
        radical = Radical(self._tower.field(number), fmpq(1, order), call.refuse)
        self._roots.adjoin([radical])
        return self._roots.value(radical)

    def value(self, call: Call) -> Element:
        try:
            odd, even = self._odd_and_even(call)
            if call.function == "exp":
                return odd + even
            position = (*HYPERBOLIC, *TRIGONOMETRIC).index(call.function) % 6
            one = odd.field.one
            pairs = [(odd, one), (even, one), (odd, even), (one, odd), (one, even), (even, odd)]
            return pairs[position][0] / pairs[position][1]
        except ZeroDivisionError:
            raise call.refuse("this divides by zero") from None

    def _odd_and_even(self, call: Call) -> tuple[Element, Element]:
        field, z = self._tower.field, self._tower.field.convert(call.argument)
        if not z:
            return field.zero, field.one
        for circle in self._circles:
            k = (z / field.convert(circle.argument)).rational()
            if call.function in circle.functions and k is not None and k.q == 1:
                sine, cosine = map(field.generator, circle.names)
                size = abs(self._multiple(int(k), call))
                second = _at(fmpz_poly.chebyshev_u(size - 1), cosine) * (1 if k > 0 else -1)
                return sine * second, _at(fmpz_poly.chebyshev_t(size), cosine)
        is_real = call.function not in TRIGONOMETRIC
        unit = field.one if is_real or self._unit is None else field.convert(self._unit)
        for powers in self._powers if is_real or self._unit else ():
            if (multiples := powers.lattice.coordinates(z * unit)) is not None:
                pairs = zip(powers.values, multiples, strict=True)
                factors = (field.convert(t) ** self._multiple(k, call) for t, k in pairs)
                t = math.prod(factors, start=field.one)
                return (t - 1 / t) / (unit * 2), (t + 1 / t) / 2
        raise call.refuse("this function is not in the field")

    def _multiple(self, k: int, call: Call) -> int:
        if abs(k) > (largest := self._tower.largest_multiple):
            raise call.refuse(f"this argument is over {largest} times their common divisor")
        return k


def _at(polynomial: fmpz_poly, generator: Element) -> Element:
    terms = (c * generator.numerator**k for k, c in enumerate(polynomial.coeffs()) if c)
    return generator.field(sum(terms, generator.field.zero.numerator))


def _prefers_cosine(used: set[str], divisors: Collection[str], functions: tuple[str, ...]) -> bool:
    """Whether the text divides by the cosine or, if it divides by neither, has it at all.

    The other one is the algebraic generator, which stays out of denominators.
    """
    sine, cosine, tangent, cosecant, secant, cotangent = functions
    if cosine in used.intersection(divisors) or not used.isdisjoint((tangent, secant)):
        return True
    if sine in used.intersection(divisors) or not used.isdisjoint((cosecant, cotangent)):
        return False
    return cosine in used
