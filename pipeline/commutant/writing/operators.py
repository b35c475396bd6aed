"""The one walk over the terms of an operator. Each language says how a term and a sum look."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Generic, TypeVar

from commutant.formulas.text import signed_terms, sum_text, with_invariants

T = TypeVar("T")
_BALANCED = r"(?:[^(),]|\((?:[^(),]|\([^(),]*\))*\))*+"
_WITH_ROOT = re.compile(rf"\b([scdn]{{2}}\({_BALANCED}), sqrt\(({_BALANCED})\)\)")
"""A modulus that is a root was given by its square, as in sn(x|m)."""


class Writer(ABC, Generic[T]):
    """Writes formulas and operators, given in canonical text, as values of type T."""

    def operator(self, coefficients: Sequence[str], variable: str = "x") -> T:
        """Σ aₖDᵏ by falling order, from its coefficients, order 0 first."""
        pairs = zip(reversed(coefficients), self._falling(len(coefficients), variable), strict=True)
        terms = [self.term(text, derivation) for text, derivation in pairs if text != "0"]
        return self.sum(terms) if terms else self.formula("0")

    def term(self, text: str, derivation: T | None) -> T:
        if derivation is None:
            return self.formula(text)
        if text in ("1", "-1"):
            return derivation if text == "1" else self.negative(derivation)
        if " " in text and len(signed_terms(text)) > 1:
            return self.times(self.bracketed(self.formula(text)), derivation)
        return self.times(self.formula(text), derivation)

    @cached_property
    def _falling(self) -> Callable[[int, str], list[T | None]]:
        """So many powers of D, the highest first. A large report asks for the same ones often."""
        return lru_cache(lambda count, x: [self.derivation(k, x) for k in reversed(range(count))])

    @abstractmethod
    def formula(self, text: str) -> T: ...

    @abstractmethod
    def derivation(self, order: int, variable: str) -> T | None:
        """What stands for Dᵏ; None if nothing does, as for D⁰ in most languages."""

    @abstractmethod
    def negative(self, term: T) -> T: ...

    @abstractmethod
    def bracketed(self, formula: T) -> T: ...

    @abstractmethod
    def times(self, factor: T, derivation: T) -> T: ...

    @abstractmethod
    def sum(self, terms: Sequence[T]) -> T: ...

    @abstractmethod
    def listed(self, items: Sequence[T]) -> T: ...

    @abstractmethod
    def equation(self, left: T, sign: str, right: T) -> T: ...


class Text(Writer[str]):
    """Formulas as a user would type them.

    >>> Text().operator(["12/x**3", "a - 6/x**2", "0", "1"])
    'D^3 + (a - 6/x^2)*D + 12/x^3'
    """

    brackets = "({})"

    def formula(self, text: str) -> str:
        return (_WITH_ROOT.sub(r"\1|\2)", text) if ", sqrt(" in text else text).replace("**", "^")

    def derivation(self, order: int, variable: str) -> str | None:
        symbol = "D" if variable == "x" else f"D{'_' * (len(variable) > 1)}{variable}"
        return f"{symbol}^{order}" if order > 1 else symbol if order else None

    def negative(self, term: str) -> str:
        return "-" + term

    def bracketed(self, formula: str) -> str:
        return self.brackets.format(formula)

    def times(self, factor: str, derivation: str) -> str:
        return f"{factor}*{derivation}"

    def sum(self, terms: Sequence[str]) -> str:
        return sum_text(terms)

    def listed(self, items: Sequence[str]) -> str:
        return ", ".join(items)

    def equation(self, left: str, sign: str, right: str) -> str:
        return f"{left} {sign} {right}"


typed = Text().formula
operator_text = Text().operator


def typed_operator(
    coefficients: Sequence[str], invariants: Sequence[str] | None, variable: str
) -> str:
    """Text that reads back as the operator, with ℘ on the same curve."""
    if invariants and tuple(invariants) != ("g2", "g3"):
        coefficients = [with_invariants(text, invariants) for text in coefficients]
    return operator_text(coefficients, variable)
