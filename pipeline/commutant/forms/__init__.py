"""The short forms of a formula: sums over poles, partial fractions and factors."""
