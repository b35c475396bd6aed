"""℘(k·x + a), with half periods."""

from collections.abc import Sequence

from commutant.coefficients.arguments import rate_of
from commutant.coefficients.elliptic import Elliptic, Point
from commutant.coefficients.extension import Curve
from commutant.coefficients.occurrences import HALF_PERIOD
from commutant.coefficients.tower import Tower
from commutant.fields.field import Element
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node
from commutant.polynomials.rings import primitive

INVARIANTS_BY_ROOTS = ("4*e1**2 + 4*e1*e2 + 4*e2**2", "-4*e1**2*e2 - 4*e1*e2**2")
BESIDE_HALF_PERIODS = {
    "e3": "-e1 - e2",
    **{f"e_{i}": f"e{i}" for i in (1, 2, 3)},
    **dict(zip(("g2", "g3"), INVARIANTS_BY_ROOTS, strict=True)),
}
"""With a half period in the text, e1 and e2 are the general constants of the curve."""


class Weierstrass(Elliptic):
    """`given` has each pair of invariants that the text and its definitions name."""

    functions = frozenset({"wp"})

    def __init__(
        self, tower: Tower, given: Sequence[Sequence[Node]], half_periods: Sequence[str]
    ) -> None:
        super().__init__(tower)
        self._given, self._half_periods = given, half_periods
        self.invariants: tuple[Element, ...] = ()
        self.curve: Curve | None = None

    def modulus(self, calls: Sequence[Node]) -> Element | None:
        g2, g3 = self.invariants = tuple(map(self.tower.constant, self._given[0]))
        for pair in self._given:
            if (g2, g3) != tuple(map(self.tower.constant, pair)):
                raise self._given[0][0].place.error(
                    "beside a half period leave the invariants out; --where can fix e1 and e2"
                    if self._half_periods
                    else "every wp must have the same invariants"
                )
        discriminant = g2**3 - g3**2 * 27
        if not discriminant and self._half_periods:
            raise calls[0].place.error("a singular curve has no three half periods")
        return g2**3 / discriminant if discriminant else None

    def generators(self, argument: Element) -> Point:
        tower, text = self.tower, self.tower.print(argument)
        names = tower.adjoin([f"wp_prime({text})", f"wp({text})"], argument)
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

    def argument(self, call: Node) -> Element:
        return self._with_half_period(call)[0]

    def _with_half_period(self, call: Node) -> tuple[Element, int]:
        """The rest of the argument, and the i of its ωᵢ or 0. Modulo periods ω₁ + ω₂ is ω₃."""
        rest, index = super().argument(call), 0
        for name in self._half_periods:
            field = rest.field
            times = field.fraction(rest.numerator.derivative(name), rest.denominator).rational()
            if times is None or times.q != 1 or name in field(rest.denominator).names():
                raise call.place.error("only whole multiples of a half period are supported")
            rest -= field.generator(name) * field(times)
            index ^= int(HALF_PERIOD.sub(r"\1", name)) * int(times.p % 2)
        return rest, index

    def value(self, call: Node) -> Element:
        point, index = self.point(call), self._with_half_period(call)[1]
        if not index:
            if point is None:
                raise call.place.error("wp has a pole there")
            return point[0]
        e, f, g = (self.tower.evaluate(parse(f"e{(index + k - 1) % 3 + 1}")) for k in range(3))
        return e if point is None else e + (e - f) * (e - g) / (point[0] - e)

    def slope(self, call: Node) -> Element:
        """℘′ at the call's argument, which may be a constant."""
        point, index = self.point(call), self._with_half_period(call)[1]
        value = self.value(call)
        if point is None or not index:
            return point[1] if point else value.field.zero
        e = self.tower.evaluate(parse(f"e{index}"))
        return -point[1] * (value - e) / (point[0] - e)
