"""The desktop window. No arithmetic and no SQL."""
