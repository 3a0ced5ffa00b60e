"""A company's tables over the shipped manuals."""
