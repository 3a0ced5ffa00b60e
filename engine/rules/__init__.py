"""A manual's rules: their text, their formulas, and what leads to each."""
