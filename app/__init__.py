"""Users' files, reports and the command line. No widgets and no premium arithmetic."""

__version__ = "0.1.0"
