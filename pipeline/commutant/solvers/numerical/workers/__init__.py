"""Scripts that run a path tracker in a process of its own. They import nothing of Commutant."""
