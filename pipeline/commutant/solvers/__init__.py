"""Equations in, components out: one module for each external program."""
