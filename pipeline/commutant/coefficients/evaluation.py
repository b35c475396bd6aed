"""From a tree to an element of a field, in which a product is a composition."""

from collections.abc import Callable, Mapping

from flint import fmpq, fmpz

from commutant import limits
from commutant.coefficients.budget import Budget, Unlimited
from commutant.fields.field import Element, Field
from commutant.formulas.tree import COMMUTING, Node
from commutant.operators.ring import Operator


class Evaluator:
    """Gives names the values in `names`, and hands functions and roots to `function`."""

    def __init__(
        self,
        field: Field,
        names: Mapping[str, Element],
        function: Callable[[Node], Element],
        arithmetic: Unlimited,
    ) -> None:
        self._field, self._names, self._function = field, names, function
        self._arithmetic = arithmetic

    def __call__(self, node: Node) -> Element:
        arithmetic, kind = self._arithmetic, node.kind
        if kind == "number":
            return arithmetic.check(self._field(_number(node)), node.place)
        if kind == "name":
            return self._names[node.value] if node.value in self._names else self._function(node)
        if kind == "negative":
            return -self(node.children[0])
        if kind == "inverse":
            return self._inverse(self(node.children[0]), node)
        if kind == "power":
            return self._power(node)
        if kind == "call":
            own = {"diff": self._diff, "prime": self._prime}
            return own.get(node.value, self._function)(node)
        if kind == "list":
            raise node.place.error("a list has no value here")
        combine = arithmetic.add if kind == "sum" else self._product(node)
        return self._fold([self(child) for child in node.children], combine, node)

    def _product(self, node: Node) -> Callable[..., Element]:
        return self._arithmetic.multiply if node.value == COMMUTING else self._arithmetic.compose

    @staticmethod
    def _fold(values: list[Element], combine: Callable[..., Element], node: Node) -> Element:
        """Combine neighbours in rounds, so that a long sum does not take quadratic time."""
        while len(values) > 1:
            pairs = zip(values[::2], values[1::2], strict=False)
            values = [combine(a, b, node.place) for a, b in pairs] + values[len(values) // 2 * 2 :]
        return values[0]

    def _inverse(self, value: Element, node: Node) -> Element:
        if value.numerator.degrees()[0] > 0:
            raise node.place.error("an operator has no inverse: only functions can divide")
        try:
            return self._arithmetic.invert(value, node.place)
        except ZeroDivisionError:
            raise node.place.error("this divides by zero") from None

    def _power(self, node: Node) -> Element:
        exponent = exponent_of(node)
        if abs(exponent) > (largest := self._arithmetic.largest_exponent):
            raise node.children[1].place.error(f"the exponent is above the limit of {largest}")
        base, whole = self(node.children[0]), abs(int(exponent.p)) // int(exponent.q)
        if len(base.numerator) == 1 and node.children[0].kind == "name" and exponent == whole:
            return self._arithmetic.check(base**whole, node.place)
        value = base if whole else self._field.one
        for bit in f"{whole:b}"[1:]:
            value = self._product(node)(value, value, node.place)
            if bit == "1":
                value = self._product(node)(base, value, node.place)
        if exponent.q != 1:  # The whole power has shown that this one is within the limits.
            return self._function(node)
        return self._inverse(value, node) if exponent < 0 else value

    def _prime(self, node: Node) -> Element:
        """f′(A) is the derivative of f(A) over that of A. ℘′ is known at a constant too."""
        call = node.children[0]
        if call.value == "wp":
            return self._function(node)
        while call.value == "prime":
            call = call.children[0]
        if not (slope := self._function(call._replace(value="rate"))):
            raise node.place.error("this derivative is taken at a constant; write it out")
        return self._derivative(node.children[0]) * self._inverse(slope, node)

    def _diff(self, node: Node) -> Element:
        count = order_of(node, self._arithmetic.largest_derivative)
        value = self._derivative(node.children[0])
        for _ in range(count - 1):
            value = self._arithmetic.derive(value, node.place)
        return value

    def _derivative(self, node: Node) -> Element:
        """The first derivative of a function plus constant multiples of logarithms."""
        arithmetic, children = self._arithmetic, node.children
        if not has_logarithm(node):
            value = self(node)
            if Operator(value).order > 0:
                raise node.place.error("only a function has a derivative, and this has D in it")
            return arithmetic.derive(value, node.place)
        if node.kind == "negative":
            return -self._derivative(children[0])
        if node.kind == "sum":
            return self._fold([self._derivative(c) for c in children], arithmetic.add, node)
        if node.kind == "call" and node.value == "log" and len(children) == 1:
            inverse = self._inverse(self(children[0]), node)
            return arithmetic.compose(inverse, self._derivative(children[0]), node.place)
        if node.kind == "product":
            first = next(child for child in children if has_logarithm(child))
            factors = [self(child) for child in children if child is not first]
            if all(factor.is_constant() for factor in factors):
                return self._fold([*factors, self._derivative(first)], arithmetic.compose, node)
        raise node.place.error("log is not supported here: it would be left in the derivative")


def order_of(derivative: Node, most: int = limits.ORDER) -> int:
    """The order of diff(f, x, x), diff(f, x, 2) or any mixture of the two."""
    count, is_after_x = fmpq(0), False
    for argument in derivative.children[1:]:
        if not (argument.is_name("x") or is_after_x):
            raise derivative.place.error("a derivative is written diff(f, x) or diff(f, x, 2)")
        is_after_x = argument.is_name("x")
        more = fmpq(2) if is_after_x else rational_value(argument)
        count += more - 1 if more is not None and more.q == 1 and more > 0 else most + 1
    if not 1 <= count <= most:
        raise derivative.place.error(f"the order of a derivative must be from 1 to {most}")
    return int(count)


def depth_of(tree: Node, most: int) -> int:
    """The most derivatives that the text takes of one thing, but for compositions."""
    own = order_of(tree, most) if tree.kind == "call" and tree.value == "diff" else 0
    return own + max((depth_of(child, most) for child in tree.children), default=0)


def compositions_in(tree: Node) -> int:
    """A bound for how often the D's of a text differentiate one thing."""
    counts = [compositions_in(child) for child in tree.children]
    if tree.kind == "power" and counts[0]:
        return counts[0] * int(abs(exponent_of(tree)).ceil())
    return sum(counts) if tree.kind == "product" else max(counts, default=int(tree.is_name("D")))


def has_logarithm(node: Node) -> bool:
    if node.kind == "call" and node.value in ("log", "diff", "prime"):
        return node.value == "log"
    return any(map(has_logarithm, node.children))


def _number(node: Node) -> fmpq:
    """A decimal, read exactly."""
    if node.value.isdecimal():
        return fmpq(fmpz(node.value))
    mantissa, _, exponent = node.value.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    if len(exponent) > 5 or abs(int(exponent or 0)) > limits.DIGITS:
        raise node.place.error(f"this number has more than {limits.DIGITS} digits")
    return fmpz(whole + decimals) * fmpq(10) ** (int(exponent or 0) - len(decimals))


class _NotPlainError(Exception):
    """The formula has more in it than numbers."""


_RATIONALS = Field([], [])


def rational_value(node: Node) -> fmpq | None:
    def refuse(_: Node) -> Element:
        raise _NotPlainError

    if node.kind == "number":
        return _number(node)
    try:
        return Evaluator(_RATIONALS, {}, refuse, Budget())(node).rational()
    except _NotPlainError:
        return None


def exponent_of(power: Node) -> fmpq:
    """That of a power or a square root."""
    if power.kind == "call":
        return fmpq(1, 2)
    base, exponent = power.children
    if (value := rational_value(exponent)) is not None:
        return value
    hint = ""
    if base.is_name("e") or base.is_name("E"):
        hint = "; write exp(…) for the exponential"
    elif base.is_name("x"):
        hint = "; for x^n, put x = exp(t)"
    raise exponent.place.error(f"a power with a symbolic exponent is not supported{hint}")
