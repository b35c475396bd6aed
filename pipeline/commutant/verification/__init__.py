"""Checks of a saved result that use no solver."""
