"""Rates a vehicle and a quote, and keeps what an edit leaves alone."""
