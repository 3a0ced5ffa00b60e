"""Previews, prints and exports a document."""
