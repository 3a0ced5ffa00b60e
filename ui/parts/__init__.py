"""Widgets, fields, dialogs and background work that know nothing of the open quote."""
