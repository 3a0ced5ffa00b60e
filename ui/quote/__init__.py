"""The Quote screen."""
