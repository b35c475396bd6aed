"""`track` prints the endpoints for the target in the file `input`; `version` prints Bertini's."""

import json
import math
import sys
from pathlib import Path

MOST_STEPS = 2000
"""Steps along one path. A limit in seconds would make the answer depend on the machine."""


def endpoints(
    supports: list[list[list[int]]], coefficients: list[list[float]], seed: int
) -> list[list[complex]]:
    """The finite ends of a total-degree homotopy, and the last points of the paths that failed.

    In double precision, paths to multiple or ill-conditioned solutions fail just short of them,
    which is near enough for Newton's method. One thread makes a seed repeatable.
    """
    import bertini

    bertini.recording(False)
    bertini.random.set_random_seed(seed)
    variables = [bertini.Variable(f"v{index}") for index in range(len(supports))]
    system = bertini.System()
    system.add_variable_group(bertini.VariableGroup(variables))
    for support, values in zip(supports, coefficients, strict=True):
        terms = (
            math.prod(
                (x**e for x, e in zip(variables, exponents, strict=True) if e),
                start=bertini.coefficient(repr(value)),
            )
            for exponents, value in zip(support, values, strict=True)
        )
        system.add_function(sum(terms))
    try:
        solver = bertini.ZeroDimSolver(
            system, mptype="double", num_threads=1, max_num_steps=MOST_STEPS
        )
        solver.solve()
    except RuntimeError as error:
        # Bertini refuses a system that can have no isolated solution.
        if "rank-deficient" in str(error):
            return []
        raise
    abandoned = [
        solver.target_system().dehomogenize_point(path.latest_path_point)
        for path in solver.solution_metadata()
        if path.endgame_success_code != bertini.SuccessCode.Success and len(path.latest_path_point)
    ]
    return [[complex(x) for x in point] for point in (*solver.finite_solutions(), *abandoned)]


def version() -> str:
    import bertini

    return str(bertini.__version__)


if __name__ == "__main__":
    if sys.argv[1] == "version":
        print(version())
    else:
        points = endpoints(**json.loads(Path("input").read_text(encoding="utf-8")))
        print("\n" + json.dumps([[[x.real, x.imag] for x in point] for point in points]))
