"""What a command says beside its result."""

import sys

from app.exports.text_report import printable


def warn(*said: str) -> None:
    """A line each, on standard error. Empty ones are passed over."""
    sys.stderr.writelines(f"{printable(each)}\n" for each in said if each)
