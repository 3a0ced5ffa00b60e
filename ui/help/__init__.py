"""The user guide: README.md and docs/, read offline."""
