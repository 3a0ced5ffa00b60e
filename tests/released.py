"""Spells a callable's arguments as `formats/released-names.txt` has them."""

import inspect

_MARKS = {
    inspect.Parameter.VAR_POSITIONAL: "*",
    inspect.Parameter.VAR_KEYWORD: "**",
    inspect.Parameter.KEYWORD_ONLY: ":",
}


def arguments(value):
    """ ":" leads one that goes by keyword only, and "=" ends one that has a default."""
    is_class = isinstance(value, type) and not hasattr(value, "__struct_fields__")
    if is_class:
        value = value.__init__
    if not (inspect.isroutine(value) or hasattr(value, "__wrapped__") or isinstance(value, type)):
        return None
    if not callable(value) or (is_class and not inspect.isfunction(value)):
        return None
    return [
        f"{_MARKS.get(each.kind, '')}{each.name}{'' if each.default is each.empty else '='}"
        for each in inspect.signature(value).parameters.values()
    ]


def described(value):
    found = arguments(value)
    return "" if found is None else f"({' '.join(found)})"
