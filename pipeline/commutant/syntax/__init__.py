"""Operators from text, and formulas to text."""
