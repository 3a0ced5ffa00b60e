"""The Renewal screen, and the command that renews."""
