"""A typed operator or ansatz in canonical text, so that its spelling changes nothing."""

import contextlib
from dataclasses import dataclass

from commutant.algebra.normal_form import root_up_to_constant
from commutant.algebra.operators import Operator
from commutant.coefficients.scope import Scope
from commutant.coefficients.setting import Setting
from commutant.errors import InputError
from commutant.formulas.names import ELEMENTARY
from commutant.formulas.parser import parse, parse_operator


@dataclass(frozen=True)
class OperatorText:
    """Coefficients, order 0 first, and what the names in them mean."""

    coefficients: tuple[str, ...]
    setting: Setting

    @classmethod
    def of(cls, operator: Operator, scope: Scope) -> "OperatorText":
        return cls(tuple(scope.texts(operator)), scope.setting())

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def read(self, *, ansatz: bool = False) -> tuple[Operator, Scope]:
        return self._read(ansatz, self.finer(ansatz=ansatz))

    def finer(self, *, ansatz: bool = False) -> int:
        """What the arguments must be divided by for the leading coefficient to have its root.

        exp(2x) is the square of exp(x), and 1 + cos(x) is twice that of cos(x/2).
        """
        leading = parse(self.coefficients[-1])
        if self.order < 2 or not any(node.value in ELEMENTARY for node in leading.walk()):
            return 1
        for divisor in (d for d in range(1, self.order + 1) if self.order % d == 0):
            with contextlib.suppress(InputError):
                root_up_to_constant(self._read(ansatz, divisor)[0].leading_coefficient, self.order)
                return divisor
        return 1

    def _read(self, ansatz: bool, finer: int) -> tuple[Operator, Scope]:
        trees = [parse(text) for text in self.coefficients]
        scope = Scope(trees, self.setting, ansatz=ansatz, finer=finer)
        return scope.operator(trees), scope


def read_operator(text: str, field: str | None = None, *, ansatz: bool = False) -> OperatorText:
    """
    >>> read_operator("(∂ − 1/x)(∂ + 1/x)").coefficients
    ('-2/x**2', '0', '1')
    """
    tree = parse_operator(text)
    scope = Scope([tree], Setting(field), typed=True, ansatz=ansatz)
    return OperatorText.of(Operator(scope.element(tree)), scope)


def require_normal_form(operator: Operator) -> None:
    """Refuse an operator that the theory does not cover."""
    if operator.order < 1:
        raise InputError("the operator has no D in it; its order must be at least 2")
    if operator.order == 1:
        raise InputError("the order must be at least 2: at order 1 the centralizer is always C[L]")
    root_up_to_constant(operator.leading_coefficient, operator.order)
