"""The answer of factor."""

from functools import reduce

from commutant.coefficients.algebraic import with_root
from commutant.coefficients.field import DifferentialField
from commutant.records.factors import Factorization
from commutant.spectral.factors import factors
from commutant.verification.formulas import Findings, Request, require
from commutant.verification.integrable import checked, operators_of, product


def check_factorization(record: Factorization, _: Request) -> Findings:
    proved = "the product of the factors is L; a new search splits none that is called irreducible"
    return checked(record, _check, proved)


def _check(record: Factorization) -> DifferentialField:
    require(record.factors, "there are no `factors`")
    (L, *found), field = operators_of(record, [record.L, *record.factors], 0)
    require(all(factor.order > 0 for factor in found), "a factor has no D in it")
    require(reduce(product, found) == L, "the product of the `factors` is not L")
    numbers = range(1, len(found) + 1)
    is_right = set(record.undecided) <= set(numbers) and record.complete != bool(record.undecided)
    require(is_right, "`complete` and `undecided` do not fit the factors")
    if not field.functions:
        (_, *found), _ = operators_of(record, [record.L, *record.factors], 0, ["x"])
    for k, factor in zip(numbers, found, strict=True):
        if k not in record.undecided:
            first, *others = factors(factor, with_root)
            require(first.is_irreducible and not others, f"factor {k} is not proved irreducible")
    return operators_of(record, [record.L], 0)[1]
