"""The ring of operators: division, normal form, the n-th root and the hierarchy."""
