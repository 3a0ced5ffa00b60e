"""The Company screen."""
