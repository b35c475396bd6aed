"""sn, cn and dn of k·x + a, and their quotients. Only m = k² of the modulus k matters."""

from collections.abc import Sequence

from commutant.fields.arguments import rate_of
from commutant.fields.elliptic import Elliptic, Point
from commutant.fields.field import Element
from commutant.fields.tower import Call, Tower
from commutant.fields.univariate import plain_square_root
from commutant.formulas.functions import JACOBI
from commutant.formulas.generators import Generator


class Jacobi(Elliptic):
    functions = JACOBI

    def __init__(self, tower: Tower) -> None:
        super().__init__(tower)
        self._m: Element | None = None

    @property
    def m(self) -> Element:
        assert self._m is not None, "the curve is fixed first"
        return self.tower.field.convert(self._m)

    def modulus(self, calls: Sequence[Call]) -> Element:
        for call in calls:
            m = self.tower.field.convert(*call.invariants)
            if m == 0 or m == 1:
                kind = "hyperbolic" if m else "trigonometric"
                raise call.refuse(f"at this modulus {call.function} is {kind}; write it so")
            self._m = self._m or m
            if m != self.m:
                raise call.refuse("all of Jacobi's functions must have the same modulus")
        self.tower.degenerate += [self.m, self.m - 1]
        return self.m

    def _modulus_text(self) -> str:
        m, printer = self.m, self.tower.print
        root = plain_square_root(m)
        return f"sqrt({printer(m)})" if root is None else printer(root)

    def generators(self, argument: Element) -> Point:
        tower, inside = self.tower, (self.tower.print(argument), self._modulus_text())
        names = tower.adjoin([Generator.of(f, *inside) for f in ("dn", "cn", "sn")], argument)
        field, m = tower.field, self.m
        scaled, cn, sn = map(field.generator, names)
        tower.impose(names[1], (cn**2 + sn**2 - 1).numerator)
        dn = tower.impose(names[0], (scaled**2 + m * sn**2 - 1).numerator)
        rate = field.convert(rate_of(argument))
        slopes = (-m * sn * cn * field(dn.denominator), -sn * dn, cn * dn)
        tower.derive({name: slope * rate for name, slope in zip(names, slopes, strict=True)})
        return sn, cn, dn

    def opposite(self, point: Point) -> Point:
        return -point[0], *point[1:]

    def add(self, first: Point, second: Point) -> Point:
        (s, c, d), (t, e, f), m = first, second, self.m
        tops = (s * e * f + t * c * d, c * e - s * t * d * f, d * f - m * s * t * c * e)
        return tuple(top / (-m * (s * t) ** 2 + 1) for top in tops)

    def value(self, call: Call) -> Element:
        """In Glaisher's names, pq is pn over qn."""
        field = self.tower.field
        if field.convert(*call.invariants) != self.m:
            raise call.refuse("this function is not in the field")
        point = self.point(call) or (field.zero, field.one, field.one)
        above, below = ((*point, field.one)["scdn".index(letter)] for letter in call.function)
        if not below:
            raise call.refuse("this divides by zero")
        return above / below
