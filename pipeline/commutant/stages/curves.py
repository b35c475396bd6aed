"""From a curve to the operators that have it."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from commutant import limits
from commutant.coefficients.algebraic import with_root
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import field_of
from commutant.errors import CheckError, InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.forms.dressed import by_powers, dressed_texts, tau_text
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import replaced, unused
from commutant.formulas.parser import names_in, parse_once
from commutant.operators.darboux import Intertwiner, Seed
from commutant.operators.ring import Operator
from commutant.polynomials.rings import horner
from commutant.reading.curves import COORDINATES, CurveText
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import FromCurve
from commutant.spectral.plane import PlaneCurve, require_low_genus
from commutant.spectral.subrings import Slot, Subring, Z, seeds
from commutant.stages.versions import stored_as


@stored_as("from_curve", version=1)
def from_curve(curve: CurveText) -> FromCurve:
    return construction(curve).record()


@stored_as("partner", version=1)
def partner(curve: CurveText, element: str) -> Texts:
    return construction(curve).partner(element)


def curve_of(record: FromCurve) -> CurveText:
    """What was asked, without the algebraic constants that only the singular points need."""
    given = [record.equation] if record.equation else list(record.polynomials)
    where = list[tuple[str, str]]()
    for name, polynomial in reversed(record.definitions.tower):
        if name in names_in(*given):
            where.insert(0, (name, polynomial))
            given.append(polynomial)
    polynomials = () if record.equation else record.polynomials
    return CurveText(polynomials, record.equation, Definitions(where=tuple(where)))


def construction(curve: CurveText) -> "Rational | Lame":
    if curve.equation is None:
        return Rational(curve, curve.polynomials)
    field = _field([curve.equation], curve.definitions)
    plane = PlaneCurve(equation := field.element(parse_once(curve.equation)))
    if plane.orders == [3] and (lame := Lame(curve, equation)).is_smooth:
        return lame
    values = plane.parametrization(Z)
    field = _field([curve.equation, Z], curve.definitions)
    lamda, mu = map(field.convert, values)
    if univariate.at(univariate.at(field.convert(equation), "mu", mu), "lamda", lamda):
        raise CheckError("the parametrization does not lie on the curve")
    return Rational(curve, (field.print(lamda), field.print(mu)))


def _field(texts: Iterable[str], definitions: Definitions) -> DifferentialField:
    field = DifferentialField(map(parse_once, texts), definitions)
    field.require_zero_test()
    return field


def _equation(curve: CurveText) -> str | None:
    if curve.equation is None:
        return None
    return by_powers(
        _field([curve.equation], curve.definitions).element(parse_once(curve.equation)), "mu"
    )


def _constants(curve: CurveText) -> Texts:
    field = _field([*curve.polynomials, curve.equation or "0"], curve.definitions)
    own = COORDINATES if curve.equation else (Z,)
    return tuple(name for name in field.general if name not in own)


class Rational:
    """The operators of a ring of polynomials in z, as Darboux transforms of polynomials in D."""

    def __init__(self, curve: CurveText, polynomials: Texts) -> None:
        self._curve, self._polynomials = curve, polynomials
        plain = _field([*polynomials, "x"], curve.definitions)
        self.ring = self._ring_over(plain)
        require_low_genus(self.ring.genus)
        roots, split = _roots(self.ring.conductor())
        texts = [split.print(root) for root, _ in roots]
        conditions = self._ring_over(split).conditions(roots) if roots else {}
        self.names = _names(list(conditions), [*polynomials, *split.names])
        waves = ["1" if text == "0" else f"exp(({text})*x)" for text in texts]
        formulas = [*polynomials, *texts, *waves, *self.names.values(), "x"]
        field = self.field = _field(formulas, split.definitions)

        def element(text: str) -> Element:
            return field.element(parse_once(text))

        moved = {
            key: {slot: element(split.print(c)) for slot, c in functional.items()}
            for key, functional in conditions.items()
        }
        self._constants = {slot: element(name) for slot, name in self.names.items()}
        self._seeds = partial(seeds, moved, [*map(element, waves)])
        # One cusp at 0 has x only in x + t1. That sum is left unexpanded.
        self._shift = {"x": f"(x + {self.names[0, 1]})"} if texts == ["0"] else {}

    @property
    def seeds(self) -> list[Seed]:
        return self._seeds(self._constants) if self.names else []

    @cached_property
    def _first(self) -> Operator:
        return self._start(self.field.element(parse_once(self._polynomials[0])))

    def _ring_over(self, field: DifferentialField) -> Subring:
        return Subring([field.element(parse_once(text)) for text in self._polynomials])

    @cached_property
    def _intertwiner(self) -> Intertwiner | None:
        kept = {slot: c for slot, c in self._constants.items() if not self._shift or slot != (0, 1)}
        return Intertwiner(self._seeds(kept)) if self.names else None

    def _shifted(self, *texts: str) -> Texts:
        return tuple(replaced(text, self._shift) for text in texts)

    def _start(self, polynomial: Element) -> Operator:
        return Operator.from_coefficients(univariate.coefficients(polynomial, Z) or [polynomial])

    def _dressed(self, start: Operator) -> Texts:
        if self._intertwiner is None or start.order < 1:
            return tuple(self.field.texts(start))
        return self._shifted(*dressed_texts(self._intertwiner.dressed(start)))

    def outline(self) -> FromCurve:
        """The record without what takes a Wronskian."""
        return FromCurve(
            **BaseField.of(self.field.definitions, tuple(self.names.values())).fields(),
            curve_constants=_constants(self._curve),
            equation=_equation(self._curve),
            polynomials=tuple(
                by_powers(self.field.element(parse_once(p)), Z) for p in self._polynomials
            ),
            genus=self.ring.genus,
            orders=tuple(self.ring.orders(self._first.order)),
            start=tuple(self.field.texts(self._first)),
            operator=(),
        )

    def record(self) -> FromCurve:
        W = self._intertwiner
        return self.outline().replace(
            operator=self._dressed(self._first),
            tau=self._shifted(tau_text(W.unit, W.core, []))[0] if W else "1",
            W=self._shifted(*dressed_texts(W.operator)) if W else ("1",),
        )

    def partner(self, element: str) -> Texts:
        if self._curve.equation:
            values = zip(COORDINATES, self._polynomials, strict=True)
            element = replaced(element, {name: f"({text})" for name, text in values})
        _require_known(element, self.field)
        polynomial = self.field.element(parse_once(element))
        if self._ring_over(self.field).remainder(polynomial):
            raise InputError("this polynomial is not in the ring of the curve")
        if (start := self._start(polynomial)).order > limits.LEVEL:
            raise InputError(f"the order is above the limit of {limits.LEVEL}")
        return self._dressed(start)


def _require_known(element: str, field: DifferentialField) -> None:
    if unknown := names_in(element) - {*field.names, "I", "sqrt", "exp"}:
        raise InputError(f"{min(unknown)} is no name of the curve")


def _roots(polynomial: Element) -> tuple[list[tuple[Element, int]], DifferentialField]:
    """With their multiplicities, in a field that has them all."""
    while True:
        field = field_of(polynomial)
        primes = univariate.factor(polynomial, Z) if univariate.degree(polynomial, Z) > 0 else []
        if not (left := [prime for prime, _ in primes if univariate.degree(prime, Z) > 1]):
            return [(field.generator(Z) - prime, count) for prime, count in primes], field
        embed = with_root(univariate.coefficients(left[0], Z), most=limits.SPLITTING_DEGREE)[1]
        polynomial = embed(polynomial)


def _names(slots: Sequence[Slot], taken: Sequence[str]) -> dict[Slot, str]:
    """The phases c1, c2, …, and the times. At one point tk belongs to the k-th derivative."""
    phases, times = [s for s in slots if not s[1]], [s for s in slots if s[1]]
    orders = [k for _, k in times]
    numbers = orders if len(set(orders)) == len(orders) else range(1, len(orders) + 1)
    names: dict[Slot, str] = {}
    for letters, own, indices in (("cb", phases, range(1, len(slots) + 1)), ("ts", times, numbers)):
        stems = (letter * size for size in itertools.count(1) for letter in letters)
        stem = next(s for s in stems if all(unused(f"{s}{k}", taken) == f"{s}{k}" for k in indices))
        names |= {slot: f"{stem}{k}" for slot, k in zip(own, indices, strict=False)}
    return names


class Lame:
    """(μ + b(λ))² = κ·(ℓ³ + pℓ + q) with ℓ = λ − λ₀. That of ℓ = D² − 2℘ has p = −g₂/4, q = −g₃/4.

    For a negative κ the operator is that of −ℓ, as physicists write it.
    """

    def __init__(self, curve: CurveText, equation: Element) -> None:
        self._curve, field = curve, field_of(equation)
        lower, middle, _ = univariate.coefficients(univariate.monic(equation, "mu"), "mu")
        square = middle**2 / 4 - lower
        *_, second, kappa = univariate.coefficients(square, "lamda")
        centre, sign = -second / (kappa * 3), -1 if (kappa.rational() or 0) < 0 else 1
        cubic = univariate.at(square / kappa, "lamda", field.generator("lamda") + centre)
        q, p, *_ = univariate.coefficients(cubic, "lamda")
        self.is_smooth = bool(p**3 * 4 + q**2 * 27)
        self._invariants = (field.print(p * -4), field.print(q * (-4 * sign)))
        self._lamda = f"{field.print(centre)} + ({sign})*(D**2 - 2*wp(x))"
        self._mu = f"sqrt({field.print(kappa * sign)})*(D**3 - 3*wp(x)*D - 3*wp_prime(x)/2)"
        self._middle, self._time = field.print(middle / 2), unused("t1", [*field.names])

    def _evaluated(self, element: str) -> tuple[Operator, DifferentialField]:
        """A polynomial in λ and μ, at L and its partner."""
        definitions = replace(self._curve.definitions, invariants=self._invariants)
        field = _field([self._lamda, self._mu, self._middle, element, *COORDINATES], definitions)
        L, G = (Operator(field.element(parse_once(text))) for text in (self._lamda, self._mu))

        def at_l(polynomial: Element) -> Operator:
            parts = univariate.coefficients(polynomial, "lamda") or [polynomial]
            return horner([*map(Operator, parts)], L)

        M, value = (
            G - at_l(field.element(parse_once(self._middle))),
            field.element(parse_once(element)),
        )
        return horner([*map(at_l, univariate.coefficients(value, "mu") or [value])], M), field

    def partner(self, element: str) -> Texts:
        _require_known(element, _field([self._curve.equation or "0"], self._curve.definitions))
        operator, field = self._evaluated(element)
        return tuple(replaced(text, {"x": f"x + {self._time}"}) for text in field.texts(operator))

    def record(self) -> FromCurve:
        rest, field = self._evaluated(self._curve.equation or "0")
        if rest:
            raise CheckError("Lamé's operator does not have this curve")
        return FromCurve(
            **BaseField.of(field.definitions, (self._time,)).fields(),
            curve_constants=_constants(self._curve),
            equation=_equation(self._curve),
            genus=1,
            orders=(3,),
            operator=self.partner("lamda"),
        )
