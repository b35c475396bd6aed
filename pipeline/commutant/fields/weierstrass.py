"""℘(k·x + a), with half periods."""

from collections.abc import Callable, Sequence

from commutant.fields.arguments import rate_of
from commutant.fields.elliptic import Elliptic, Point
from commutant.fields.extension import Curve
from commutant.fields.field import Element
from commutant.fields.tower import Call, Tower
from commutant.formulas.generators import Generator
from commutant.formulas.names import HALF_PERIOD
from commutant.polynomials.rings import primitive


class Weierstrass(Elliptic):
    """`half_periods` are constants of the tower that stand for ωᵢ, and `root` gives ℘(ωᵢ) = eᵢ."""

    functions = frozenset({"wp"})

    def __init__(
        self, tower: Tower, half_periods: Sequence[str], root: Callable[[int], Element]
    ) -> None:
        super().__init__(tower)
        self._half_periods, self._root = half_periods, root
        self.invariants: tuple[Element, ...] = ()
        self.curve: Curve | None = None

    def modulus(self, calls: Sequence[Call]) -> Element | None:
        g2, g3 = self.invariants = calls[0].invariants
        discriminant = g2**3 - g3**2 * 27
        if not discriminant and self._half_periods:
            raise calls[0].refuse("a singular curve has no three half periods")
        return g2**3 / discriminant if discriminant else None

    def generators(self, argument: Element) -> Point:
        tower, text = self.tower, self.tower.print(argument)
        names = tower.adjoin([Generator.of("wp", text, order=k) for k in (1, 0)], argument)
        field = tower.field
        (prime, wp), (g2, g3) = map(field.generator, names), map(field.convert, self.invariants)
        relation = primitive((prime**2 - wp**3 * 4 + g2 * wp + g3).numerator)
        if argument.is_constant():
            return wp, tower.impose(names[0], relation)
        self.curve = Curve("wp", (names[0], names[1]), relation)
        return wp, self.curve.install(tower, field.convert(rate_of(argument)))

    def opposite(self, point: Point) -> Point:
        return point[0], -point[1]

    def add(self, first: Point, second: Point) -> Point:
        """The third point on the chord, or on the tangent, reflected."""
        (u, du), (v, dv) = first, second
        g2 = u.field.convert(self.invariants[0])
        slope = (u**2 * 12 - g2) / (du * 2) if u == v else (du - dv) / (u - v)
        w = slope**2 / 4 - u - v
        return w, -(dv + slope * (w - v))

    def argument(self, call: Call) -> Element:
        return self._with_half_period(call)[0]

    def _with_half_period(self, call: Call) -> tuple[Element, int]:
        """The rest of the argument, and the i of its ωᵢ or 0. Modulo periods ω₁ + ω₂ is ω₃."""
        rest, index = super().argument(call), 0
        for name in self._half_periods:
            field = rest.field
            times = field.fraction(rest.numerator.derivative(name), rest.denominator).rational()
            if times is None or times.q != 1 or name in field(rest.denominator).names():
                raise call.refuse("only whole multiples of a half period are supported")
            rest -= field.generator(name) * field(times)
            index ^= int(HALF_PERIOD.sub(r"\1", name)) * int(times.p % 2)
        return rest, index

    def value(self, call: Call) -> Element:
        point, index = self.point(call), self._with_half_period(call)[1]
        if not index:
            if point is None:
                raise call.refuse("wp has a pole there")
            return point[0]
        e, f, g = (self._root((index + k - 1) % 3 + 1) for k in range(3))
        return e if point is None else e + (e - f) * (e - g) / (point[0] - e)

    def slope(self, call: Call) -> Element:
        """℘′ at the call's argument, which may be a constant."""
        point, index = self.point(call), self._with_half_period(call)[1]
        value = self.value(call)
        if point is None or not index:
            return point[1] if point else value.field.zero
        e = self._root(index)
        return -point[1] * (value - e) / (point[0] - e)
