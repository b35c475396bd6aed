"""Functions of k·x + c on one elliptic curve: what Weierstrass's and Jacobi's have in common.

Each z in the basis of the arguments is a point of the curve, with its coordinates as generators.
All other arguments follow from the addition theorem. Points whose arguments are independent over
the endomorphisms of the curve have independent coordinates, also over x and the exponentials
(Brownawell and Kubota). The endomorphisms are the integers, unless j is an algebraic number.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from commutant import limits
from commutant.fields.arguments import Lattice, Part, rate_of
from commutant.fields.field import Element
from commutant.fields.tower import Call, Tower

Point = tuple[Element, ...]


class Elliptic(ABC):
    def __init__(self, tower: Tower) -> None:
        self.tower = tower
        self._lattices: list[tuple[Lattice, list[Point]]] = []

    @abstractmethod
    def modulus(self, calls: Sequence[Call]) -> Element | None:
        """Fix the curve, and give a constant that its j is a function of; None if singular."""

    @abstractmethod
    def generators(self, argument: Element) -> Point:
        """Adjoin the coordinates at a new argument."""

    @abstractmethod
    def add(self, first: Point, second: Point) -> Point:
        """The sum of two points that are not opposite."""

    @abstractmethod
    def opposite(self, point: Point) -> Point: ...

    def argument(self, call: Call) -> Element:
        return self.tower.field.convert(call.argument)

    def adjoin(self, calls: Sequence[Call]) -> None:
        tower, refuse = self.tower, calls[0].refuse
        modulus = self.modulus(calls)
        lattice = Lattice([self.argument(call) for call in calls], tower)
        parts = [part for each, _ in self._lattices for part in each.parts]
        if set(parts) - {Part.RATE} and set(lattice.parts) - {Part.RATE}:
            raise refuse("put a name in the place of the elliptic function in this argument")
        if (count := len(parts + lattice.parts)) > limits.ELLIPTIC_ARGUMENTS:
            raise refuse(
                f"there are more than {limits.ELLIPTIC_ARGUMENTS} independent elliptic arguments"
            )
        names = set().union(*(z.names() for z in lattice.basis))
        is_algebraic = any(tower.field.index(name) in tower.field.relations for name in names)
        is_general = modulus is not None and not tower.general.isdisjoint(modulus.names())
        if modulus is None and (count > 1 or lattice.parts != [Part.RATE]):
            raise refuse("on a singular curve this is elementary; write it so")
        if count > 1 and is_algebraic and not is_general:
            raise refuse(
                "this curve could have complex multiplication, which would tie these arguments "
                "together, so there would be no zero test"
            )
        rates = [rate_of(z) for z in lattice.basis if not z.is_constant()]
        tower.degenerate += rates
        if rates[1:] and any(tower.general & rate.names() for rate in rates):
            reason = "in a family, the wave numbers of elliptic functions must have rational ratios"
            tower.obstacles.append(refuse(reason))
        for z, part in zip(lattice.basis, lattice.parts, strict=True):
            if part == Part.NUMBER:
                tower.add_transcendental(f"the elliptic function at {tower.print(z)}", refuse)
        points = [self.generators(tower.field.convert(z)) for z in reversed(lattice.basis)]
        self._lattices.append((lattice, points[::-1]))

    def point(self, call: Call) -> Point | None:
        """The coordinates at the call's argument. None is the origin."""
        argument, field = self.argument(call), self.tower.field
        for lattice, points in self._lattices:
            if (multiples := lattice.coordinates(argument)) is None:
                continue
            if sum(map(abs, multiples)) > limits.ELLIPTIC_MULTIPLE:
                raise call.refuse(
                    f"this argument is a sum of more than {limits.ELLIPTIC_MULTIPLE} basic ones"
                )
            total = None
            for k, generators in reversed(list(zip(multiples, points, strict=True))):
                step = tuple(map(field.convert, generators))
                step = step if k > 0 else self.opposite(step)
                for _ in range(abs(k)):
                    total = step if total is None else self.add(total, step)
            return total
        raise call.refuse("this function is not in the field")
