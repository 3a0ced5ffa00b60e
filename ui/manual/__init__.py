"""The Manual screen."""
