"""The preview of a schedule. Imported on first use."""
