"""Polynomials over ℚ, and their ideals."""
