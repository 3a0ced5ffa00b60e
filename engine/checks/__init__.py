"""Checks: warnings about a quote that change no premium."""
