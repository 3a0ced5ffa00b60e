"""The user guide: README.md, CHANGELOG.md and docs/, read offline."""
