"""What the examples in the docstrings may use without an import."""

from typing import Any

import pytest

from commutant.centralizers.filtered_basis import FilteredBasis, filtered_basis
from commutant.levels.matrix import LevelMatrix
from commutant.operators.normal_form import normal_form
from commutant.operators.ring import Operator
from commutant.polynomials.rings import polynomial_ring
from commutant.reading.inputs import Notation, read_operator
from commutant.solvers import msolve
from commutant.varieties.decomposition import Decomposer


def operator_of(text: str) -> Operator:
    return read_operator(text, Notation()).text.read()[0]


def basis_of(text: str) -> FilteredBasis:
    """The filtered basis of the centralizer of an operator."""
    return filtered_basis(normal_form(operator_of(text)), None)


@pytest.fixture(autouse=True)
def _examples(doctest_namespace: dict[str, Any]) -> None:
    """`level_5` is the level matrix of D² + a/x² at that level, up to a factor in each row."""
    (a,) = polynomial_ring(["a"]).gens()
    rows = [{1: a}, {3: a * (a + 2)}, {5: a * (a + 2) * (a + 6)}]
    decompose = Decomposer(msolve.solve, [2])
    lame = LevelMatrix(rows, [1, 3], 5)
    doctest_namespace.update(operator_of=operator_of, normal_form=normal_form)
    doctest_namespace.update(basis_of=basis_of, a=a, level_5=lame, decompose=decompose)
