"""Fields of coefficients: one module for each kind of function, and the field that joins them."""
