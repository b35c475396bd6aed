"""Operators and formulas in each language."""
