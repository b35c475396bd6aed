"""Minimal primes from Singular, over ℚ or modulo a prime."""

import contextlib
import itertools
from collections.abc import Iterable, Sequence

from commutant.completeness.points import conjugate_points
from commutant.completeness.unknowns import Polynomial, monic, normal_form, used
from commutant.errors import SolverError
from commutant.solvers.programs import SliceOver, find_program, run_program, time_slice

SEED = 2718
FIRST_TURN = 1.0
"""Seconds. Most systems take a tenth of that."""
SCREEN = 536870909
"""The prime modulo which a system over ℚ is looked at first."""
MANY_VARIABLES = 4
"""From here on it can take minutes to show over ℚ that a system has no zero."""

_SCRIPT = """LIB "primdec.lib"; option(redSB); option(redTail);
ring R = {characteristic}, ({names}), dp; short = 0;
ideal I = {equations};
{shortcuts}
list P = {algorithm};
for (int k = 1; k <= size(P); k++) {{ print("prime " + string(std(P[k]))); }}
print("finished"); quit;
"""
_OVER_RATIONALS = """ring Q = 0, ({names}, h), dp; ideal J = homog(imap(R, I), h);
for (int j = 1; j <= ncols(J); j++) {{ J[j] = cleardenom(J[j]); }}
ring F = {screen}, ({names}, h), dp; ideal J = std(imap(Q, J));
if (dim(J) <= 0) {{ print("prime 1"); print("finished"); quit; }}
if (nvars(R) >= {many} and dim(std(subst(J, h, 1))) < 0) {{
  print("unlikely 1"); print("finished"); quit;
}}
setring R; I = std(slimgb(I));
if (dim(I) == 0) {{ print("points " + string(I)); print("finished"); quit; }}"""
"""Numbers swell in Singular, so three answers avoid its decomposition.

Any zero can be scaled to one that reduces to a point of projective space modulo a prime. So if
there is none there, the system certainly has none. If there are some only at infinity, it
probably has none. Finitely many zeros go to `conjugate_points`.
"""
_ELIMINATION = """option(redSB); ring R = 0, ({names}), dp; short = 0;
ideal I = {equations};
print("prime " + string(std(eliminate(I, {product})))); print("finished"); quit;
"""
_ALGORITHMS = ("minAssGTZ(I)", "minAssChar(I)")


class MinimalPrimes:
    """The solver modulo a `prime`, or over ℚ for 0. It knows if all its answers held over ℚ."""

    def __init__(self, prime: int = 0) -> None:
        self._prime = prime
        self.is_certain = not prime

    def __call__(self, equations: Sequence[Polynomial]) -> list[list[Polynomial]]:
        """A reduced Gröbner basis of each. The algorithms stall on different systems."""
        for turn in itertools.count():
            round_, choice = divmod(turn, len(_ALGORITHMS))
            script = self._script(equations, _ALGORITHMS[choice])
            with contextlib.suppress(SliceOver), time_slice(FIRST_TURN * 4**round_):
                kind, bases = _answer(script, equations[0])
                break
        self.is_certain &= kind != "unlikely"
        if kind == "points":
            bases = conjugate_points(bases[0])
        if not all(normal_form(e, basis).is_zero() for basis in bases for e in equations):
            raise SolverError("Singular returned a component on which the equations fail", script)
        return [basis for basis in bases if not any(p.is_constant() for p in basis)]

    def _script(self, equations: Sequence[Polynomial], algorithm: str) -> str:
        names = ",".join(map(equations[0].context().name, sorted(used(*equations))))
        shortcuts = _OVER_RATIONALS.format(names=names, screen=SCREEN, many=MANY_VARIABLES)
        return _SCRIPT.format(
            characteristic=self._prime,
            names=names,
            equations=",\n".join(map(str, equations)),
            shortcuts="" if self._prime else shortcuts,
            algorithm=algorithm,
        )


def eliminated(equations: Sequence[Polynomial], unwanted: Iterable[int]) -> list[Polynomial]:
    """The part of an ideal over ℚ without these variables."""
    ring = equations[0].context()
    script = _ELIMINATION.format(
        names=",".join(ring.names()),
        equations=",\n".join(map(str, equations)),
        product="*".join(map(ring.name, unwanted)),
    )
    return _answer(script, equations[0])[1][0]


def _answer(script: str, sample: Polynomial) -> tuple[str, list[list[Polynomial]]]:
    """The first word of each line, and the ideals after it, in the ring of `sample`.

    Singular goes on after an error, so every line must be one that the script prints.
    """
    options = ["-q", "--no-rc", "--no-warn", "--no-shell", f"--random={SEED}"]
    output = run_program("Singular", [find_program("Singular"), *options, "input"], script)
    *lines, last = [line for line in output.splitlines() if not line.startswith("//")] or [""]
    kinds, texts = [line.split(" ")[0] for line in lines], [s.partition(" ")[2] for s in lines]
    unreadable = SolverError("Singular printed something that is not an answer", script)
    if last != "finished" or not (kinds in (["points"], ["unlikely"]) or set(kinds) == {"prime"}):
        raise unreadable
    read, ring = type(sample), sample.context()
    try:
        return kinds[0], [
            [monic(read(p, ring)) for p in text.split(",") if p != "0"] for text in texts
        ]
    except (ValueError, ZeroDivisionError):
        raise unreadable from None
