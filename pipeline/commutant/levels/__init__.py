"""The level matrix of a family, and the varieties on which it drops rank."""
