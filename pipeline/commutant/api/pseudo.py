"""The public pseudo-differential operator."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any

from commutant import limits
from commutant.coefficients.joins import field_of, shared_definitions, together
from commutant.coefficients.operators import missing_roots
from commutant.errors import CommutantError, InputError
from commutant.fields.field import Element
from commutant.formulas.names import unused
from commutant.formulas.text import root_text
from commutant.operators import ring
from commutant.operators.normal_form import normal_form
from commutant.operators.pseudo import Terms, power_of_root
from commutant.reading.inputs import Input
from commutant.reading.together import read_beside
from commutant.workflow.validation import one_of, whole_number
from commutant.writing.languages import LANGUAGES, Latex
from commutant.writing.operators import Text

if TYPE_CHECKING:
    from commutant.api.operator import Operator

SHOWN = 4
"""The orders that are printed, from the highest; and at least the residue."""
SEARCHED = 16
"""The orders that are looked through for a term, where terms have cancelled."""


class PseudoOperator:
    """A series Σ aₖ·Dᵏ that goes on through the negative k. Terms are computed when asked for.

    `L ** Fraction(m, n)` and `L ** -1` make one. It has `+`, `-`, `*`, `/` and whole powers, with
    its own kind and with all that an `Operator` takes.

    >>> from commutant import Operator
    >>> root = Operator("D^2 + u(x)") ** Fraction(1, 2)
    >>> root.residue, root.coefficient(-2)
    (u(x)/2, -Derivative(u(x), x)/4)
    >>> (root * root * root).differential_part
    Operator('D^3 + 3*u(x)/2*D + 3*diff(u(x), x, 1)/4')
    """

    _base: Operator
    """An operator that it was made from. Text beside it means what it means beside that."""
    _exponent: Fraction | None
    """The power of `_base` that it is, if it is known to be one."""
    _top: int
    """No term has a higher order."""
    _compute: Callable[[int], Terms]
    _known: tuple[int, Terms] | None

    def __init__(self) -> None:
        raise TypeError("a PseudoOperator is made by L ** Fraction(m, n), or by L ** -1")

    @classmethod
    def _of(
        cls,
        base: Operator,
        top: int,
        compute: Callable[[int], Terms],
        exponent: Fraction | None = None,
    ) -> PseudoOperator:
        made = cls.__new__(cls)
        made._base, made._top, made._exponent = base, top, exponent
        made._compute, made._known = compute, None
        return made

    @classmethod
    def _power(cls, base: Operator, exponent: Fraction) -> PseudoOperator:
        n, top = base.order, exponent * base.order
        if n < 0 and exponent != 1:
            raise InputError("the zero operator has no such power")
        if top.denominator != 1 or (n == 0 and exponent.denominator != 1):
            raise InputError(f"an operator of order {n} has no power {exponent} of a whole order")
        whole_number("the order of the power", abs(int(top)), 0, limits.LEVEL)
        if exponent.denominator == 1:
            whole = base if abs(exponent) == 1 else base ** abs(int(exponent))
            terms = cls._of(base, whole.order, lambda _: Terms.of(whole._value), abs(exponent))
            return terms if exponent >= 0 else cls._of(base, int(top), terms._inverse(), exponent)
        operator, scale = _with_root(base)

        def compute(lowest: int) -> Terms:
            require_few_orders(int(top) - lowest, [operator.symbol])
            depth = max(int(top), 0) - min(lowest, int(top), 0) + 4 * n
            symbol, *_ = elements = together([operator.symbol, *scale], depth)
            found = power_of_root(normal_form(ring.Operator(symbol)), int(top), lowest)
            return found.scaled(elements[-1] ** int(top))

        return cls._of(base, int(top), compute, exponent)

    def _terms(self, lowest: int) -> Terms:
        """All of them down to this order."""
        if self._known is None or self._known[0] > lowest:
            self._known = lowest, self._compute(lowest)
        return self._known[1].down_to(lowest)

    # Its terms

    def coefficient(self, k: int) -> Any:
        """That of Dᵏ, as a SymPy expression. `k` is a whole number from −300 up.

        >>> from commutant import Operator
        >>> (Operator("D + x") ** -1).coefficient(-2)
        -x
        """
        k = whole_number("the order", k, -limits.LEVEL, limits.PRINTED_EXPONENT)
        return self._function(self._terms(min(k, self._top))[k]).coefficients[0]

    @property
    def residue(self) -> Any:
        """The coefficient of D⁻¹."""
        return self.coefficient(-1)

    @property
    def differential_part(self) -> Operator:
        """The terms of order 0 and above."""
        terms = self._terms(0)
        coefficients = [terms[k] for k in range(max(self._top, 0) + 1)]
        return self._base._of(ring.Operator.from_coefficients(coefficients))

    @property
    def order(self) -> int:
        """That of its first term. If 16 orders have cancelled, it may have none: this raises."""
        for lowest in (self._top, self._top - SHOWN, self._top - SEARCHED):
            if orders := self._terms(lowest).coefficients:
                return max(orders)
        raise CommutantError(
            f"this has no term down to the order {lowest}; whether it is zero is not decided"
        )

    def _function(self, value: Element) -> Operator:
        return self._base._of(ring.Operator(value))

    # Arithmetic

    def _operand(self, other: Any) -> PseudoOperator:
        if isinstance(other, PseudoOperator):
            return other
        return self._power(self._base._of(self._base._operand(other)), Fraction(1))

    def __add__(self, other: Any) -> PseudoOperator:
        theirs = self._operand(other)

        def compute(lowest: int) -> Terms:
            first, second = _together([self._terms(lowest), theirs._terms(lowest)], 0)
            return first + second

        return self._of(self._base, max(self._top, theirs._top), compute)

    __radd__ = __add__

    def __neg__(self) -> PseudoOperator:
        return self.__rmul__(-1)

    def __sub__(self, other: Any) -> PseudoOperator:
        theirs = self._operand(other)
        return self._operand(0) if self._is_plainly(theirs) else self.__add__(-theirs)

    def __rsub__(self, other: Any) -> PseudoOperator:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> PseudoOperator:
        theirs = self._operand(other)
        if self._is_zero or theirs._is_zero:
            return self._operand(0)
        top = self._top + theirs._top

        def compute(lowest: int) -> Terms:
            factors = [self._terms(lowest - theirs._top), theirs._terms(lowest - self._top)]
            first, second = _together(factors, max(top - lowest, 0))
            return first.times(second, lowest)

        exponent = None
        if (
            self._exponent is not None
            and theirs._exponent is not None
            and self._base == theirs._base
        ):
            exponent = self._exponent + theirs._exponent
        return self._of(self._base, top, compute, exponent)

    def __rmul__(self, other: Any) -> PseudoOperator:
        product = self._operand(other) * self
        if not product._is_zero:
            product._base = self._base  # It has an exponent only if the two are equal.
        return product

    def __truediv__(self, other: Any) -> PseudoOperator:
        return self * self._operand(other) ** -1

    def __rtruediv__(self, other: Any) -> PseudoOperator:
        return (self**-1).__rmul__(other)

    def __pow__(self, exponent: Any) -> PseudoOperator:
        if self._exponent is not None and is_fraction(exponent):
            return self._power(self._base, self._exponent * as_fraction(exponent))
        count = whole_number("the exponent", exponent, -limits.ORDER, limits.ORDER)
        factor = self._of(self._base, -self.order, self._inverse()) if count < 0 else self
        return functools.reduce(PseudoOperator.__mul__, [factor] * abs(count), self._operand(1))

    def _inverse(self) -> Callable[[int], Terms]:
        n = self.order

        def compute(lowest: int) -> Terms:
            terms = self._terms(min(lowest + 2 * n, n))
            require_few_orders(-n - lowest, terms.coefficients.values())
            (divisor,) = _together([terms], max(-n - lowest, 0))
            most = limits.TERMS if field_of(divisor.field.one).tower.jets else math.inf
            return Terms(divisor.field, {0: divisor.field.one}).over(divisor, lowest, most)

        return compute

    def commutator(self, other: Any) -> PseudoOperator:
        """self·other − other·self.

        >>> from commutant import Operator
        >>> (Operator("D") ** -1).commutator("x").coefficient(-2)
        -1
        """
        theirs = self._operand(other)
        return self * theirs - theirs * self

    def adjoint(self) -> PseudoOperator:
        """The formal adjoint, Σ (−D)ᵏ·aₖ.

        >>> from commutant import Operator
        >>> ("x" * Operator("D") ** -1).adjoint()
        -x*D^-1 + D^-2 + O(D^-5)
        """

        def compute(lowest: int) -> Terms:
            (terms,) = _together([self._terms(lowest)], max(self._top - lowest, 0))
            return terms.adjoint(lowest)

        return self if self._is_zero else self._of(self._base, self._top, compute)

    def __eq__(self, other: object) -> bool:
        """Series are known to be equal only as powers of one operator. Otherwise this can raise."""
        try:
            theirs = self._operand(other)
        except InputError:
            return False
        if self._is_plainly(theirs):
            return True
        if all(
            e is not None and e.denominator == 1 and e >= 0
            for e in (self._exponent, theirs._exponent)
        ):
            return self.differential_part == theirs.differential_part
        _ = (self - theirs).order
        return False

    def __bool__(self) -> bool:
        """Whether it has a term. Like `order`, it raises where that is not decided."""
        if self._is_zero:
            return False
        _ = self.order
        return True

    @property
    def _is_zero(self) -> bool:
        return self._exponent == 1 and not self._base

    def _is_plainly(self, other: PseudoOperator) -> bool:
        is_power = self._exponent is not None and self._exponent == other._exponent
        return self is other or (is_power and self._base == other._base)

    __hash__ = None  # type: ignore[assignment]

    # As text

    def _written(self, writer: Text, power: Callable[[str, int], str], rest: str) -> str:
        lowest, variable = min(self._top - SHOWN + 1, -1), self._base.variable
        derivation, terms = str(writer.derivation(1, variable)), []
        for k, value in self._terms(lowest).coefficients.items():
            (text,) = self._base._shown([field_of(value).print(value)])
            first = writer.operator([*["0"] * bool(k), text], variable)
            terms.append(
                first if k in (0, 1) else first.removesuffix(derivation) + power(derivation, k)
            )
        return writer.sum([*terms, rest.format(power(derivation, lowest - 1))])

    def format(self, language: str = "text") -> str:
        """Its first terms in a `language`: text, latex, maple, sage or mathematica.

        In a program D is a plain symbol that stands on the right, since none has its inverse.

        >>> from commutant import Operator
        >>> (Operator("D") ** -1 * "x").format("mathematica")
        'x*Dx$^(-1) - Dx$^(-2) + order[Dx$^(-5)]'
        """
        if one_of("format", language, ("text", *LANGUAGES)) in ("text", "latex"):
            return repr(self) if language == "text" else self._latex()
        base, lowest = self._base, min(self._top - SHOWN + 1, -1)
        terms = {
            k: self._function(value)._text for k, value in self._terms(lowest).coefficients.items()
        }
        definitions = shared_definitions(text.definitions for text in (base._text, *terms.values()))
        texts = base._shown(text.coefficients[0] for text in terms.values())
        writer = LANGUAGES[language](base._shown(definitions.invariants or ()))
        writer.prepare(texts, definitions.numbers)
        symbol = writer.name(unused(f"D{base.variable}", texts))

        def power(k: int) -> str:
            return symbol if k == 1 else f"{symbol}^{k}" if k > 0 else f"{symbol}^({k})"

        written = [
            writer.term(t, power(k) if k else None) for k, t in zip(terms, texts, strict=True)
        ]
        rest = {"maple": "O({})", "sage": "Order({})", "mathematica": "order[{}]"}[language]
        return writer.sum([*written, rest.format(power(lowest - 1))])

    def __repr__(self) -> str:
        return self._written(Text(), "{}^{}".format, "O({})")

    def _latex(self, _printer: object = None) -> str:
        """For sympy.latex."""
        return self._written(Latex(), "{}^{{{}}}".format, "O({})")

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"


def require_few_orders(count: int, coefficients: Iterable[Element]) -> None:
    """With an undefined function, the terms of a power grow as the partitions of this count do."""
    if count > limits.HIERARCHY_WEIGHT and any(
        c.names() & field_of(c).tower.jets.keys() for c in coefficients
    ):
        raise InputError(
            f"with undefined functions a power is limited to {limits.HIERARCHY_WEIGHT} orders "
            f"below its first, and this needs {count}"
        )


def is_fraction(value: object) -> bool:
    return isinstance(value, Rational) and not isinstance(value, bool)


def as_fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _with_root(base: Operator) -> tuple[ring.Operator, list[Element]]:
    """L = c·(r·D)ⁿ + …, and generators that give its field r, then the root of c.

    That root is the principal one, or the real one of a negative number.
    """
    given = Input(base._value)

    def element(text: str) -> Element:
        shown = base._shown([text])[0]
        return read_beside(shown, base._roles).operator.symbol

    roots = [element(text) for text in missing_roots(given.operator)]
    symbol, *roots = together([given.operator.symbol, *roots], 2 * base.order)
    constant = normal_form(ring.Operator(symbol)).constant
    is_real = base.order % 2 == 1 and (constant.rational() or 0) < 0
    sign = -1 if is_real else 1
    root = element(root_text(field_of(constant).print(constant * sign), base.order)) * sign
    return ring.Operator(symbol), [*roots, root]


def _together(several: Sequence[Terms], derivatives: int) -> list[Terms]:
    """The same terms in one field, with so many derivatives of each coefficient."""
    listed = [[each.field.zero, *each.coefficients.values()] for each in several]
    images = iter(together([value for values in listed for value in values], derivatives))
    return [
        Terms(next(images).field, {k: next(images) for k in each.coefficients}) for each in several
    ]
