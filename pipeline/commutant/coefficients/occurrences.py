"""Which names, functions and roots a text uses."""

from msgspec import Struct

from commutant import limits
from commutant.coefficients.evaluation import exponent_of
from commutant.formulas.functions import JACOBI, TRANSCENDENTAL, Kind, invariants_of
from commutant.formulas.generators import Generator
from commutant.formulas.names import GREEK, HALF_PERIOD, RESERVED, is_letter, objection
from commutant.formulas.tree import Node


class Occurrences(Struct):
    """`calls` and `roots` have each distinct one once, by its signature."""

    generator: str | None = None
    indeterminates: dict[str, Generator] | None = None
    """Each undefined function, by its name; None if they are refused."""
    most_names: int = limits.NAMES
    names: dict[str, Node] = {}
    calls: dict[object, Node] = {}
    roots: dict[object, Node] = {}
    half_periods: dict[str, Node] = {}
    inner: set[str] = set()
    """The names that stand in a function or under a root."""
    divisors: set[str] = set()
    """The functions that stand in a denominator."""
    has_x: bool = False
    """Whether x stands outside the arguments of functions."""
    has_pi: bool = False
    """Whether pi stands inside one, which makes it the number."""

    def add(self, tree: Node, inside: str = "") -> None:
        """`inside` is the function, or the root, that the tree is an argument of."""
        stack = [(tree, False)]
        while stack:
            node, is_below = stack.pop()
            is_below |= node.kind == "inverse" or node.value == "log"
            if is_below and node.kind == "call":
                self.divisors.add(node.value)
            stack += [(child, is_below) for child in reversed(self._visit(node, inside))]

    def _visit(self, node: Node, inside: str) -> tuple[Node, ...]:
        """Note what the node itself uses, and give the children that are still to be seen."""
        if is_root(node):
            if node.kind == "call" and len(node.children) != 1:
                raise node.place.error("sqrt has the wrong number of arguments")
            if self.roots.setdefault(node.signature(), node) is node and node.children:
                self.add(node.children[0], inside or "sqrt")
        elif node.kind == "name":
            self._name(node, inside)
        elif node.kind == "call":
            return self._call(node)
        else:
            return node.children[:1] if node.kind == "power" else node.children
        return ()

    def _name(self, node: Node, inside: str) -> None:
        name, is_argument = node.value, inside not in ("", "sqrt")
        self.has_x |= name == "x" and not is_argument
        if inside == "wp" and HALF_PERIOD.fullmatch(name):
            self.half_periods[name] = node
        elif name not in RESERVED and name != self.generator:
            self.has_pi |= name == "pi" and is_argument
            self.inner.update([name] if inside else ())
            if name not in self.names:
                if reason := objection(name):
                    raise node.place.error(reason)
                if len(self.names) == self.most_names:
                    raise node.place.error(f"there are more than {self.most_names} names")
                self.names[name] = node

    def _call(self, node: Node) -> tuple[Node, ...]:
        name, arguments = node.value, node.children
        if name in ("diff", "log", "prime"):
            if name == "diff" and arguments[0].kind == "name":
                self._refuse_unknown_function(arguments[0])
            return arguments[:1]
        if name == self.generator:
            if [argument.is_name("x") for argument in arguments] != [True]:
                raise node.place.error(f"{name} is supported only as {name}(x)")
            return ()
        if self.indeterminates is not None and (function := undefined_function(node)):
            if self.indeterminates.setdefault(name, function) != function:
                raise node.place.error(f"{name} has different arguments in two places")
            return tuple(argument for argument in arguments if not argument.is_name("x"))
        _require_known(node)
        if self.calls.setdefault(node.signature(), node) is node:
            self.add(arguments[0], name)
            for invariant in invariants_of(node):
                self.add(invariant, "sqrt")
        return ()

    def _refuse_unknown_function(self, name: Node) -> None:
        if name.value not in (*RESERVED, self.generator):
            raise name.place.error(
                f"{name.value} is a constant, yet is differentiated; "
                f'to make it a function, give --field "{name.value}\'^2 = …"'
            )


def _require_known(call: Node) -> None:
    name = call.value
    if name not in TRANSCENDENTAL:
        raise call.place.error(
            f"the function {name} is not supported. For a product write {name}*(…); "
            f'to define it, add ", {name}(x) = …"; '
            f'for a function with a first-order equation, give --field "{name}\'^2 = …"'
        )
    if len(call.children) not in TRANSCENDENTAL[name].arguments:
        modulus = f"; write {name}(x, k) with its modulus" * (name in JACOBI)
        raise call.place.error(f"{name} has the wrong number of arguments{modulus}")


def undefined_function(call: Node) -> Generator | None:
    """u(x), or u(x, t) with a further constant, if the call is such a function."""
    names = [child.value if child.kind == "name" else "D" for child in call.children]
    others = [name for name in names if name != "x"]
    is_plain = len(others) == len(names) - 1 <= 1 and RESERVED.isdisjoint(others)
    is_named = is_letter(call.value) or (others and call.value in GREEK)
    function = Generator(Kind.USER, call.value, tuple(names), is_undefined=True)
    return function if is_plain and is_named else None


def is_root(node: Node) -> bool:
    if node.kind == "power":
        return exponent_of(node).q != 1
    return node.is_name("I") or (node.kind == "call" and node.value == "sqrt")
