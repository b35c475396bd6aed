"""Answers as SymPy's objects. Importing any of it imports SymPy."""
