"""Adjoining all that a text uses, each thing after those that stand inside it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from commutant import limits
from commutant.coefficients.budget import Budget, Unlimited
from commutant.coefficients.evaluation import Evaluator, depth_of, exponent_of
from commutant.coefficients.extension import Extension
from commutant.coefficients.occurrences import Occurrences, is_root
from commutant.errors import InputError
from commutant.fields.arguments import is_affine, rate_of
from commutant.fields.exponentials import Exponentials
from commutant.fields.extension import Curve
from commutant.fields.field import Element
from commutant.fields.jacobi import Jacobi
from commutant.fields.roots import Radical, Roots
from commutant.fields.tower import Call, Tower
from commutant.fields.weierstrass import Weierstrass
from commutant.formulas.definitions import BESIDE_HALF_PERIODS, INVARIANTS_BY_ROOTS, Definitions
from commutant.formulas.functions import Kind, calls_of, invariants_of
from commutant.formulas.names import natural_key
from commutant.formulas.parser import parse_once
from commutant.formulas.tree import Node


class _Item(NamedTuple):
    """A root, a call, a name with a definition, or the user's curve."""

    sort: str
    node: Node
    needs: set[object]
    is_constant: bool = True


class Adjunction:
    """The tower that some trees need.

    `constants` are the general names. `fixed` has all that the field itself depends on.
    """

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
        used = self.occurrences = Occurrences(own.name if own else None, {} if jets else None)
        used.most_names = limits.NAMES if typed else limits.PRINTED_NAMES
        used.names.update({name: parse_once(name) for name in eigenvalues})
        for tree in (trees := list(trees)):
            used.add(tree)
        self._own, self._minimal = own, dict(definitions.tower)
        self._values = {name: parse_once(text) for name, text in definitions.values if text != name}
        self._invariants = self._curve_invariants(definitions, typed)
        for text in self._minimal.values():
            used.add(parse_once(text), "sqrt")
        self.fixed = {*used.inner, *dict(definitions.meanings), *definitions.numbers}
        self.fixed.update(definitions.arguments)
        for tree in self._values.values():
            used.add(tree)
        self.constants = sorted(
            used.names.keys() - self._values.keys() - self._minimal.keys(), key=natural_key
        )
        general = set(self.constants) - ({"pi"} if used.has_pi else set())
        names = [*self.constants, *used.half_periods]
        tower = self.tower = Tower(names, general, typed=typed, abbreviate=abbreviate)
        tower.taken |= used.names.keys() | {used.generator or ""}
        if used.has_pi:
            tower.add_transcendental("pi", used.names["pi"].place.error)
        self._arithmetic = Budget() if typed else Unlimited()
        self.defined: dict[str, Element] = {}
        self.curve: Curve | None = None
        self.roots = Roots(tower)
        self.weierstrass = Weierstrass(tower, list(used.half_periods), self._branch_point)
        self._kinds = (
            Exponentials(tower, self.roots, used.divisors, finer, has_pi=used.has_pi),
            self.weierstrass,
            Jacobi(tower),
        )
        for name, function in sorted((used.indeterminates or {}).items(), reverse=True):
            if name in used.names:
                raise InputError(f"{name} is both a constant and a function here")
            depth = max(depth_of(tree, self._arithmetic.largest_derivative) for tree in trees)
            tower.adjoin_undefined(function, jets + depth)
        self._adjoin_all()
        self.curve = self.curve or self.weierstrass.curve

    def _curve_invariants(self, definitions: Definitions, typed: bool) -> list[Sequence[Node]]:
        """Each distinct pair of invariants that ℘ is given."""
        used, calls = self.occurrences, list(self.occurrences.calls.values())
        weierstrass = calls_of(Kind.WEIERSTRASS, calls)
        jacobi = calls_of(Kind.JACOBI, calls)
        if sum(map(bool, (self._own, weierstrass, jacobi))) > 1:
            raise (jacobi or weierstrass)[0].place.error(
                "wp, Jacobi's functions and --field cannot be used together: their curves could "
                "be related, so there would be no zero test"
            )
        pairs: list[Sequence[Node]] = [c.children[1:] for c in weierstrass if c.children[1:]]
        if weierstrass and (definitions.invariants or not pairs or used.half_periods):
            pairs.append([parse_once(text) for text in definitions.invariants or ("g2", "g3")])
        if used.half_periods or (typed and definitions.invariants == INVARIANTS_BY_ROOTS):
            if both := sorted(used.half_periods.keys() & used.names.keys()):
                raise used.names[both[0]].place.error("a half period can stand only inside wp")
            pairs.append([parse_once(text) for text in INVARIANTS_BY_ROOTS])
            self._values |= {name: parse_once(text) for name, text in BESIDE_HALF_PERIODS.items()}
        for tree in [self._own.relation] if self._own else [g for pair in pairs for g in pair]:
            outside = tree if self._own is None else _without(tree, self._own.name)
            if outside.has("x"):
                raise tree.place.error("the equation of the curve cannot involve x")
            used.add(tree, "sqrt")
        return list({tuple(g.signature() for g in pair): pair for pair in pairs}.values())

    def _items(self) -> dict[object, _Item]:
        def item(sort: str, node: Node, inside: Iterable[Node], own: str = "") -> _Item:
            parts = [part for tree in inside for part in tree.walk()]
            needs = {
                p.value if p.kind == "name" and p.value != "I" else p.signature() for p in parts
            }
            moving = {"x", self.occurrences.generator}
            if any(part.value == self.occurrences.generator for part in parts):
                needs.add(self.occurrences.generator)
            is_constant = not any(part.value in moving for part in parts)
            return _Item(sort, node, needs - {own}, is_constant)

        items = {key: item("root", n, n.children[:1]) for key, n in self.occurrences.roots.items()}
        for name, text in self._minimal.items():
            items[name] = item("minimal", parse_once(text), [parse_once(text)], name)
        items |= {name: item("value", tree, [tree]) for name, tree in self._values.items()}
        for key, call in self.occurrences.calls.items():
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
                self.roots.adjoin([self._radical(node) for node in nodes])
            case "call":
                for kind in self._kinds:
                    if calls := [self.call(node) for node in nodes if node.value in kind.functions]:
                        kind.adjoin(calls)
            case "minimal":
                for name, tree in zip(map(str, batch), nodes, strict=True):
                    tower.field = tower.field.extended(constants=[name])
                    minimal, text = self._evaluate(tree), self._minimal[name]
                    self.defined[name] = tower.define(name, minimal, text, tree.place.error)
            case "value":
                self.defined |= zip(map(str, batch), map(self._constant, nodes), strict=True)
            case _:
                assert self._own is not None, "only the user's curve is left"
                self.curve = Curve.adjoin(self._own.name, tower, lambda: self._evaluate(nodes[0]))

    def _evaluate(self, tree: Node) -> Element:
        """A formula in what has been adjoined so far."""
        field = self.tower.field
        return Evaluator(field, {}, lambda n: field.convert(self.value(n)), self._arithmetic)(tree)

    def _constant(self, tree: Node) -> Element:
        if not (value := self._evaluate(tree)).is_constant():
            raise tree.place.error("this must be a constant")
        return value

    def _branch_point(self, index: int) -> Element:
        return self._evaluate(parse_once(f"e{index}"))

    def _argument(self, node: Node) -> Element:
        if not is_affine(argument := self._evaluate(node.children[0])):
            raise node.place.error(
                f"{node.value} is supported only of k*x + c, with constant k and c"
            )
        return argument

    def call(self, node: Node) -> Call:
        """The function at the value of its argument, and on its curve if it has one."""
        pairs = self._invariants if node.value == "wp" else []
        first, *others = (tuple(map(self._constant, p)) for p in pairs or [invariants_of(node)])
        if any(other != first for other in others):
            raise pairs[0][0].place.error(
                "beside a half period leave the invariants out; --where can fix e1 and e2"
                if self.occurrences.half_periods
                else "every wp must have the same invariants"
            )
        return Call(node.value, self._argument(node), first, node.place.error)

    def _radical(self, node: Node) -> Radical:
        """(fᵃ)ᵇ is fᵃᵇ if |a| < 1, since then the logarithm of fᵃ is the principal one."""
        if node.is_name("I"):
            return Radical(-self.tower.field.one, fmpq(1, 2), node.place.error)
        base, exponent = node.children[0], exponent_of(node)
        while base.children and is_root(base) and abs(exponent_of(base)) < 1:
            base, exponent = base.children[0], exponent * exponent_of(base)
        return Radical(self._evaluate(base), exponent, node.place.error)

    def value(self, node: Node) -> Element:
        """The value of a name, a root, a call, ℘′, or the "rate" of an argument."""
        name, field = node.value, self.tower.field
        if is_root(node):
            return self.roots.value(self._radical(node))
        if self._own and name == self._own.name:
            return field.generator(f"{name}(x)")
        if node.kind == "name":
            if name in self.defined or name in field.ring.names():
                return self.defined[name] if name in self.defined else field.generator(name)
            raise node.place.error(f"{name} has no value here")
        if function := (self.occurrences.indeterminates or {}).get(name):
            return field.generator(function.text)
        if name == "rate":
            return rate_of(self._argument(node))
        if name == "prime":
            return self.weierstrass.slope(self.call(node.children[0]))
        for kind in self._kinds:
            if name in kind.functions:
                return kind.value(self.call(node))
        raise node.place.error(f"{name} is supported only under diff")


def _without(tree: Node, generator: str) -> Node:
    """The tree less the generator and its derivatives, whose x does not count."""
    if tree.kind == "call" and tree.value in (generator, "diff"):
        return tree.like("number", "1")
    return tree._replace(children=tuple(_without(child, generator) for child in tree.children))
