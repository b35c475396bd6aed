"""Adjoining all that a text uses, each thing after those that stand inside it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from commutant import limits
from commutant.coefficients.arguments import argument_of, rate_of
from commutant.coefficients.definitions import Definitions
from commutant.coefficients.exponentials import Exponentials
from commutant.coefficients.extension import Curve, Extension
from commutant.coefficients.indeterminates import adjoin_indeterminates, depth_of
from commutant.coefficients.jacobi import Jacobi
from commutant.coefficients.occurrences import Occurrences, invariants_of, is_root
from commutant.coefficients.roots import Roots
from commutant.coefficients.tower import Tower
from commutant.coefficients.weierstrass import (
    BESIDE_HALF_PERIODS,
    INVARIANTS_BY_ROOTS,
    Weierstrass,
)
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.formulas.names import JACOBI, natural_key
from commutant.formulas.parser import parse, parse_once
from commutant.formulas.tree import Node


class _Item(NamedTuple):
    """A root, a call, a name with a definition, or the user's curve."""

    sort: str
    node: Node
    needs: set[object]
    is_constant: bool = True


class Adjunction:
    """`constants` are the general names. `fixed` has all that the field itself depends on."""

    def __init__(
        self,
        trees: Iterable[Node],
        definitions: Definitions,
        own: Extension | None,
        eigenvalues: Sequence[str],
        finer: int,
        *,
        typed: bool,
        abbreviate: bool,
        jets: int,
    ) -> None:
        survey = self.survey = Occurrences(own.name if own else None, set() if jets else None)
        survey.most_names = limits.NAMES if typed else limits.PRINTED_NAMES
        survey.names.update({name: parse_once(name) for name in eigenvalues})
        for tree in (trees := list(trees)):
            survey.add(tree)
        self._own, self._minimal = own, dict(definitions.tower)
        self._values = {name: parse_once(text) for name, text in definitions.values if text != name}
        self._invariants = self._survey_curve(definitions, typed)
        for text in self._minimal.values():
            survey.add(parse_once(text), "sqrt")
        self.fixed = survey.inner | {name for name, _ in definitions.meanings}
        for tree in self._values.values():
            survey.add(tree)
        self.constants = sorted(
            survey.names.keys() - self._values.keys() - self._minimal.keys(), key=natural_key
        )
        general = set(self.constants) - ({"pi"} if survey.has_pi else set())
        names = [*self.constants, *survey.half_periods]
        tower = self.tower = Tower(names, general, self.value, typed=typed, abbreviate=abbreviate)
        tower.taken |= survey.names.keys() | {survey.generator or ""}
        if survey.has_pi:
            tower.add_transcendental("pi", survey.names["pi"])
        self.defined: dict[str, Element] = {}
        self.curve: Curve | None = None
        self.roots = Roots(tower)
        self.weierstrass = Weierstrass(tower, self._invariants, list(survey.half_periods))
        self._kinds = (
            Exponentials(tower, survey, self._number, finer),
            self.weierstrass,
            Jacobi(tower),
        )
        if undefined := survey.indeterminates:
            if both := sorted(undefined & survey.names.keys()):
                raise InputError(f"{both[0]} is both a constant and a function here")
            adjoin_indeterminates(tower, undefined, jets + max(map(depth_of, trees)))
        self._adjoin_all()
        self.curve = self.curve or self.weierstrass.curve

    def _survey_curve(self, definitions: Definitions, typed: bool) -> list[Sequence[Node]]:
        """Each pair of invariants that ℘ is given."""
        survey, calls = self.survey, list(self.survey.calls.values())
        weierstrass = [call for call in calls if call.value == "wp"]
        jacobi = [call for call in calls if call.value in JACOBI]
        if sum(map(bool, (self._own, weierstrass, jacobi))) > 1:
            raise (jacobi or weierstrass)[0].place.error(
                "wp, Jacobi's functions and --field cannot be used together: their curves could "
                "be related, so there would be no zero test"
            )
        pairs: list[Sequence[Node]] = [c.children[1:] for c in weierstrass if c.children[1:]]
        if weierstrass and (definitions.invariants or not pairs or survey.half_periods):
            pairs.append([parse_once(text) for text in definitions.invariants or ("g2", "g3")])
        if survey.half_periods or (typed and definitions.invariants == INVARIANTS_BY_ROOTS):
            if both := sorted(survey.half_periods.keys() & survey.names.keys()):
                raise survey.names[both[0]].place.error("a half period can stand only inside wp")
            pairs.append([parse_once(text) for text in INVARIANTS_BY_ROOTS])
            self._values |= {name: parse_once(text) for name, text in BESIDE_HALF_PERIODS.items()}
        for tree in [self._own.relation] if self._own else [g for pair in pairs for g in pair]:
            outside = tree if self._own is None else _without(tree, self._own.name)
            if outside.has("x"):
                raise tree.place.error("the equation of the curve cannot involve x")
            survey.add(tree, "sqrt")
        return pairs

    def _items(self) -> dict[object, _Item]:
        def item(sort: str, node: Node, inside: Iterable[Node], own: str = "") -> _Item:
            parts = [part for tree in inside for part in tree.walk()]
            needs = {
                p.value if p.kind == "name" and p.value != "I" else p.signature() for p in parts
            }
            moving = {"x", self.survey.generator}
            if any(part.value == self.survey.generator for part in parts):
                needs.add(self.survey.generator)
            is_constant = not any(part.value in moving for part in parts)
            return _Item(sort, node, needs - {own}, is_constant)

        items = {key: item("root", n, n.children[:1]) for key, n in self.survey.roots.items()}
        for name, text in self._minimal.items():
            items[name] = item("minimal", parse_once(text), [parse_once(text)], name)
        items |= {name: item("value", tree, [tree]) for name, tree in self._values.items()}
        for key, call in self.survey.calls.items():
            curve = [g for pair in self._invariants for g in pair] * (call.value == "wp")
            items[key] = item("call", call, [call.children[0], *invariants_of(call), *curve])
        if own := self._own:
            items[own.name] = item("curve", own.relation, [own.relation], own.name)
        return items

    def _adjoin_all(self) -> None:
        """All calls of one kind go together, since they share generators.

        Only constants that stand in the argument of another call must come before.
        """
        pending = self._items()
        while pending:
            ready = {key: item for key, item in pending.items() if item.needs.isdisjoint(pending)}
            is_early = any(item.sort == "call" for key, item in pending.items() if key not in ready)

            def turn(item: _Item, is_early: bool = is_early) -> int:
                if item.sort == "call":
                    return 3 if item.is_constant or not is_early else 6
                if item.sort == "root":
                    return 0 if item.is_constant else 5
                return {"minimal": 1, "value": 2, "curve": 4}[item.sort]

            if not ready:
                raise InputError("some constants are defined by each other")
            first = min(map(turn, ready.values()))
            self._adjoin({key: pending.pop(key) for key in ready if turn(ready[key]) == first})

    def _adjoin(self, batch: dict[object, _Item]) -> None:
        tower, nodes = self.tower, [item.node for item in batch.values()]
        match next(iter(batch.values())).sort:
            case "root":
                self.roots.adjoin(nodes)
            case "call":
                for kind in self._kinds:
                    if calls := [call for call in nodes if call.value in kind.functions]:
                        kind.adjoin(calls)
            case "minimal":
                for name, tree in zip(map(str, batch), nodes, strict=True):
                    self.defined[name] = tower.define(name, tree, self._minimal[name])
            case "value":
                self.defined |= zip(map(str, batch), map(tower.constant, nodes), strict=True)
            case _:
                assert self._own is not None, "only the user's curve is left"
                self.curve = self._own.adjoin(tower)

    def _number(self, text: str) -> Element:
        tree = parse(text)
        self.roots.adjoin([node for node in tree.walk() if is_root(node)])
        return self.tower.evaluate(tree)

    def value(self, node: Node) -> Element:
        """The value of a name, a root, a call, ℘′, or the "rate" of an argument."""
        name, field = node.value, self.tower.field
        if is_root(node):
            return self.roots.value(node)
        if self._own and name == self._own.name:
            return field.generator(self._own.names[1])
        if node.kind == "name":
            if name in self.defined or name in field.ring.names():
                return self.defined[name] if name in self.defined else field.generator(name)
            raise node.place.error(f"{name} has no value here")
        if name in (self.survey.indeterminates or ()):
            return field.generator(f"{name}(x)")
        if name == "rate":
            return rate_of(argument_of(node, self.tower))
        if name == "prime":
            return self.weierstrass.slope(node.children[0])
        for kind in self._kinds:
            if name in kind.functions:
                return kind.value(node)
        raise node.place.error(f"{name} is supported only under diff")


def _without(tree: Node, generator: str) -> Node:
    """The tree less the generator and its derivatives, whose x does not count."""
    if tree.kind == "call" and tree.value in (generator, "diff"):
        return tree.like("number", "1")
    return tree._replace(children=tuple(_without(child, generator) for child in tree.children))
