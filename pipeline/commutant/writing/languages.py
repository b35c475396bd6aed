"""Formulas in LaTeX, Maple, Sage and Mathematica, written from their trees."""

import re
from collections.abc import Sequence

from commutant.formulas.names import FUNCTIONS
from commutant.formulas.parser import parse
from commutant.formulas.text import LONGEST_SUM
from commutant.formulas.tree import Node
from commutant.writing.operators import Text

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lamda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lamda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_MAPLE_WORDS = (
    "Beta Catalan Chi O Order Pi Psi Zeta by do done end fi gamma infinity mod od proc quit read "
    "save stop then to"
)
_JET = re.compile(r"u(\d+)_(\d+)")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Language(Text):
    """What the algebra systems share. With `jets`, u2_3 is the third derivative of u₂."""

    reserved: frozenset[str] = frozenset()

    def __init__(self, invariants: Sequence[str] = ("g2", "g3"), *, jets: bool = False) -> None:
        self.aliases: dict[str, str] = {}
        self._jets = jets
        self._invariants = invariants

    def formula(self, text: str) -> str:
        return self.write(parse(text))

    def write(self, node: Node, context: int = _SUM) -> str:
        text, strength = self._write(node)
        return text if strength >= context else self.brackets.format(text)

    def _write(self, node: Node) -> tuple[str, int]:
        kind, children = node.kind, node.children
        if kind == "sum":
            return self.sum([self.write(child) for child in children]), _SUM
        if kind == "negative":
            return "-" + self.write(children[0], _PRODUCT), _SUM
        if kind == "product":
            sign = "-" * (children[0].kind == "negative")
            first = children[0].children[0] if sign else children[0]
            above = [child for child in (first, *children[1:]) if child.kind != "inverse"]
            below = [child.children[0] for child in children if child.kind == "inverse"]
            return sign + self.quotient(above, below), _SUM if sign else _PRODUCT
        if kind == "power":
            return self.power(children[0], self.write(children[1], _ATOM)), _POWER
        if kind == "call":
            return self._call(node), _ATOM
        if kind == "name" and self._jets and (jet := _JET.fullmatch(node.value)):
            return self.jet(int(jet[1]), int(jet[2])), _ATOM
        return node.value if kind == "number" else self.name(node.value), _ATOM

    def _call(self, node: Node) -> str:
        is_derivative = node.value == "diff"
        name = node.children[0].value if is_derivative else node.value
        if name == "wp":
            return self.weierstrass(is_derivative, *map(self.formula, self._invariants))
        if name not in FUNCTIONS:
            return self.generator(self.name(name), is_derivative)
        return self.function(name, self.write(node.children[0]))

    def sum(self, terms: Sequence[str]) -> str:
        return " + ".join(terms).replace("+ -", "- ")

    def quotient(self, above: Sequence[Node], below: Sequence[Node]) -> str:
        tops = [self.write(node, _PRODUCT) for node in above]
        return "/".join(["*".join(tops), *(self.write(node, _POWER) for node in below)])

    def power(self, base: Node, exponent: str) -> str:
        return f"{self.write(base, _ATOM)}^{exponent}"

    def name(self, name: str) -> str:
        return self.aliases.get(name, name + "_" * (name in self.reserved))

    def function(self, name: str, argument: str) -> str:
        return f"{name}({argument})"

    def generator(self, name: str, is_derivative: bool) -> str:
        return f"diff({name}(x), x)" if is_derivative else f"{name}(x)"

    def weierstrass(self, is_derivative: bool, g2: str, g3: str) -> str:
        return self.generator("wp", is_derivative)

    def jet(self, j: int, k: int) -> str:
        return f"diff(u{j}(x), x, {k})" if k else f"u{j}(x)"

    def derivation(self, order: int) -> str | None:
        return f"diff(y_, x, {order})" if order else "y_"


class Sage(Language):
    """An operator is a function of y_. Sage has no symbolic ℘, so wp is an unknown function."""

    reserved = frozenset({"var", "function", "sum", "y_"})

    def sum(self, terms: Sequence[str]) -> str:
        return f"sum([{', '.join(terms)}])" if len(terms) > LONGEST_SUM else super().sum(terms)


class Maple(Language):
    """An operator is a polynomial in Dx, as DEtools takes it with the domain [Dx, x]."""

    reserved = frozenset(_MAPLE_WORDS.split())

    def weierstrass(self, is_derivative: bool, g2: str, g3: str) -> str:
        return f"WeierstrassP{'Prime' * is_derivative}(x, {g2}, {g3})"

    def jet(self, j: int, k: int) -> str:
        return f"diff(u{j}(x), x${k})" if k else f"u{j}(x)"

    def derivation(self, order: int) -> str | None:
        return f"Dx^{order}" if order > 1 else "Dx" if order else None


class Mathematica(Language):
    """An operator is a pure function. An underscore would make a pattern, so it becomes $."""

    def name(self, name: str) -> str:
        name = super().name(name)
        may_be_built_in = name[0].isupper() and name.isalpha() and name != "I"
        return name.replace("_", "$") + "$" * may_be_built_in

    def function(self, name: str, argument: str) -> str:
        return f"{name.capitalize()}[{argument}]"

    def generator(self, name: str, is_derivative: bool) -> str:
        return name + "'" * is_derivative + "[x]"

    def weierstrass(self, is_derivative: bool, g2: str, g3: str) -> str:
        return f"WeierstrassP{'Prime' * is_derivative}[x, {{{g2}, {g3}}}]"

    def jet(self, j: int, k: int) -> str:
        return f"Derivative[{k}][u{j}][x]" if k else f"u{j}[x]"

    def derivation(self, order: int) -> str | None:
        return f"D[#, {{x, {order}}}]" if order else "#"


class Latex(Language):
    """
    >>> print(Latex().operator(["-15*wp_prime(x)/2", "6/cosh(x)**2", "0", "1"]))
    \\partial^{3} + \\frac{6}{\\cosh^{2}(x)} \\partial - \\frac{15 \\wp'(x)}{2}
    """

    brackets = r"\left({}\right)"

    def quotient(self, above: Sequence[Node], below: Sequence[Node]) -> str:
        def side(nodes: Sequence[Node]) -> str:
            return " ".join(self.write(n, _PRODUCT if len(nodes) > 1 else _SUM) for n in nodes)

        return rf"\frac{{{side(above)}}}{{{side(below)}}}" if below else side(above)

    def equation(self, left: str, sign: str, right: str) -> str:
        return super().equation(left, sign.replace("≈", r"\approx"), right)

    def times(self, factor: str, derivation: str) -> str:
        return f"{factor} {derivation}"

    def power(self, base: Node, exponent: str) -> str:
        text = self.write(base, _ATOM)
        if base.kind == "call" and base.value in FUNCTIONS - {"exp", "sqrt", "diff"}:
            return text.replace("(", f"^{{{exponent}}}(", 1)
        if text.endswith(("'", ")}")) or base.value == "exp":
            text = f"({text})"
        return f"{text}^{{{exponent}}}"

    def name(self, name: str) -> str:
        if name == "I":
            return r"\mathrm{i}"
        match = re.fullmatch(r"([A-Za-z]+)(.*)", name)
        assert match is not None, "a name starts with a letter"
        stem, index = match[1], ",".join(filter(None, match[2].split("_")))
        if stem in _GREEK.split():
            stem = "\\" + stem.replace("amda", "ambda")
        elif len(stem) > 1:
            stem = rf"\mathit{{{stem}}}"
        return f"{stem}_{{{index}}}" if index else stem

    def function(self, name: str, argument: str) -> str:
        if name in ("exp", "sqrt"):
            return f"e^{{{argument}}}" if name == "exp" else rf"\sqrt{{{argument}}}"
        command = rf"\operatorname{{{name}}}" if name in ("sech", "csch") else f"\\{name}"
        return f"{command}({argument})"

    def generator(self, name: str, is_derivative: bool) -> str:
        return name + "'" * is_derivative + "(x)"

    def weierstrass(self, is_derivative: bool, g2: str, g3: str) -> str:
        return self.generator(r"\wp", is_derivative)

    def jet(self, j: int, k: int) -> str:
        return f"u_{{{j}}}" + ("'" * k if k <= 3 else f"^{{({k})}}")

    def derivation(self, order: int) -> str | None:
        return rf"\partial^{{{order}}}" if order > 1 else r"\partial" if order else None


LANGUAGES = {"latex": Latex, "maple": Maple, "sage": Sage, "mathematica": Mathematica}
