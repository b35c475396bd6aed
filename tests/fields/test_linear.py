from commutant.fields.field import Field
from commutant.fields.linear import first_dependency, first_relation, kernel, transposed

FIELD = Field([], ["a"])
A, ZERO, ONE = FIELD.generator("a"), FIELD.zero, FIELD.one
COLUMNS = [{0: ONE, 1: A}, {0: A, 1: A**2}, {0: ZERO, 1: ONE}, {0: ONE}]


def test_the_first_relation_is_the_first_vector_of_the_kernel():
    assert first_relation(COLUMNS, FIELD) == [-A, 1, 0, 0]
    found = kernel(transposed(COLUMNS), range(4), FIELD)
    assert found == [{0: -A, 1: 1}, {0: -1, 2: A, 3: 1}]


def test_independent_columns_have_no_dependency():
    assert first_dependency(transposed(COLUMNS[1:3]), 2, FIELD) is None
