"""An operator as a product. See "Factors" in docs/mathematics.md."""

import contextlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from commutant import progress
from commutant.centralizers.filtered_basis import filtered_basis
from commutant.errors import CheckError, TooLarge
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.local.ranks import LocalAnalysis
from commutant.operators.division import adjoint, gcrd, monic, remainders, right_divide
from commutant.operators.normal_form import NoRootError, normal_form
from commutant.operators.ring import Operator, combination
from commutant.operators.systems import constant_solution
from commutant.polynomials.rings import horner
from commutant.solutions.ansatz import is_of_one_variable
from commutant.solutions.eigenring import eigenring
from commutant.solutions.hyperexponential import FirstOrderFactors

DECIDED_ORDER = 3
"""Up to this order, an operator over the rational functions that we cannot split is irreducible."""

Embedding = Callable[[Element], Element]
Adjoin = Callable[[Sequence[Element]], tuple[Element, Embedding]]
"""From the coefficients of a monic irreducible polynomial: a root, and the way into its field."""


class Factor(NamedTuple):
    operator: Operator
    is_irreducible: bool
    """Whether that is proved, over the algebraic closure of the constants."""


class _Split(NamedTuple):
    """A right factor, the way into its field, and the endomorphisms that were at hand."""

    right: Operator
    embed: Embedding | None = None
    known: Sequence[Operator] = ()

    def moved(self, operator: Operator) -> Operator:
        return Operator(self.embed(operator.symbol)) if self.embed else operator


def factors(operator: Operator, adjoin: Adjoin) -> list[Factor]:
    """From the left, all over one field. All but the first are monic.

    >>> [factor.operator for factor in factors(operator_of("D^2 - 2/x^2"), adjoin=None)]
    [(D*x - 1)/(x), (D*x + 1)/(x)]
    """
    found: list[Factor] = []
    pending = [(operator, _commuting(operator))]
    while pending:
        piece, known = pending.pop()
        progress.report(f"{len(found)} factors, and one of order {piece.order}")
        split, is_sure = _split(monic(piece), known, adjoin)
        if split is None:
            found.insert(0, Factor(piece, is_sure))
            continue
        right, moved = split.right, split.moved
        found = [Factor(moved(f.operator), f.is_irreducible) for f in found]
        pending = [(moved(other), [*map(moved, own)]) for other, own in pending]
        left, rest = right_divide(moved(piece), right)
        if rest or min(left.order, right.order) < 1:
            raise CheckError("a right factor does not divide the operator")
        # An R that keeps the solutions y of the right factor F acts on them, and on the other F·y.
        others = map(moved, split.known if piece.order > 2 else ())
        divided = [(r, *right_divide(right * r, right)) for r in others]
        kept = [(r, image) for r, image, rest in divided if not rest]
        pending += [(left, [image for _, image in kept]), (right, [r for r, _ in kept])]
    return found


def _commuting(operator: Operator) -> list[Operator]:
    """Where no eigenring can be had, the centralizer gives a commutative part of it."""
    if operator.order < 2 or is_of_one_variable(operator.field):
        return []
    try:
        form = normal_form(operator)
    except NoRootError:
        return []
    return [g.operator for g in filtered_basis(form, None, LocalAnalysis.of(form)).elements]


def _split(piece: Operator, known: list[Operator], adjoin: Adjoin) -> tuple[_Split | None, bool]:
    """A proper right factor; or else none, and whether that proves the piece irreducible."""
    field, n = piece.field, piece.order
    if n == 1:
        return None, True
    is_rational, is_sure = len(field.functions) == 1, field.functions == ("x",)
    ways: list[Callable[[Operator, Adjoin], _Split | None]] = [partial(_by_endomorphisms, known)]
    ways += [_by_first_order] * is_rational + [_by_eigenring] * is_of_one_variable(field)
    ways += [_by_algebraic_first_order] * (is_rational and n > DECIDED_ORDER)
    for way in ways:
        try:
            if split := way(piece, adjoin):
                return split, True
        except TooLarge:
            is_sure = False
    return None, is_sure and n <= DECIDED_ORDER


def _by_first_order(piece: Operator, _: Adjoin) -> _Split | None:
    """A left factor is the adjoint of a right factor of the adjoint."""
    if right := FirstOrderFactors(piece).first():
        return _Split(right)
    other = monic(adjoint(piece))
    if piece.order > 2 and (left := FirstOrderFactors(other).first()):
        return _Split(monic(adjoint(right_divide(other, left)[0])))
    return None


def _by_algebraic_first_order(piece: Operator, adjoin: Adjoin) -> _Split | None:
    """With the constant that one more exponent needs."""
    polynomials = {repr(p): p for p in FirstOrderFactors(piece).irrational}
    for polynomial in sorted(polynomials.values(), key=len):
        with contextlib.suppress(TooLarge):  # At this order nothing is claimed of what is left.
            embed = adjoin(polynomial)[1]
            if split := _by_first_order(Operator(embed(piece.symbol)), adjoin):
                return _Split(split.right, embed)
    return None


def _by_eigenring(piece: Operator, adjoin: Adjoin) -> _Split | None:
    return _by_endomorphisms(eigenring(piece), piece, adjoin)


def _by_endomorphisms(known: list[Operator], piece: Operator, adjoin: Adjoin) -> _Split | None:
    """Unless R is a number, its eigenvectors for one eigenvalue are some of the solutions."""
    known = [rest for r in known if (rest := right_divide(r, piece)[1]).order > 0]
    if not (choices := [(r, p) for r in known for p in _eigenvalues(r, piece)]):
        return None
    r, polynomial = min(choices, key=lambda choice: len(choice[1]))
    if len(polynomial) == 2:
        return _Split(gcrd(piece, r + Operator(polynomial[0])), None, known)
    value, embed = adjoin(polynomial)
    right = gcrd(Operator(embed(piece.symbol)), Operator(embed(r.symbol) - value))
    return _Split(right, embed, known)


def _eigenvalues(r: Operator, piece: Operator) -> list[list[Element]]:
    """The irreducible factors of the minimal polynomial of R on the solutions."""
    field, powers = piece.field, [Operator(piece.field.one), r]
    rows = remainders(r, piece, piece.order)
    while (minimal := constant_solution(powers, field)) is None:
        if len(powers) > piece.order:
            raise CheckError("an element of the eigenring has no minimal polynomial")
        powers.append(combination(zip(powers[-1].coefficients, rows, strict=False), field))
    constants = field.with_functions([T])
    polynomial = horner([*map(constants.convert, minimal)], constants.generator(T))
    primes = (univariate.coefficients(p, T) for p, _ in univariate.factor(polynomial, T))
    return [[*map(field.convert, prime)] for prime in primes]
