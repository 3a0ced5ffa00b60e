"""Maintainers' scripts. They are not shipped."""
