"""The finite values of a family's constants at which its generators are infinite.

A family with ℘(x − c) is solved in ℘(c) and ℘′(c), which say nothing about c = 0. There it is a
smaller family: its limit as that point of the curve goes to a pole. Only elliptic functions have
such places. Exponentials and roots are finite wherever their arguments are.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.formulas.definitions import Definitions, written_out
from commutant.formulas.functions import Kind
from commutant.formulas.generators import Generator
from commutant.formulas.parser import names_in, parse_once, with_coefficients
from commutant.polynomials.rings import Polynomial
from commutant.reading.inputs import Input, evaluated
from commutant.reading.trees import OperatorTree
from commutant.reading.unsupported import require_normal_form


class Boundary(NamedTuple):
    """The `ansatz` where some expressions vanish. It is None if it could not be found."""

    where: tuple[str, ...]
    ansatz: OperatorText | None


class _Pole(NamedTuple):
    """Near it each generator is its `lead` over t to the power of its `order`."""

    where: tuple[str, ...]
    orders: Mapping[str, int | Fraction]
    leads: Mapping[str, str]
    roots: frozenset[str] = frozenset()
    """Those whose lead is not known, as it depends on the branch. They are their own leads."""


class _NoValueError(Exception):
    """The ansatz is infinite at this pole."""


@lru_cache(maxsize=64)
def boundaries(ansatz: OperatorText) -> tuple[Boundary, ...]:
    """Those of the family, then those of each of them."""
    found = [boundary for poles in _poles(ansatz) for boundary in _limits(ansatz, poles)]
    corners = [
        Boundary((*outer.where, *inner.where), inner.ansatz)
        for outer in found
        for inner in (boundaries(outer.ansatz) if outer.ansatz else ())
    ]
    return tuple({frozenset(each.where): each for each in (*found, *corners)}.values())


def _poles(ansatz: OperatorText) -> Iterator[list[_Pole]]:
    """The poles of each constant point of the curve."""
    short = ansatz.definitions.abbreviated
    for name, generator in short.items():
        argument, *curve = generator.arguments
        # By Schneider's theorem, an algebraic number is no pole on a curve over such numbers.
        if not generator.has_poles or (curve and generator.names() <= {"I"}):
            continue
        point = {
            (other.function, other.order): key
            for key, other in short.items()
            if (other.kind, other.arguments) == (generator.kind, generator.arguments)
        }
        if generator.kind is Kind.WEIERSTRASS:
            where = argument if names_in(argument) - {"I"} else f"1/{generator.text}"
            orders = {name: 2, point["wp", 1]: 3}
            # Monomials with at most one ℘′ have distinct orders, so any lead will do.
            yield [_Pole((where,), orders, dict.fromkeys(orders, "1"))]
            continue
        cn, dn, inside = point["cn", 0], point["dn", 0], ", ".join(generator.arguments)
        k = curve[0] if parse_once(curve[0]).kind in ("name", "number") else f"({curve[0]})"
        scale = short[dn].scale or "1"
        yield [
            _Pole(
                (f"ns({inside})", f"cs({inside}) {first} I", f"ds({inside}) {second} I*{k}"),
                {name: 1, cn: 1, dn: 1},
                {name: "1", cn: f"-({first}I)", dn: f"-({scale})*({second}I)*{k}"},
            )
            for first, second in itertools.product("-+", repeat=2)
        ]


def _limits(ansatz: OperatorText, poles: list[_Pole]) -> list[Boundary]:
    """Poles with the same limit are one boundary."""
    found = []
    for pole in poles:
        try:
            found.append(Boundary(pole.where, _limit(ansatz, pole)))
        except _NoValueError:
            continue
        except InputError:  # The leading terms cancel, or the limit is past a stated limit.
            found.append(Boundary(pole.where, None))
    is_one = len(found) == len(poles) and len({each.ansatz for each in found}) == 1
    return [Boundary(found[0].where[:1], found[0].ansatz)] if is_one else found


def _limit(ansatz: OperatorText, pole: _Pole) -> OperatorText:
    (operator, field), definitions = ansatz.read(ansatz=True), ansatz.definitions
    for name, generator in definitions.abbreviated.items():
        if name not in pole.orders and generator.names() & pole.orders.keys():
            pole = _with_function(pole, name, generator, field, definitions)
    texts = [_value(coefficient, pole, field, definitions) for coefficient in operator.coefficients]
    limits = _read(texts, definitions, pole).operator
    if limits.symbol.names() & pole.roots:
        raise InputError("the limit depends on the branch of a root")
    if limits.order < ansatz.order:
        raise _NoValueError
    first = OperatorText.of(limits)  # A second reading leaves out the generators that cancelled.
    text = _read(first.coefficients, first.definitions).text
    require_normal_form(text)
    short = dict(definitions.meanings)
    kept = (place for place in ansatz.undefined if names_in(*place).isdisjoint(short))
    return replace(text, undefined=tuple(sorted({*text.undefined, *kept})))


def _value(element: Element, pole: _Pole, field: DifferentialField, old: Definitions) -> str:
    """Its limit at the pole, in the leads."""
    if not element:
        return "0"
    parts = (element.numerator, element.denominator)
    (order, above), (least, below) = (_leading(part, pole, field) for part in parts)
    ratio = f"({above if order >= least else 0})/({below})"
    if order <= least:
        return ratio
    if _read([ratio], old, pole).operator:
        raise _NoValueError
    raise InputError("the leading terms cancel")


def _with_function(
    pole: _Pole, name: str, generator: Generator, field: DifferentialField, old: Definitions
) -> _Pole:
    """The pole with one more generator, which is a function of those that it has."""

    def order_of(text: str) -> Fraction:
        value = field.element(parse_once(text))
        if not _read([_leading(value.numerator, pole, field)[1]], old, pole).operator:
            raise InputError("the leading terms cancel")
        top, bottom = (_leading(p, pole, field)[0] for p in (value.numerator, value.denominator))
        return Fraction(top - bottom)

    scale = generator.scale or "1"
    if generator.kind is Kind.ROOT and (order_of(generator.argument) or order_of(scale)):
        order = order_of(generator.argument) / generator.order + order_of(scale)
        return pole._replace(orders={**pole.orders, name: order}, roots=pole.roots | {name})
    values = (field.element(parse_once(text)) for text in (scale, *generator.arguments))
    scale, *arguments = (_value(value, pole, field, old) for value in values)
    lead = generator._replace(arguments=tuple(arguments), scale=scale).text
    return pole._replace(orders={**pole.orders, name: 0}, leads={**pole.leads, name: lead})


def _read(coefficients: Sequence[str], old: Definitions, pole: _Pole | None = None) -> Input:
    """A family as if it were typed, with each of w1, w2, … written out or given its lead."""
    values = {**pole.leads, **{name: name for name in pole.roots}} if pole else {}
    meanings = {**dict(old.meanings), **values}
    tree = with_coefficients([parse_once(written_out(text, meanings)) for text in coefficients])
    return evaluated(OperatorTree(tree, "x"), old.spelled_out(values), ansatz=True)


def _leading(
    polynomial: Polynomial, pole: _Pole, field: DifferentialField
) -> tuple[int | Fraction, str]:
    """The order of the pole, and the terms that have it."""
    weights = [pole.orders.get(name, 0) for name in field.ring.names()]
    orders = {
        m: sum(w * int(e) for w, e in zip(weights, m, strict=True)) for m in polynomial.monoms()
    }
    order = max(orders.values(), default=-1)
    terms = field.ring.from_dict({m: c for m, c in polynomial.terms() if orders[m] == order})
    roots = [field.index(name) for name in pole.roots]
    if len({tuple(m[index] for index in roots) for m in terms.monoms()}) > 1:
        raise InputError("the leading terms could cancel")
    return order, field.print(field(terms))
