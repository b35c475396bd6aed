"""What the checks share: the formulas of a record in one field, and how a claim fails."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from commutant.coefficients.operators import OperatorText
from commutant.errors import CheckError, InputError, SolverError
from commutant.fields.field import Element
from commutant.formulas.parser import parse_once
from commutant.operators.normal_form import root_up_to_constant
from commutant.operators.ring import Operator
from commutant.polynomials.rings import Polynomial
from commutant.records.centralizers import Centralizer
from commutant.records.families import Run
from commutant.spectral.curve import eigenvalue_names

S = TypeVar("S")
R = TypeVar("R")

_TERM = re.compile(r"(-?[1-9][0-9]{0,999})(/x(?:\*\*([1-9][0-9]{0,3}))?)?")
"""Most formulas of the rational family are this, which needs no parser."""

Unchecked = dict[str, str]
"""The keys that could not be settled, each with what is open about it."""


class Request(NamedTuple):
    """How a document is checked. A centralizer `is_cut_out` of a result if it has no schema."""

    jobs: int
    check_complete: Callable[[Run], str] | None
    is_cut_out: bool
    has_kind: bool
    """Files of earlier releases have none."""


class Findings(NamedTuple):
    """What was proved, in `lines`, and what was not. A `failure` stopped some of the checks."""

    lines: list[str]
    unchecked: Unchecked
    failure: SolverError | None = None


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


def are_proportional(first: Element, second: Element, names: Iterable[str] = ()) -> bool:
    """Whether neither is 0, and their ratio is a constant without any of these names."""
    if not (first and second):
        return False
    ratio = first / second
    return ratio.is_constant() and ratio.names().isdisjoint(names)


def are_matched(stated: Sequence[S], right: Sequence[R], is_same: Callable[[S, R], bool]) -> bool:
    """Whether two lists are the same but for their order. No two of `right` may be alike."""
    left = list(right)
    for item in stated:
        k = next((k for k, other in enumerate(left) if is_same(item, other)), None)
        if k is None:
            return False
        del left[k]
    return not left


def vanishing(centralizer: Centralizer) -> list[str]:
    """The polynomials in L, G1, … that are said to vanish."""
    curve = centralizer.spectral_curve
    return [*centralizer.relations, *([*curve.ideal, curve.plane] if curve else ())]


class Formulas:
    """The texts of a centralizer and some others, in one field. L, G1, … are constants in it.

    `source` is the text from which the centralizer was computed.
    """

    def __init__(
        self, centralizer: Centralizer, source: OperatorText, others: Iterable[str] = ()
    ) -> None:
        texts = [*others, *centralizer.operator, *(centralizer.right_factor or ())]
        for element in centralizer.basis:
            texts += [*element.coefficients, *element.flag.values()]
        self.eigenvalues = eigenvalue_names(len(centralizer.basis))
        require(centralizer.operator, "L has no coefficients")
        self.source, self._adjoined = source, centralizer.adjoined
        texts += [self._adjoined.root] if self._adjoined else []
        texts = ["x" if "x" in text and _TERM.fullmatch(text) else text for text in texts]
        self.field = source.field(
            texts + vanishing(centralizer), self.eigenvalues, root=source.root()
        )

    def root(self) -> Element:
        """The r in L = c·(rD)ⁿ + …. Its constant factor depends on the generators of the source."""
        leading = self.element(self.source.coefficients[-1])
        if self._adjoined:
            root = self.element(self._adjoined.root)
            is_root = are_proportional(root**self.source.order, leading)
            require(is_root, "`adjoined` does not have the root of the leading coefficient")
            return root
        if leading.is_constant():
            return self.field.one
        operator, field = self.source.read()
        root = root_up_to_constant(operator.leading_coefficient, operator.order)
        return self.element(field.print(root))

    def element(self, text: str) -> Element:
        value = self.field.element(parse_once(text))
        require(Operator(value).order <= 0, "a formula has D in it")
        return value

    def at_point(self, polynomial: Polynomial) -> Element:
        """A polynomial in names, at the values that they have here."""
        return self.field.evaluate(polynomial, self.field.names)

    def operator(self, texts: Sequence[str]) -> Operator:
        require(texts, "an operator has no coefficients")
        terms = [(k, _TERM.fullmatch(text)) for k, text in enumerate(texts) if text != "0"]
        if self.field.functions != ("x",) or not terms or not all(term for _, term in terms):
            return Operator.from_coefficients([self.element(text) for text in texts])
        poles = [(k, int(t[1]), int(t[3] or bool(t[2]))) for k, t in terms if t]
        ring, highest = self.field.ring, max(pole for _, _, pole in poles)
        rest = (0,) * len(self.field.constants)
        numerator = ring.from_dict({(k, highest - pole, *rest): b for k, b, pole in poles})
        return Operator(Element(self.field, numerator, ring.gen(1) ** highest))
