"""Marks a method that Qt calls, so that an error in it is reported and not fatal."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

M = TypeVar("M", bound=Callable[..., Any])


def called_by_qt(method: M) -> M:
    """Python 3.11 makes an error such as IndexError whole only when a handler sees it.

    PySide 6.12 reads the error of an overriding method without that, and crashes.
    """

    @wraps(method)
    def guarded(*arguments: object, **options: object) -> object:
        try:
            return method(*arguments, **options)
        except Exception:
            raise

    return cast(M, guarded)
