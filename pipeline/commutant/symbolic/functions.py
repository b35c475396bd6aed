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
        """What `lambdify` calls. NumPy's numbers give NumPy's, point by point."""
        if any(hasattr(argument, "dtype") for argument in arguments):
            import numpy

            values = numpy.vectorize(lambda *p: complex(cls._imp_(*map(complex, p))), "D")(
                *arguments
            )
            return numpy.real_if_close(values)[()]
        numbers = [mp.mpmathify(argument) for argument in arguments]
        with ctx.workprec(2 * mp.prec + GUARD_BITS):
            value = cls.at(*map(acb, numbers)).mid()
            return +mp.mpmathify(value.real if cls.is_real_at(numbers, value) else value)

    @classmethod
    def at(cls, z: acb, *curve: acb) -> acb:
        return numerical.elliptic(cls.__name__, z, curve)

    @staticmethod
    def is_real_at(arguments: list[Any], value: acb) -> bool:
        return not any(number.imag for number in arguments)

    def _numpycode(self, printer: Any) -> str:
        z, *curve = map(printer._print, self.args)
        array = printer._module_format("numpy.asarray")
        return f"{type(self).__name__}({array}({z}), {', '.join(curve)})"

    def _eval_evalf(self, prec: int) -> Expr:
        if not all(argument.is_number for argument in self.args):
            return None
        with mp.workprec(prec + GUARD_BITS):
            value = self._imp_(*(argument._to_mpmath(mp.prec) for argument in self.args))
        return sympy.Expr._from_mpmath(value, prec)

    def _valuation(self, x: Expr) -> Expr:
        """The order to which the argument vanishes at x = 0."""
        return self.args[0].leadterm(x)[1]

    def _first_term(self) -> Expr:
        """That of the series about z = 0."""
        raise NotImplementedError

    def _eval_as_leading_term(self, x: Expr, logx: Expr, cdir: int) -> Expr:
        """Without this SymPy drops terms from a quotient, such as the constant in 1/sn²."""
        if self._valuation(x) > 0:
            return self._first_term().as_leading_term(x, logx=logx, cdir=cdir)
        limits = [argument.limit(x, 0) for argument in self.args]
        if any(limit.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.AccumBounds) for limit in limits):
            raise sympy.PoleError(f"{self} has no expansion there")
        return self.func(*limits)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        z, *curve = map(printer._print, self.args)
        text = rf"{self.tex}\left({z}{'; ' if curve[1:] else ', '}{', '.join(curve)}\right)"
        return text if exp is None else rf"{{{text}}}^{{{exp}}}"


class Weierstrass(Elliptic):
    """℘ or its derivative. Without `eval` and the Laurent series, SymPy would miss the pole."""

    nargs = 3
    derivatives: int

    @classmethod
    def eval(cls, z: Expr, g2: Expr, g3: Expr) -> Expr:
        return sympy.zoo if z.is_zero else None

    def _laurent(self, terms: int) -> Expr:
        """So many terms of ℘ = Σ cₖ·z²ᵏ⁻², by the recurrence that ℘″ = 6℘² − g₂/2 gives."""
        (z, g2, g3), t = self.args, sympy.Dummy()
        c = [sympy.S.One, sympy.S.Zero, g2 / 20, g3 / 28]
        for k in range(len(c), terms):
            square = sum(c[j] * c[k - j] for j in range(2, k - 1))
            c.append(sympy.expand(3 * square / ((2 * k + 1) * (k - 3))))
        series = sympy.Add(*(c[k] * t ** (2 * k - 2) for k in range(terms)))
        return series.diff(t, self.derivatives).subs(t, z)

    def _eval_nseries(self, x: Expr, n: int, logx: Expr, cdir: int = 0) -> Expr:
        if (valuation := self._valuation(x)) <= 0:
            return super()._eval_nseries(x, n, logx, cdir)
        terms = max(int(n / (2 * valuation)), 0) + 3
        return self._laurent(terms)._eval_nseries(x, n, logx, cdir) + sympy.Order(x**n, x)

    def _first_term(self) -> Expr:
        return self._laurent(1)


class wp(Weierstrass):
    """Weierstrass's ℘(z, g₂, g₃), with ℘′² = 4℘³ − g₂℘ − g₃."""

    derivatives, tex = 0, r"\wp"
    slope = staticmethod(lambda z, g2, g3: wp_prime(z, g2, g3))


class wp_prime(Weierstrass):
    derivatives, tex = 1, r"\wp'"
    slope = staticmethod(lambda z, g2, g3: 6 * wp(z, g2, g3) ** 2 - g2 / 2)


class Jacobi(Elliptic):
    nargs = 2
    at_zero: int

    @classmethod
    def eval(cls, z: Expr, k: Expr) -> Expr:
        return sympy.Integer(cls.at_zero) if z.is_zero else None

    def _first_term(self) -> Expr:
        return sympy.S.One if self.at_zero else self.args[0]


class sn(Jacobi):
    """Jacobi's sn(z, k), of the modulus k."""

    at_zero, tex = 0, r"\operatorname{sn}"
    slope = staticmethod(lambda z, k: cn(z, k) * dn(z, k))


class cn(Jacobi):
    at_zero, tex = 1, r"\operatorname{cn}"
    slope = staticmethod(lambda z, k: -sn(z, k) * dn(z, k))


class dn(Jacobi):
    at_zero, tex = 1, r"\operatorname{dn}"
    slope = staticmethod(lambda z, k: -(k**2) * sn(z, k) * cn(z, k))


def own_function(
    name: str, relation: str, slope: Callable[[Expr], Expr], rebuilt: Callable[[Expr], Expr]
) -> Expr:
    """η or η′. Its `relation` fixes no initial value, so it has derivatives but no values.

    No module holds the class, so a pickle holds `rebuilt`, which gives a call of it.
    """
    members = {"nargs": 1, "relation": relation, "slope": staticmethod(slope)}
    return type(name, (Special,), {**members, "__reduce_ex__": lambda f, _: (rebuilt, f.args)})
