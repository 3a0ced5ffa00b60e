"""The exhibits, as document blocks that the screen, the printer and Excel all show."""
