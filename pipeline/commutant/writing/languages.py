"""Formulas in LaTeX, Maple, Sage and Mathematica, written from their trees."""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence

from commutant.formulas.functions import FUNCTIONS, JACOBI, invariants_of
from commutant.formulas.names import GREEK, PROGRAM_NAMES, needs_dollar
from commutant.formulas.parser import names_pi, parse
from commutant.formulas.text import LONGEST_SUM
from commutant.formulas.tree import Node
from commutant.writing.operators import Text

_MAPLE_WORDS = (
    "Beta Catalan Chi Ci Digits Ei FAIL GAMMA Im Li NULL O Order Pi Psi Re Si Zeta abs add all "
    "and args assuming break by catch cat coeff degree denom description do done elif else end "
    "erf error eval exp export false fi finally for frac from gamma global if implies in infinity "
    "int intersect length list local map max min minus mod module mul next nops norm not numer od "
    "op option options or order proc quit range rank read return root round save seq series set "
    "sign stop subs subset sum table then time to true try type undefined union until use uses "
    "value while xor"
)
_SAGE_WORDS = "var function sum y_ ZZ power_param diff_param Integer RealNumber self"
_JET = re.compile(r"u(\d+)_(\d+)")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Language(Text):
    """What the algebra systems share. With `jets`, u2_3 is the third derivative of u₂.

    Distinct names stay distinct, and all of them read back as themselves.
    """

    reserved: frozenset[str] = frozenset()
    protected: tuple[str, ...] = ()
    """The capital letters that a program cannot assign to."""
    pi, equals = "pi", "=="
    shows_arguments = True
    """Whether TeX writes u(x, t), or just u as an evolution equation does."""

    def __init__(self, invariants: Sequence[str] = ("g2", "g3"), *, jets: bool = False) -> None:
        self.aliases: dict[str, str] = {}
        self._jets = jets
        self._invariants = invariants

    def prepare(self, texts: Collection[str], numbers: Collection[str] = ()) -> None:
        """Learn the names of all the formulas that will be written. In a function, pi is π."""
        if numbers or names_pi(texts):
            self.aliases["pi"] = self.pi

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
            return self.power(*children), _POWER
        if kind == "call":
            return self._call(node), _ATOM
        if kind == "name" and self._jets and (jet := _JET.fullmatch(node.value)):
            return self.jet(int(jet[1]), int(jet[2])), _ATOM
        return node.value if kind == "number" else self.name(node.value), _ATOM

    def _call(self, node: Node) -> str:
        inner = node.children[0] if node.value == "diff" else node
        if node.value == "Eq":
            return self.equation(
                self.write(node.children[0]), self.equals, self.write(node.children[1])
            )
        if inner.children[1:] and inner.value not in (*JACOBI, "wp") and inner.kind == "call":
            orders = dict.fromkeys((self.name(argument.value) for argument in inner.children), 0)
            for before, step in itertools.pairwise(node.children if node is not inner else ()):
                if step.kind == "name":
                    orders[self.name(step.value)] += 1
                else:
                    orders[self.name(before.value)] += int(step.value) - 1
            return self.partial(inner.value, orders)
        if node.value == "diff" and node.children[2:]:
            function, variable, order = node.children
            return self.derivative(
                self.name(function.value), self.write(variable), int(order.value)
            )
        is_derivative = node.value in ("diff", "prime")
        call = node.children[0] if is_derivative else node
        name, argument = call.value, self.write(call.children[0])
        if name == "wp":
            return self.weierstrass(argument, is_derivative, *map(self.formula, self._invariants))
        if name in JACOBI and call.children[1:]:
            return self.jacobi(name, argument, call.children[1], *invariants_of(call))
        if name not in FUNCTIONS:
            return self.generator(self.name(name), argument, is_derivative)
        return self.function(name, argument)

    def sum(self, terms: Sequence[str]) -> str:
        return " + ".join(terms).replace("+ -", "- ")

    def quotient(self, above: Sequence[Node], below: Sequence[Node]) -> str:
        tops = [self.write(node, _PRODUCT) for node in above]
        return "/".join(["*".join(tops), *(self.write(node, _POWER) for node in below)])

    def power(self, base: Node, exponent: Node) -> str:
        return f"{self.write(base, _ATOM)}^{self.write(exponent, _ATOM)}"

    def name(self, name: str) -> str:
        """No name of a user's starts with an underscore."""
        return self.aliases.get(name, "_" * (name in self.reserved) + name)

    def function(self, name: str, argument: str) -> str:
        return f"{name}({argument})"

    def generator(self, name: str, argument: str, is_derivative: bool) -> str:
        return f"diff({name}({argument}), {argument})" if is_derivative else f"{name}({argument})"

    def weierstrass(self, argument: str, is_derivative: bool, g2: str, g3: str) -> str:
        return f"WeierstrassP{'Prime' * is_derivative}({argument}, {g2}, {g3})"

    def derivative(self, name: str, variable: str, order: int) -> str:
        return f"diff({name}({variable}){f', {variable}' * order})"

    def partial(self, name: str, orders: Mapping[str, int]) -> str:
        """A function of two arguments, with the order of its derivative in each."""
        call = f"{self.name(name)}({', '.join(orders)})"
        steps = "".join(f", {argument}" * order for argument, order in orders.items())
        return f"diff({call}{steps})" if steps else call

    def jacobi(self, name: str, argument: str, k: Node, m: Node) -> str:
        return f"Jacobi{name.upper()}({argument}, {self.write(k)})"

    def jet(self, j: int, k: int) -> str:
        return f"diff(u{j}(x), x, {k})" if k else f"u{j}(x)"

    @property
    def _has_own_invariants(self) -> bool:
        return tuple(self._invariants) != ("g2", "g3")


class Sage(Language):
    """An operator is a function of y_. Sage has no symbolic ℘, so a program defines wp."""

    reserved = frozenset(_SAGE_WORDS.split()) | PROGRAM_NAMES

    def sum(self, terms: Sequence[str]) -> str:
        return f"sum([{', '.join(terms)}])" if len(terms) > LONGEST_SUM else super().sum(terms)

    def generator(self, name: str, argument: str, is_derivative: bool) -> str:
        return f"{name}{'_prime' * is_derivative}({argument})"

    def weierstrass(self, argument: str, is_derivative: bool, g2: str, g3: str) -> str:
        return self.generator(
            "wp", argument + f", {g2}, {g3}" * self._has_own_invariants, is_derivative
        )

    def jacobi(self, name: str, argument: str, k: Node, m: Node) -> str:
        return f"jacobi_{name}({argument}, {self.write(m)})"

    def derivation(self, order: int, variable: str) -> str | None:
        return f"diff(y_, {self.name(variable)}, {order})" if order else "y_"


class Maple(Language):
    """An operator is a polynomial in Dx, as DEtools takes it with the domain [Dx, x]."""

    reserved = frozenset(_MAPLE_WORDS.split()) | PROGRAM_NAMES
    pi, equals = "Pi", "="

    def jet(self, j: int, k: int) -> str:
        return f"diff(u{j}(x), x${k})" if k else f"u{j}(x)"

    def derivation(self, order: int, variable: str) -> str | None:
        symbol = "Dx" if variable == "x" else super().derivation(1, variable)
        return f"{symbol}^{order}" if order > 1 else symbol if order else None


class Mathematica(Language):
    """An operator is a pure function. An underscore would make a pattern, so it becomes $."""

    pi, protected = "Pi", tuple("CDEIKNO")

    def name(self, name: str) -> str:
        if name in self.aliases or name == "I":
            return self.aliases.get(name, name)
        return name.replace("_", "$") + "$" * needs_dollar(name)

    def function(self, name: str, argument: str) -> str:
        return f"{name.capitalize()}[{argument}]"

    def generator(self, name: str, argument: str, is_derivative: bool) -> str:
        return name + "'" * is_derivative + f"[{argument}]"

    def weierstrass(self, argument: str, is_derivative: bool, g2: str, g3: str) -> str:
        return f"WeierstrassP{'Prime' * is_derivative}[{argument}, {{{g2}, {g3}}}]"

    def derivative(self, name: str, variable: str, order: int) -> str:
        return f"Derivative[{order}][{name}][{variable}]"

    def partial(self, name: str, orders: Mapping[str, int]) -> str:
        name, counts = self.name(name), ", ".join(map(str, orders.values()))
        function = f"Derivative[{counts}][{name}]" if any(orders.values()) else name
        return f"{function}[{', '.join(orders)}]"

    def jacobi(self, name: str, argument: str, k: Node, m: Node) -> str:
        return f"Jacobi{name.upper()}[{argument}, {self.write(m)}]"

    def jet(self, j: int, k: int) -> str:
        return f"Derivative[{k}][u{j}][x]" if k else f"u{j}[x]"

    def derivation(self, order: int, variable: str) -> str | None:
        return f"D[#, {{{self.name(variable)}, {order}}}]" if order else "#"


class Latex(Language):
    """
    >>> print(Latex().operator(["-15*wp_prime(x)/2", "6/cosh(x)**2", "0", "1"]))
    \\partial^{3} + \\frac{6}{\\cosh^{2}(x)} \\partial - \\frac{15 \\wp'(x)}{2}
    """

    brackets, equals = r"\left({}\right)", "&="

    def prepare(self, texts: Collection[str], numbers: Collection[str] = ()) -> None:
        """a2 looks like a_2. It gets an empty group in front, or beside a_2 a look of its own."""
        names = {name for text in texts for name in re.findall(r"[A-Za-z]\w*(?![\w(])", text)}
        for name in names - {"g2", "g3"}:
            match = re.fullmatch(r"([A-Za-z]+)(?:(\d+)?((?:_[A-Za-z0-9]+)*))", name)
            is_plain = match and (
                len(match[1]) == 1 or match[1] in GREEK or not (match[2] or match[3])
            )
            is_twin = match and match[2] and f"{match[1]}_{match[2]}{match[3]}" in names
            if not is_plain or is_twin or re.match(r"lamda_|lambda\d|G_\d+$", name):
                self.aliases[name] = r"\mathit{" + name.replace("_", r"\_") + "}"
            elif match and match[2] and not re.fullmatch(r"G\d+", name):
                self.aliases[name] = "{}" + self.name(name)

    def quotient(self, above: Sequence[Node], below: Sequence[Node]) -> str:
        def side(nodes: Sequence[Node]) -> str:
            first, *rest = (self.write(n, _PRODUCT if len(nodes) > 1 else _SUM) for n in nodes)
            return " ".join([first, *(r"\cdot " * text[0].isdigit() + text for text in rest)])

        return rf"\frac{{{side(above)}}}{{{side(below)}}}" if below else side(above)

    def equation(self, left: str, sign: str, right: str) -> str:
        return super().equation(left, sign.replace("≈", r"\approx"), right)

    def times(self, factor: str, derivation: str) -> str:
        return f"{factor} {derivation}"

    def _call(self, node: Node) -> str:
        if node.value == "diff" and node.children[0].is_call("log"):
            primes = "'" * int(node.children[2].value)
            return rf"(\log {self.write(node.children[0].children[0], _ATOM)}){primes}"
        return super()._call(node)

    def power(self, base: Node, exponent: Node) -> str:
        text = self.write(base, _ATOM)
        raised = Language().write(exponent)
        if (
            base.kind == "call"
            and base.value in (FUNCTIONS | JACOBI) - {"exp", "sqrt", "diff"}
            and exponent.kind == "number"
        ):
            return text.replace("(", f"^{{{raised}}}(", 1)
        if text.endswith(("'", ")}")) or base.value == "exp":
            text = f"({text})"
        return f"{text}^{{{raised}}}"

    def name(self, name: str) -> str:
        if name in self.aliases or name == "I":
            return self.aliases.get(name, r"\mathrm{i}")
        match = re.fullmatch(r"([A-Za-z]+)(.*)", name)
        assert match is not None, "a name starts with a letter"
        stem, index = match[1], ",".join(filter(None, match[2].split("_")))
        if stem in GREEK - {"varkappa"}:
            stem = "\\" + stem.replace("amda", "ambda")
        elif len(stem) > 1:
            stem = rf"\mathit{{{stem}}}"
        return f"{stem}_{{{index}}}" if index else stem

    def function(self, name: str, argument: str) -> str:
        if name == "sqrt":
            return rf"\sqrt{{{argument}}}"
        if name == "exp" and re.search(r"(?<![\\A-Za-z])[A-Za-z]|\\(?!frac)", argument):
            return f"e^{{{argument}}}"
        command = rf"\operatorname{{{name}}}" if name in ("sech", "csch") else f"\\{name}"
        return f"{command}({argument})"

    def generator(self, name: str, argument: str, is_derivative: bool) -> str:
        return name + "'" * is_derivative + f"({argument})"

    def weierstrass(self, argument: str, is_derivative: bool, g2: str, g3: str) -> str:
        return self.generator(
            r"\wp", argument + f"; {g2}, {g3}" * self._has_own_invariants, is_derivative
        )

    def derivative(self, name: str, variable: str, order: int) -> str:
        return name + ("'" * order if order <= 3 else f"^{{({order})}}") + f"({variable})"

    def partial(self, name: str, orders: Mapping[str, int]) -> str:
        text = self.name(name)
        if letters := "".join(argument * order for argument, order in orders.items()):
            text = f"{text[:-1]},{letters}}}" if "_{" in text else f"{text}_{{{letters}}}"
        return text + f"({', '.join(orders)})" * self.shows_arguments

    def jacobi(self, name: str, argument: str, k: Node, m: Node) -> str:
        second = (
            rf" \mid {self.write(k.children[0])}" if k.is_call("sqrt") else f", {self.write(k)}"
        )
        return rf"\operatorname{{{name}}}({argument}{second})"

    def jet(self, j: int, k: int) -> str:
        return f"u_{{{j}}}" + ("'" * k if k <= 3 else f"^{{({k})}}")

    def derivation(self, order: int, variable: str) -> str | None:
        symbol = r"\partial" if variable == "x" else rf"\partial_{{{Latex().name(variable)}}}"
        return f"{symbol}^{{{order}}}" if order > 1 else symbol if order else None


LANGUAGES: dict[str, type[Language]] = {
    "latex": Latex,
    "maple": Maple,
    "sage": Sage,
    "mathematica": Mathematica,
}
