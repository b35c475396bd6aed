"""A second derivation of a level variety, which shows that a result misses no component."""
