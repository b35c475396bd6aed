"""The syntax of formulas: text, tokens and trees, with no meaning yet."""
