"""Printed documents. Each is built as blocks, laid out once, and painted on any device."""

from typing import TYPE_CHECKING

from engine.moved import old_names_of

if not TYPE_CHECKING:  # so that mypy still reports an old path in our own code
    __getattr__ = old_names_of(__name__)
