"""Decides whether an output may replace the file in its way."""
