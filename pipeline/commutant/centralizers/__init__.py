"""The filtered basis of the centralizer of one operator."""
