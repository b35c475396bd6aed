"""Minimal primes from Singular, over ℚ or modulo a prime."""

import contextlib
import itertools
from collections.abc import Sequence

from commutant.completeness.points import conjugate_points
from commutant.completeness.unknowns import Polynomial, monic, normal_form, used
from commutant.errors import SolverError
from commutant.solvers.programs import SliceOver, find_program, run_program, time_slice

SEED = 2718
FIRST_TURN = 1.0
"""Seconds. Most systems take a tenth of that."""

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
ring F = 536870909, ({names}, h), dp;
if (dim(std(imap(Q, J))) <= 0) {{ print("prime 1"); print("finished"); quit; }}
setring R; I = std(slimgb(I));
if (dim(I) == 0) {{ print("points " + string(I)); print("finished"); quit; }}"""
"""Numbers swell in Singular, so two answers avoid its decomposition.

Any zero can be scaled to one that reduces to a point of projective space modulo a prime. So if
there is none there, the system certainly has none. Finitely many go to `conjugate_points`.
"""
_ALGORITHMS = ("minAssGTZ(I)", "minAssChar(I)")


def minimal_primes(equations: Sequence[Polynomial], prime: int = 0) -> list[list[Polynomial]]:
    """A reduced Gröbner basis of each. The algorithms stall on different systems, so take turns."""
    ring = equations[0].context()
    names = ",".join(ring.name(index) for index in sorted(used(*equations)))
    listed = ",\n".join(map(str, equations))
    for turn in itertools.count():
        round_, choice = divmod(turn, len(_ALGORITHMS))
        script = _SCRIPT.format(
            characteristic=prime,
            names=names,
            equations=listed,
            shortcuts="" if prime else _OVER_RATIONALS.format(names=names),
            algorithm=_ALGORITHMS[choice],
        )
        with contextlib.suppress(SliceOver), time_slice(FIRST_TURN * 4**round_):
            return _bases(script, equations)
    raise AssertionError("the count has no end")


def _bases(script: str, equations: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """Singular goes on after an error, so every line must be one that the script prints."""
    options = ["-q", "--no-rc", "--no-warn", "--no-shell", f"--random={SEED}"]
    output = run_program("Singular", [find_program("Singular"), *options, "input"], script)
    *lines, last = [line for line in output.splitlines() if not line.startswith("//")] or [""]
    kinds, texts = [line.split(" ")[0] for line in lines], [s.partition(" ")[2] for s in lines]
    unreadable = SolverError("Singular printed something that is not an answer", script)
    if last != "finished" or not (kinds == ["points"] or set(kinds) == {"prime"}):
        raise unreadable
    read, ring = type(equations[0]), equations[0].context()
    try:
        bases = [[monic(read(part, ring)) for part in text.split(",")] for text in texts]
    except (ValueError, ZeroDivisionError):
        raise unreadable from None
    if kinds == ["points"]:
        bases = conjugate_points(bases[0])
    if not all(normal_form(e, basis).is_zero() for basis in bases for e in equations):
        raise SolverError("Singular returned a component on which the equations fail", script)
    return [basis for basis in bases if not basis[0].is_constant()]
