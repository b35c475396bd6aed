"""What the checks share: the formulas of a record in one field, and how a claim fails."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from commutant.algebra.curve import eigenvalue_names
from commutant.algebra.fields import Element
from commutant.algebra.linear import Vector
from commutant.algebra.operators import Operator
from commutant.algebra.polynomials import Polynomial
from commutant.coefficients.scope import Scope
from commutant.coefficients.setting import Setting
from commutant.errors import CheckError, InputError
from commutant.formulas.parser import parse
from commutant.reading.operators import OperatorText

Record = Mapping[str, Any]

_parse = lru_cache(maxsize=4096)(parse)


def require(condition: object, claim: str) -> None:
    if not condition:
        raise CheckError(claim)


@contextmanager
def claims_about(subject: str) -> Iterator[None]:
    """A formula that has no value is a false claim too."""
    try:
        yield
    except (CheckError, InputError, ZeroDivisionError) as error:
        raise CheckError(f"false claim in {subject}: {error}") from None


def vanishing(centralizer: Record) -> list[str]:
    """The polynomials in L, G1, … that are said to vanish."""
    curve = centralizer.get("spectral_curve")
    return [*centralizer["relations"], *([*curve["ideal"], curve["plane"]] if curve else ())]


class Formulas:
    """The texts of a centralizer and some others, in one field. L, G1, … are constants in it."""

    def __init__(self, centralizer: Record, setting: Setting, others: Iterable[str] = ()) -> None:
        texts = [*others, *centralizer["operator"], *(centralizer.get("right_factor") or ())]
        for element in centralizer["basis"]:
            texts += [*element["coefficients"], *element["flag"].values()]
        trees = map(_parse, dict.fromkeys(texts + vanishing(centralizer)))
        self.eigenvalues = eigenvalue_names(len(centralizer["basis"]))
        require(centralizer["operator"], "L has no coefficients")
        finer = OperatorText(tuple(centralizer["operator"]), setting).finer()
        self.scope = Scope(trees, setting, eigenvalues=self.eigenvalues, finer=finer)
        self.field = self.scope.field

    def element(self, text: str) -> Element:
        value = self.scope.element(_parse(text))
        require(Operator(value).order <= 0, "a formula has D in it")
        return value

    def at_point(self, polynomial: Polynomial) -> Element:
        """A polynomial in names, at the values that they have here."""
        return self.field.evaluate(polynomial, self.scope.names)

    def gradients(self, texts: Sequence[str], names: Sequence[str]) -> list[Vector]:
        """The derivatives of some polynomials by some names, at the values that the names have."""
        trees = [_parse(text) for text in texts]
        plain, rows = Scope(trees, Setting()), list[Vector]()
        symbols = plain.field.constants
        for tree in trees:
            polynomial = plain.element(tree).numerator
            slopes = {j: polynomial.derivative(n) for j, n in enumerate(names) if n in symbols}
            at_point = {j: self.at_point(slope) for j, slope in slopes.items()}
            rows.append({j: value for j, value in at_point.items() if value})
        return rows

    def operator(self, texts: Sequence[str]) -> Operator:
        require(texts, "an operator has no coefficients")
        return Operator.from_coefficients([self.element(text) for text in texts])
