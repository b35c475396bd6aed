"""What an operator has in its own field of one variable: solutions, endomorphisms and factors."""
