"""Rates many vehicles for their premiums alone. It loads numpy, so import it late."""
