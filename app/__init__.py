"""Users' files, reports and the command line. No widgets and no premium arithmetic."""

from typing import TYPE_CHECKING

from engine.moved import old_names_of

__version__ = "0.2.0"

if not TYPE_CHECKING:  # so that mypy still reports an old path in our own code
    __getattr__ = old_names_of(__name__)
