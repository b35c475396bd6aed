"""The eigenfunction at one point of the spectral curve, as a SymPy expression."""

import hashlib
from functools import cache, lru_cache
from typing import Any

import sympy
from flint import acb, ctx
from mpmath import mp  # type: ignore[import-untyped]
from sympy.integrals.rationaltools import ratint

from commutant.errors import CommutantError
from commutant.formulas import bloch
from commutant.symbolic.functions import Elliptic

Expr = Any
BITS = 64
"""The precision of a product is a multiple of this, so that few are made."""


def parameter_at(polynomial: Expr, z: Expr, value: Expr, sheet: int) -> Expr:
    """The z where L has this value, by falling real part."""
    equation = sympy.Poly(polynomial - value, z)
    roots = sympy.roots(equation, multiple=True)
    if len(roots) < equation.degree():
        if not (equation.domain.is_ZZ or equation.domain.is_QQ):
            raise CommutantError(f"the roots {z} of {equation.as_expr()} have no closed form")
        roots = equation.all_roots()
    if not all(root.is_number for root in roots):
        return sorted(roots, key=lambda root: root.could_extract_minus_sign())[sheet]
    return sorted(roots, key=lambda root: -(complex(root) * (1 - 0.001j)).real)[sheet]


def from_slope(slope: Expr, x: Expr) -> Expr:
    if not slope.is_rational_function(x):
        raise CommutantError(
            "there is no closed form; spectral_curve has the logarithmic derivative"
        )
    return sympy.expand_power_exp(sympy.exp(ratint(sympy.cancel(slope), x, real=False)))


@cache
def sigma_product(spectrum: bloch.Spectrum, value: Expr, sheet: int) -> Any:
    """The function psi(x, k), which is the k-th derivative. `lambdify` needs a name for each."""

    @lru_cache(maxsize=4)
    def product(bits: int) -> bloch.Product:
        with mp.workprec(size := bits * len(spectrum.operator)), ctx.workprec(size):
            return bloch.product(spectrum, acb(value._to_mpmath(size)), sheet, bits)

    def at(_: type, x: acb, order: acb) -> acb:
        bits = BITS * (mp.prec // BITS + 2)
        return product(bits).derivative(x, round(float(order.real)), bits)

    product(2 * BITS)
    digest = hashlib.sha256(repr((spectrum, value, sheet)).encode()).hexdigest()[:6]
    members = {
        "at": classmethod(at),
        "__reduce_ex__": lambda f, _: (_rebuilt, (spectrum, value, sheet, *f.args)),
    }
    return type(f"psi_{digest}", (_Bloch,), members)


def _rebuilt(spectrum: bloch.Spectrum, value: Expr, sheet: int, *arguments: Expr) -> Expr:
    return sigma_product(spectrum, value, sheet)(*arguments)


class _Bloch(Elliptic):
    nargs = 2

    def fdiff(self, argindex: int = 1) -> Expr:
        return self.func(self.args[0], self.args[1] + 1) if argindex == 1 else super().fdiff(2)

    @staticmethod
    def is_real_at(arguments: list[Any], value: acb) -> bool:
        return bool(abs(value.imag) < abs(value.real) * 2.0 ** -min(mp.prec + 8, 1000))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        x, order = self.args
        text = rf"\psi{f'^{{({order})}}' if order else ''}\left({printer._print(x)}\right)"
        return text if exp is None else f"{{{text}}}^{{{exp}}}"
