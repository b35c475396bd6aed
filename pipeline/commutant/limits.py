"""The sizes past which input is refused. docs/commands.md lists them."""

ORDER = 64
"""The order of a typed operator, and of every part of it."""

FAMILY_ORDER = 24
LEVEL = 300
"""M, and how far a search for the level may be asked to go."""

RESULTANT_ORDER = 16
"""The lower order of two operators, which is the size of a determinant."""

HIERARCHY_WEIGHT = 40
"""n + M of a generic hierarchy, whose size grows like a partition function of it.

With undefined functions, it also bounds the orders that a power, an inverse or a root spans.
"""

PATTERNS = 250_000
"""The operators at the pole, each of which starts a branch of the computation."""

POINTS = 3_000_000
"""The same in a sweep of the rational family with coprime n and M, which only lists them."""
CASES = 10_000
JOBS = 256

CHARACTERS = 200_000
NESTING = 100
EXPONENT = 1000
"""Also any degree, and the k in cosh(k·ωx), where every argument is a multiple of ωx."""
PRINTED_EXPONENT = 100_000
"""The same, for the formulas in a result."""

DIGITS = 4000
TERMS = 100_000
PRODUCTS = 5_000_000
"""Products of two terms in the expansion of one text."""

RESULT_BYTES = 2_000_000_000

NAMES = 100
PRINTED_NAMES = 1000
"""The same, in a result or a built-in family."""
RADICAND = 10**18
FIELD_DEGREE = 64
"""The product of the orders of all roots, and that of the degrees in --where."""
WAVES = 8
"""Independent arguments of exponential, hyperbolic and trigonometric functions."""
ELLIPTIC_ARGUMENTS = 4
ELLIPTIC_MULTIPLE = 6
"""The basic arguments that one argument of an elliptic function is a sum of."""
DEPENDENCES = 20_000
"""Relations between the wave numbers of a family, for `not_covered`."""
UNKNOWNS = 2000
"""The constants in the ansatz for an eigenring or for rational solutions; also a degree in it."""
COMBINATIONS = 100_000
"""The choices of one exponent at each singular point, in the search for a factor of order 1."""
SPLITTING_DEGREE = 24
"""Of the algebraic constants that the factors of an operator add to its field."""
GENUS = 10
"""The arithmetic genus of a curve whose operators are asked for."""
