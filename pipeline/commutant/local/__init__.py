"""An operator at one place: exponents, logarithms, and the ranks that they leave."""
