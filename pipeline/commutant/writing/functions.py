"""℘, Jacobi's functions and a user's own generator, as functions that SymPy can work with."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import acb, ctx
from mpmath import mp  # type: ignore[import-untyped]
from sympy.core.function import ArgumentIndexError

from commutant.formulas import numerical

Expr = Any
GUARD_BITS = 40


class Special(sympy.Function):  # type: ignore[misc]
    """A function that knows its derivative in its first argument. The others fix its curve."""

    slope: Callable[..., Expr]

    def fdiff(self, argindex: int = 1) -> Expr:
        if argindex != 1:
            raise ArgumentIndexError(self, argindex)
        return type(self).slope(*self.args)


class Elliptic(Special):
    """Values come from Arb, at mpmath's working precision."""

    tex: str

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        """What `lambdify` calls. An array is taken point by point."""
        if any(getattr(argument, "ndim", 0) for argument in arguments):
            import numpy

            values = numpy.vectorize(lambda *point: complex(cls._imp_(*point)))(*arguments)
            return numpy.real_if_close(values)
        z, *curve = numbers = [mp.mpmathify(argument) for argument in arguments]
        with ctx.workprec(2 * mp.prec + GUARD_BITS):
            value = numerical.elliptic(cls.__name__, acb(z), [acb(c) for c in curve]).mid()
            is_real = not any(number.imag for number in numbers)
            return +mp.mpmathify(value.real if is_real else value)

    def _eval_evalf(self, prec: int) -> Expr:
        if not all(argument.is_number for argument in self.args):
            return None
        with mp.workprec(prec + GUARD_BITS):
            value = self._imp_(*(argument._to_mpmath(mp.prec) for argument in self.args))
        return sympy.Expr._from_mpmath(value, prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        z, *curve = map(printer._print, self.args)
        text = rf"{self.tex}\left({z}{'; ' if curve[1:] else ', '}{', '.join(curve)}\right)"
        return text if exp is None else rf"{{{text}}}^{{{exp}}}"


class wp(Elliptic):
    """Weierstrass's ℘(z, g₂, g₃), with ℘′² = 4℘³ − g₂℘ − g₃."""

    nargs, tex = 3, r"\wp"
    slope = staticmethod(lambda z, g2, g3: wp_prime(z, g2, g3))


class wp_prime(Elliptic):
    nargs, tex = 3, r"\wp'"
    slope = staticmethod(lambda z, g2, g3: 6 * wp(z, g2, g3) ** 2 - g2 / 2)


class sn(Elliptic):
    """Jacobi's sn(z, k), of the modulus k."""

    nargs, tex = 2, r"\operatorname{sn}"
    slope = staticmethod(lambda z, k: cn(z, k) * dn(z, k))


class cn(Elliptic):
    nargs, tex = 2, r"\operatorname{cn}"
    slope = staticmethod(lambda z, k: -sn(z, k) * dn(z, k))


class dn(Elliptic):
    nargs, tex = 2, r"\operatorname{dn}"
    slope = staticmethod(lambda z, k: -(k**2) * sn(z, k) * cn(z, k))


def own_function(name: str, relation: str, slope: Callable[[Expr], Expr]) -> Expr:
    """η or η′. Its `relation` fixes no initial value, so it has derivatives but no values."""
    return type(name, (Special,), {"nargs": 1, "relation": relation, "slope": staticmethod(slope)})
