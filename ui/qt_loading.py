"""Loads PySide without the parts of it that only slow FleetRate's start."""

import builtins
from typing import Any

# PySide compiles these from source at every start, though they only write its .pyi files.
_STUB_WRITERS = (
    "shibokensupport/signature/lib/pyi_generator.py",
    "shibokensupport/signature/lib/enum_sig.py",
)


def load_qt() -> None:
    """Under a PySide that is laid out otherwise, this is a plain import.

    Afterwards, PySide's `__feature__` switches and star imports from it do not work.
    """
    plain_import, plain_compile = builtins.__import__, builtins.compile

    def compile_needed(source: Any, filename: Any, *more: Any, **options: Any) -> Any:  # noqa: ANN401
        needed = "" if filename in _STUB_WRITERS else source
        return plain_compile(needed, filename, *more, **options)

    builtins.compile = compile_needed
    try:
        import PySide6.QtWidgets  # noqa: F401
    finally:
        builtins.compile = plain_compile
        # PySide's own reads the source of every module that is imported later.
        builtins.__import__ = plain_import
