"""A quote as an immutable value, and the changes that make another from it."""
