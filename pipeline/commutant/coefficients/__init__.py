"""Fields of coefficients: one module for each kind of function, and the scope that joins them."""
