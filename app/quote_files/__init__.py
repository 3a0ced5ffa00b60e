"""Reads and writes quote files, with the premiums that they keep."""
