"""Reads carriers' loss runs as a quote's losses. No name and no description is ever kept."""
