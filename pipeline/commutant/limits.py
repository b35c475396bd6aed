"""The sizes past which input is refused. docs/commands.md lists them."""

ORDER = 64
"""The order of a typed operator, and of every part of it."""

FAMILY_ORDER = 24
LEVEL = 300
"""M, and how far a search for the level may be asked to go."""

HIERARCHY_WEIGHT = 40
"""n + M of a generic hierarchy, whose size grows like a partition function of it."""

PATTERNS = 250_000
"""The operators at the pole, each of which starts a branch of the computation."""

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
RADICAND = 10**18
RADICALS = 6
"""Distinct primes under square roots, with I."""
FIELD_DEGREE = 64
"""The degree of all the algebraic constants together."""
