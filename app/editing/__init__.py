"""The edits that a user makes to a quote, and undo."""
