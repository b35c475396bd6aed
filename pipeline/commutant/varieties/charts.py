"""Coordinates in which a part of the parameter space is easier to work in."""

from collections.abc import Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from commutant.coefficients.ansatz import Ansatz
from commutant.levels.matrix import LevelMatrix
from commutant.local import exponents
from commutant.local.exponents import Exponents
from commutant.local.singularities import singularities
from commutant.operators.normal_form import normal_form
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Polynomial, Ring, moved, substitute, variables
from commutant.varieties.adjoints import Involution, reflected
from commutant.varieties.decomposition import canonical, image
from commutant.varieties.families import Pole


class Chart(Struct, frozen=True):
    """A finite map into the parameter space, with the level matrix pulled back along it.

    A finite map takes closed sets onto closed sets, so all work can be done in the chart.
    Variables without `coordinates` stand for themselves.
    """

    matrix: LevelMatrix
    ring: Ring
    coordinates: Mapping[int, Polynomial] = {}
    involution: Involution = {}
    """It follows the map, where there are no coordinates to put it into."""

    def reflected(self, involution: Involution) -> "Chart":
        """The map followed by an involution. That is far faster than to reflect a long basis."""
        if not self.coordinates:
            return replace(self, involution=involution)
        both = {i: substitute(value, self.coordinates) for i, value in involution.items()}
        return replace(self, coordinates=both)

    def image(self, stratum: Stratum) -> Stratum:
        """It is given by its reduced Gröbner basis."""
        if self.involution:
            return reflected(stratum, self.involution)
        return canonical(self._image(stratum) if self.coordinates else stratum)

    def _image(self, stratum: Stratum) -> Stratum:
        fixed = {i: stratum.reduce(value) for i, value in self.coordinates.items()}
        is_point = all(value.is_constant() for value in fixed.values())
        if is_point and fixed.keys().isdisjoint(variables(*stratum.basis)):
            return Stratum({**stratum.values, **fixed}, stratum.basis)
        values = (self.coordinates.get(i, own) for i, own in enumerate(self.ring.gens()))
        return image(dict(enumerate(map(stratum.reduce, values))), stratum.basis, self.ring)


def pole_of(ansatz: Ansatz) -> Pole | None:
    """A pole, the same for all parameters, at which the leading part is the rational family."""
    names = set(ansatz.ring.names()) - set(ansatz.numbers)
    for point in filter(None, singularities(normal_form(ansatz.operator))):
        if not point.is_regular or point.speed is None or point.place.others:
            continue
        below = [*point.speed, point.place.centre, *(term[2] for term in point.terms.values())]
        relations = variables(*point.place.residues.relations.values())
        moving = {point.place.residues.ring.name(index) for index in relations}
        if not names.isdisjoint(moving.union(*(value.names() for value in below))):
            continue
        pole = {}
        for value in (above for above, under in point.leading.values() if under == 1):
            for name in value.names().intersection(ansatz.parameters):
                if scale := (value / value.field.generator(name)).rational():
                    pole[name] = scale
        if len(pole) == ansatz.operator.order - 1:
            return tuple(pole.items())
    return None


def at_pole(
    choice: Sequence[Exponents], pole: Pole, matrix: LevelMatrix, ring: Ring
) -> tuple[Chart, Stratum]:
    """Where the operator at the pole has these patterns of exponents.

    Several patterns give a chart in their shifts, where the equations split into linear factors.
    The shifts take the places of the first parameters of the pole.
    """
    values = coordinates_at_pole(choice, pole, ring)
    if len(choice) == 1:
        return Chart(matrix, ring), Stratum(values)
    rows = [{j: substitute(entry, values) for j, entry in row.items()} for row in matrix.rows]
    return Chart(replace(matrix, rows=rows), ring, values), Stratum()


def coordinates_at_pole(
    choice: Sequence[Exponents], pole: Pole, ring: Ring
) -> dict[int, Polynomial]:
    places = [ring.variable_to_index(name) for name, _ in pole]
    if len(choice) == 1:
        found = [ring.constant(value) for value in exponents.coordinates(choice[0])]
    else:
        shifts = dict(enumerate(places[: len(choice) - 1]))
        found = [moved(value, ring, shifts) for value in exponents.parametrization(choice)]
    return {i: value / scale for i, (_, scale), value in zip(places, pole, found, strict=True)}
