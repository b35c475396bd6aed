"""Each name in a text has one role. It is a constant only if nothing speaks against that."""

import re
from collections.abc import Collection, Iterator
from enum import Enum

from commutant.coefficients.occurrences import undefined_function
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import GREEK, RESERVED, is_letter
from commutant.formulas.tree import Node, Place
from commutant.reading.equations import depends_on_x, mentions
from commutant.reading.unsupported import PARTIAL
from commutant.reading.variable import exchanged_name


class Role(Enum):
    VARIABLE = "the variable"
    DERIVATION = "the derivation"
    UNKNOWN = "the unknown"
    FUNCTION = "a function"
    DEFINED = "a defined name"
    INDEX = "an index"
    CONSTANT = "a constant"


OWN_D = "(D)"
"""The name D, where the text defines it. The derivation keeps the plain one."""
_VECTORS = ("k", "kappa", "sigma", "omega")
"""Beside these, a name such as k_x is more often a component than a derivative."""
_NO_NUMBERS = ("oo", "zoo", "nan", "inf", "infinity", "Infinity", "infty")


class Roles:
    """The names of one text, as the parser has them: x for the user's `variable`."""

    def __init__(self, variable: str, generator: str | None) -> None:
        self.variable, self.generator = variable, generator
        self.notes: list[str] = []
        self._bare: set[str] = set()
        self._first: dict[str, tuple[Role, Place]] = {}

    def shown(self, name: str) -> str:
        return "D" if name == OWN_D else exchanged_name(name, self.variable)

    def claim(self, name: str, role: Role, place: Place) -> None:
        """Refuse a name that has another role already."""
        first, there = self._first.setdefault(name, (role, place))
        if first == role:
            return
        advice = "give one of them another name"
        if {first, role} == {Role.CONSTANT, Role.FUNCTION}:
            advice = f'a function needs its formula, as in ", {self.shown(name)} = …", or --field'
        (first, there), (role, place) = sorted(
            [(first, there), (role, place)], key=lambda c: c[1].offset
        )
        at, here = (f" at {there.position},", " here") if place.text else ("", "")
        raise place.error(
            f"{self.shown(name)} is {first.value}{at} and {role.value}{here}; {advice}"
        )

    def derivative(self, name: str) -> tuple[str, str] | None:
        """The function and the letters of u_xx, u_{2,x} or u_{2x}, if the name could be one."""
        variable = self.variable if len(self.variable) == 1 else "x"
        match = re.fullmatch(rf"(.+?)(?:_|(?<=_\d))([{variable}t]+)", name)
        return (match[1], match[2]) if match else None

    def differentiated(self, tree: Node, *, subscripts: bool = True) -> set[str]:
        """The names that have a prime, an argument or a derivative as a subscript somewhere."""
        found = set()
        for node in tree.walk():
            if node.kind == "call":
                found.add(node.children[0].value if node.value == "diff" else node.value)
            if subscripts and node.place.text and (derivative := self.derivative(node.value)):
                found = found - {node.value} | ({derivative[0]} - {*_VECTORS})
        return {name for name in found if is_letter(name) or name in GREEK} - RESERVED

    def with_functions(
        self, tree: Node, bare: Collection[str] = (), *, trial: bool = False
    ) -> Node:
        """The tree in which u_xx beside u(x) is a derivative, and each `bare` name a function."""
        self._bare |= set(() if trial else bare)
        calls: dict[str | None, tuple[str, ...]] = dict.fromkeys((*bare, self.generator), ("x",))
        calls |= {
            n.value: tuple(c.value for c in n.children)
            for n in tree.walk()
            if n.kind == "call" and undefined_function(n)
        }

        def function(node: Node) -> Node:
            is_typed = node.kind in ("name", "call") and node.place.text
            name, letters = (is_typed and self.derivative(node.value)) or (node.value, "")
            is_derivative = name in calls and set(letters) == {self.variable}
            if not (is_derivative or (node.kind == "name" and node.value in bare)):
                return node
            arguments = node.children or [node.like("name", each) for each in calls[name]]
            call, x = node.like("call", name, *arguments), node.like("name", "x")
            return node.like("call", "diff", call, *[x] * len(letters)) if letters else call

        return tree.mapped(function)

    def assign(self, tree: Node) -> None:
        """The one pass over the names that are left in the operator."""
        differentiated = {id(n.children[0]) for n in tree.walk() if n.is_call("diff")}
        nodes = [node for node in tree.walk() if node.kind in ("name", "call")]
        names = {node.value for node in nodes}
        for node in nodes:
            name = node.value
            require_plain(node)
            if name in (*FUNCTIONS, "prime", self.generator):
                continue
            if name in ("x", "D"):
                self.claim(name, Role.VARIABLE if name == "x" else Role.DERIVATION, node.place)
            elif node.kind == "call" or (id(node) in differentiated and name not in RESERVED):
                self.claim(name, Role.FUNCTION, node.place)
                if node.place.starts(r"[\\\w{}]+(?:\s|\\,)+\(") and node.kind == "call":
                    self.notes.append(f"{name} (x) is read as a function; write {name}*x if not")
            else:
                self.claim(name, Role.CONSTANT, node.place)
        for node in nodes:
            self._as_derivative(node, names)

    def _as_derivative(self, node: Node, names: set[str]) -> None:
        """A constant u_x speaks against u, and u_xx against itself."""
        if not (found := self.derivative(node.value)):
            return
        function, letters = found
        is_known = function in {*names, *self._first, *self._bare}
        if is_known and function not in _VECTORS and node.place.text:
            if self._first.get(function, (None,))[0] == Role.UNKNOWN:
                raise node.place.error(PARTIAL)
            self.claim(function, Role.FUNCTION, node.place)
            raise node.place.error(f"{node.value} is a derivative that an operator cannot have")
        if len(letters) > 1 and node.place.text:
            raise node.place.error(f"{node.value} is a derivative, but {function} has no formula")
        if self.variable in letters:
            self.notes.append(
                f"{node.value} is read as a constant, not as a derivative of {function}"
            )

    def check_derivation(self, tree: Node, unknown: str | None) -> None:
        """Beside another spelling of the derivation, a D that stands as a constant does is one."""
        derivations = [node for node in tree.walk() if node.is_name("D")]
        letters = [node for node in derivations if node.place.starts(r"D(?!_)")]
        others = [n for n in derivations if n.place.text and not n.place.starts(r"D|dx\b")]
        others += [n for n in tree.walk() if unknown and n.is_call("diff") and mentions(n, unknown)]
        if not (letters and others):
            return
        self.claim("D", Role.DERIVATION, others[0].place)
        for node in _as_constants(tree, unknown):
            if node in letters:
                self.claim("D", Role.CONSTANT, node.place)
        self.notes.append(
            "D is read as the derivation, which the text also spells in another way; "
            "if it is a constant, give it another name"
        )


def _as_constants(node: Node, unknown: str | None) -> Iterator[Node]:
    """The D's in an argument, in a denominator, in front of a function, or in TeX's Dx."""
    if node.is_name("D") and node.place.starts("D[a-z]") and "\\" in node.place.text:
        yield node
    inner = node.children[1:] if node.kind == "power" else ()
    if node.kind == "inverse" or (node.kind == "call" and node.value != "diff"):
        inner = node.children
    yield from (part for child in inner for part in child.walk() if part.is_name("D"))
    if node.kind == "product":
        factors = [f for f in node.children if not (unknown and mentions(f, unknown))]
        functions = [f.place.offset for f in factors if depends_on_x(f) and not f.has("D")]
        operators = [f for f in factors if f.has("D")]
        last = max(operators, key=lambda factor: factor.place.offset, default=None)
        if last and any(offset > last.place.offset for offset in functions):
            yield from (part for part in last.walk() if part.is_name("D"))
    for child in node.children:
        yield from _as_constants(child, unknown)


def require_plain(node: Node) -> None:
    """A label or a defined name may have a hat, or any index. Results could not show those."""
    name = node.value if node.kind in ("name", "call") else "a"
    if name.startswith("\\"):
        raise node.place.error(f"the TeX command {name.split()[0]} is not known in a coefficient")
    if not re.fullmatch(r"\w+", name, re.ASCII):
        raise node.place.error("an index must be made of letters, digits and commas")
    if name in _NO_NUMBERS:
        raise node.place.error(f"{name} is not finite")


def is_function_letter(name: str) -> bool:
    """Whether papers use the name more often for a function than for a constant."""
    stem = name.partition("_")[0].rstrip("0123456789")
    return stem in {*"fuvwFJUVW", "psi", "phi", "varphi", "chi", "rho"} or (
        stem in GREEK and not is_letter(stem)
    )
