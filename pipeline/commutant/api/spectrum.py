"""What can be computed with the spectrum of a centralizer. Importing this imports SymPy."""

import cmath
from typing import Any

import sympy
from flint import ctx

from commutant.api.operator import constant
from commutant.coefficients.field import Symbols
from commutant.errors import InputError
from commutant.formulas import periods
from commutant.formulas.bloch import BASE, Spectrum
from commutant.formulas.parser import names_in
from commutant.records.centralizers import Answer
from commutant.records.variable import in_x
from commutant.results.answers import slope_from_factor
from commutant.symbolic.eigenfunctions import from_slope, parameter_at, sigma_product
from commutant.symbolic.expressions import explicit_functions, made_explicit, to_sympy

Expr = Any


def explicit(formula: Any, answer: Answer, symbols: Symbols) -> Any:
    if isinstance(formula, list | tuple):
        return [explicit(each, answer, symbols) for each in formula]
    definitions, variable = in_x(answer).base_field.definitions, answer.base_field.variable
    functions = explicit_functions(definitions, variable, symbols)
    return made_explicit(sympy.sympify(formula, strict=True), functions)


def eigenfunction(answer: Answer, value: Any, sheet: int, symbols: Symbols) -> Expr:
    found, n = answer.centralizer, len(answer.centralizer.operator) - 1
    if found.rank != 1:
        raise InputError("only an operator of rank 1 has such an eigenfunction")
    if not (curve := found.spectral_curve) or curve.geometric_genus is None:
        raise InputError("ask for the centralizer with spectrum=True")
    if not (isinstance(sheet, int) and 0 <= sheet < n):
        raise InputError(f"the sheet must be an integer from 0 to {n - 1}")

    def read(text: str) -> Expr:
        return explicit(to_sympy(text, symbols), answer, symbols)

    x = read(answer.base_field.variable)
    if (value := _exact(value)).has(x):
        raise InputError(f"an eigenvalue cannot depend on {x}")
    if curve.parameter and curve.parametrization:
        z, function = sympy.Dummy(), curve.eigenfunction or curve.logarithmic_derivative or ""
        polynomial, formula = (
            read(text).subs(read(curve.parameter), z)
            for text in (curve.parametrization["L"], function)
        )
        formula = formula.subs(z, parameter_at(polynomial, z, value, sheet))
        return formula if curve.eigenfunction else from_slope(formula, x)
    _require_numbers(answer, value)
    own = in_x(answer)
    slope, definitions = slope_from_factor(own.centralizer) or "", own.base_field.definitions
    spectrum = Spectrum(own.centralizer.operator, curve.ideal, slope, definitions)
    return sigma_product(spectrum, value, sheet)(x, 0)


def quasimomentum(answer: Answer, value: Any, sheet: int, symbols: Symbols) -> float | complex:
    psi, own = eigenfunction(answer, value, sheet, symbols), in_x(answer)
    _require_numbers(answer, _exact(value))
    x, base = to_sympy(answer.base_field.variable, symbols), sympy.Rational(*BASE)
    if "x" not in names_in(*own.centralizer.operator):
        k = complex((psi.diff(x) / psi).subs(x, base)) / 1j
    else:
        with ctx.workprec(128):
            numbers = periods.numbers_of(own.base_field.definitions)
            if not (period := periods.Functions(own.centralizer.operator, numbers).real_period()):
                raise InputError("the coefficients have no real period")
            length = sympy.Float(period.real.str(30, radius=False), 30)
        turn = sympy.log((psi.subs(x, base + length) / psi.subs(x, base)).evalf(25))
        k = complex(turn / length) / 1j
        is_far = cmath.isclose(k.real, -cmath.pi / float(length), rel_tol=1e-14)
        k = complex(-k.real, k.imag) if is_far else k
    real, imaginary = (part if abs(part) > 1e-17 else 0.0 for part in (k.real, k.imag))
    return complex(real, imaginary) if imaginary else real


def _exact(value: Any) -> Expr:
    """A float is the decimal that it shows."""
    if isinstance(value, str):
        value = constant(value, "x").coefficients
        return value[0] if value else sympy.S.Zero
    try:
        number = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        number = sympy.nan
    if not isinstance(number, sympy.Expr) or number.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError("the eigenvalue must be a finite number or a formula")
    return number.xreplace({f: sympy.Rational(str(f)) for f in number.atoms(sympy.Float)})


def _require_numbers(answer: Answer, value: Expr) -> None:
    field = in_x(answer).base_field
    known = {name for name, c in periods.numbers_of(field.definitions).items() if c.is_finite()}
    names = {*field.constants, *dict(field.definitions.tower)} - known
    if unknown := sorted(names | set(map(str, value.free_symbols))):
        raise InputError(f"this needs a number in the place of {', '.join(unknown)}")
    if field.extension:
        raise InputError("a generator of your own has no values")
