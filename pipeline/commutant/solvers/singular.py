"""Singular, which each worker keeps running. It sees only the names v0, v1, …, never the user's."""

import contextlib
import itertools
import os
from collections.abc import Iterable, Sequence

from commutant.errors import SolverError
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    from_numbered_text,
    monic,
    numbered_ring,
    numbered_text,
    primitive,
)
from commutant.solvers.programs import SliceOver, find_program, require_version, time_slice
from commutant.solvers.resident import borrowed

SEED = 1289
FIRST_TURN = 0.5

_OPTIONS = ("-q", "--no-tty", "--no-rc", "--no-warn", "--no-shell")
_SCRIPT = """proc emit(ideal J) {{
  short = 0;
  print("ideal");
  for (int i = 1; i <= ncols(J); i++) {{ if (J[i] != 0) {{ print(string(cleardenom(J[i]))); }} }}
}}
proc question() {{
system("random", {seed}); option(redSB); option(redTail);
{body}
print("answered");
}}
intvec defaults = option(get);
question();
option(set, defaults); kill emit, question, defaults;
print("finished");"""
"""It leaves no name, option or random state for the next script. An error ends the procedure."""
_PRIMDEC = 'if (!defined(minAssGTZ)) { LIB "primdec.lib"; }\n'


def minimal_primes(equations: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """A Gröbner basis of each minimal prime over the equations.

    Each algorithm stalls on systems that the other does at once, so they take ever longer turns.
    """
    ring = equations[0].context()
    for turn, algorithm in enumerate(itertools.cycle(["minAssGTZ", "minAssChar"])):
        body = f"list P = {algorithm}(I); for (int k = 1; k <= size(P); k++) {{ emit(std(P[k])); }}"
        with contextlib.suppress(SliceOver), time_slice(FIRST_TURN * 4 ** (turn // 2)):
            primes = _ideals(_PRIMDEC + _declare(equations) + body, ring)
            break
    return [prime for prime in primes if not any(p.is_constant() for p in prime)]


def groebner_basis(equations: Sequence[Polynomial]) -> list[Polynomial]:
    return _ideals(f"{_declare(equations)}emit(std(I));", equations[0].context())[0]


def eliminate(equations: Sequence[Polynomial], unwanted: Iterable[int]) -> list[Polynomial]:
    """A Gröbner basis of the part of the ideal that is free of some variables."""
    product = "*".join(_names(unwanted))
    script = f"{_declare(equations)}emit(std(eliminate(I, {product})));"
    return _ideals(script, equations[0].context())[0]


def fibre_degrees(basis: Sequence[Polynomial], choices: Sequence[Sequence[int]]) -> list[int]:
    """For each choice of variables, how many points lie over random values; 0 if not finitely many.

    This is computed modulo a prime, and only guides the choice of free variables.
    """
    script = _declare(basis, characteristic=2147483629) + "ideal J;\n"
    for choice in choices:
        values = ",".join(["0", *(f"{name}-random(1,2000000000)" for name in _names(choice))])
        script += f"J = std(I + ideal({values})); print((dim(J) == 0) * vdim(J));\n"
    return _integers(script, len(choices))


def count_solutions(equations: Sequence[Polynomial]) -> int | None:
    """The number of solutions with multiplicity, proved over ℚ; None if it is infinite."""
    (count,) = _integers(f"{_declare(equations)}print(vdim(std(I)));", 1)
    return None if count < 0 else count


def shape_basis(
    basis: Sequence[Polynomial],
    free: Sequence[int],
    last: Sequence[int],
    forms: Sequence[Polynomial],
) -> list[Polynomial]:
    """A triangular basis over ℚ(free), with one more variable T that generates the function field.

    T is the first of `forms` that does so over the variables `last`. Every other variable is then
    a polynomial in T. The basis lies in a ring that has T as its final variable.
    """
    # slimgb keeps the fractions small: `std` alone takes three times as long on rational (8, 10).
    count = basis[0].context().nvars()
    bound = _names(i for i in range(count) if i not in free and i not in last)
    order = ",".join([*bound, f"v{count}", *_names(last)])
    base_field = ",".join(["0", *_names(free)])
    script = f"""{_declare(basis)}ideal forms = {_list(forms)};
ring F = ({base_field}), ({order}), dp; ideal I = imap(R, I); ideal forms = imap(R, forms); ideal J;
ring X = ({base_field}), ({order}), lp; ideal G;
for (int k = 1; k <= {len(forms)}; k++) {{
  setring F; J = std(slimgb(I + ideal(v{count} - forms[k])));
  setring X; G = fglm(F, J);
  if (size(reduce(ideal({",".join(bound)}), std(lead(G)))) == 0) {{ break; }}
}}
ideal cleared = G;
for (k = 1; k <= ncols(G); k++) {{ cleared[k] = cleardenom(G[k]); }}
ring Y = 0, (v0{"".join(f",v{i + 1}" for i in range(count))}), dp; emit(imap(X, cleared));
"""
    return _ideals(script, numbered_ring(count + 1))[0]


def version() -> str:
    number = "".join(_run('print(system("version"));'))
    found = ".".join(number[:3]) + f"p{number[3:].lstrip('0')}".rstrip("p")
    return require_version("Singular", found, (4,))


def _names(indices: Iterable[int]) -> list[str]:
    return [f"v{index}" for index in indices]


def _list(polynomials: Sequence[Polynomial]) -> str:
    return ",\n".join(numbered_text(primitive(p)) for p in polynomials)


def _declare(equations: Sequence[Polynomial], characteristic: int = 0) -> str:
    names = ",".join(_names(range(equations[0].context().nvars())))
    return f"ring R = {characteristic}, ({names}), dp;\nideal I = {_list(equations)};\n"


def _script(body: str) -> str:
    return _SCRIPT.format(seed=SEED, body=body)


def _run(body: str) -> list[str]:
    """The lines printed. Singular goes on after an error, which is a line that starts with "?"."""
    script = _script(body)
    with borrowed("Singular") as program:
        if not program.is_running():
            binary = find_program("Singular")
            # It would take libraries from its working folder, so that is not the user's.
            program.start("Singular", [binary, *_OPTIONS], os.path.dirname(binary))
        output = program.ask(script, last="finished")
        lines = [line.strip() for line in output.splitlines() if not line.startswith("//")]
        errors = [line for line in lines if line.startswith("?")]
        if errors or lines[-2:] != ["answered", "finished"]:
            program.close()
            reason = errors[0].lstrip("? ")[:200] if errors else "its output is not an answer"
            raise SolverError(f"Singular failed: {reason}", script)
    return lines[:-2]


def _integers(body: str, count: int) -> list[int]:
    lines = _run(body)
    if len(lines) != count or not all(line.removeprefix("-").isdecimal() for line in lines):
        raise _unreadable(body)
    return [int(line) for line in lines]


def _ideals(body: str, ring: Ring) -> list[list[Polynomial]]:
    ideals: list[list[Polynomial]] = []
    try:
        for line in _run(body):
            if line == "ideal":
                ideals.append([])
            else:
                ideals[-1].append(monic(from_numbered_text(line, ring)))
    except (ValueError, IndexError, ZeroDivisionError):
        ideals = []
    if not ideals:
        raise _unreadable(body)
    return ideals


def _unreadable(body: str) -> SolverError:
    return SolverError("Singular printed something that is not an answer", _script(body))
