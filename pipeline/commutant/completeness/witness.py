"""One operator on a branch that a result misses, in the names of its family."""

import itertools
import re
from collections.abc import Iterable

from commutant.completeness.branches import Branch
from commutant.completeness.search import Search
from commutant.completeness.unknowns import Unknowns, used

VALUES = (1, 2, 3, 5, 7, 11)
"""Tried for each free name. A value is passed over if the operator there is not missing."""


def specialized(branch: Branch, names: Iterable[str], search: Search) -> Branch:
    """A part that is still missing, where these names are numbers."""
    unknowns = search.unknowns
    for name in names:
        variable = unknowns.ring.gen(unknowns.index[name])
        if not branch.is_number(branch.simplify(variable)):
            parts = (search.elimination.cut(branch, [branch.reduce(variable - v)]) for v in VALUES)
            branch = search.missing_in(itertools.chain.from_iterable(parts)) or branch
    # Solved afresh, most pivots turn into values.
    return search.missing_in(search.elimination.cut(Branch(), branch.equations())) or branch


def described(branch: Branch, unknowns: Unknowns) -> str:
    """The value of each name, and the equations of whatever those are written in."""
    variables = {index: unknowns.ring.gen(index) for index in unknowns.index.values()}
    values = {i: branch.simplify(v) for i, v in variables.items() if i in branch.values}
    relations = [*(pivot.equation() for pivot in branch.pivots), *branch.basis]
    names = {index: name for name, index in unknowns.index.items()}
    fresh = (name for k in itertools.count() if (name := f"alpha{k or ''}") not in unknowns.index)
    others = sorted(used(*values.values(), *relations) - names.keys())
    names |= dict(zip(others, fresh, strict=False))
    parts = [f"v{index} = {value}" for index, value in values.items()]
    parts += [f"{relation} = 0" for relation in relations]
    text = re.sub(r"v(\d+)", lambda match: names[int(match[1])], ", ".join(parts))
    return text or "general values of all names"
