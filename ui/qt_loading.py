"""Loads PySide without the work that it would otherwise add to every start."""

import builtins
import sys
from typing import Any

# PySide compiles these from source each time that it loads. They only word its TypeErrors and
# write its .pyi files, so each can wait until something is asked of it.
_CAN_WAIT = {
    f"shibokensupport/signature/{name}.py"
    for name in (
        *("errorhandler", "layout", "parser"),
        *("lib/enum_sig", "lib/pyi_generator", "lib/tool"),
    )
}
_TRIED_WITH = "6.12."  # raise it only if tests/ui/test_desktop.py passes with the new release
_ON_FIRST_USE = """
def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)
    del globals()["__getattr__"]
    exec(compile({source!r}, __file__, "exec"), globals())
    return getattr(__import__("sys").modules[__name__], name)
"""


def load_qt() -> None:
    """Afterwards, PySide's `__feature__` switches and star imports from it do not work."""
    plain_import, plain_compile = builtins.__import__, builtins.compile

    def compile_needed(source: Any, filename: Any, *more: Any, **options: Any) -> Any:
        if filename in _CAN_WAIT and sys.modules["shiboken6"].__version__.startswith(_TRIED_WITH):
            source = _ON_FIRST_USE.format(source=source)
        return plain_compile(source, filename, *more, **options)

    builtins.compile = compile_needed
    try:
        import PySide6.QtWidgets  # noqa: F401
    finally:
        builtins.compile = plain_compile
        # PySide's own reads the source of every module that is imported later.
        builtins.__import__ = plain_import
