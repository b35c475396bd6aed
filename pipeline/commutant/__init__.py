"""Exact centralizers and level varieties of ordinary differential operators."""
