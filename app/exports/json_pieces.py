"""JSON a piece at a time, letter for letter as `json.dumps(value, indent=2)` gives it whole."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from json.encoder import encode_basestring_ascii
from types import NoneType
from typing import Any

_INDENT = "  "


class Encoded(str):
    """JSON that is made already, for the depth where it stands."""

    __slots__ = ()


_SPELLERS: dict[type, Callable[[Any], str]] = {
    str: encode_basestring_ascii,
    Encoded: str,
    int: str,
    NoneType: {None: "null"}.__getitem__,
    bool: ("false", "true").__getitem__,
}


def encoded(value: object, depth: int) -> str:
    if isinstance(value, dict):
        return _frame(tuple(value), depth) % _each(value.values(), depth + 1) if value else "{}"
    if isinstance(value, (list, tuple)):
        return _frame(len(value), depth) % _each(value, depth + 1) if value else "[]"
    return _SPELLERS.get(type(value), json.dumps)(value)


def _each(values: Iterable[object], depth: int) -> tuple[str, ...]:
    return tuple(
        [_SPELLERS[type(x)](x) if type(x) in _SPELLERS else encoded(x, depth) for x in values]
    )


@lru_cache(maxsize=256)
def _frame(keys: tuple[str, ...] | int, depth: int) -> str:
    """An object with these keys, or a list of this length, with a %s for each value."""
    if isinstance(keys, int):
        ends, places = "[]", ["%s"] * keys
    else:
        ends = "{}"
        places = [f"{encode_basestring_ascii(key).replace('%', '%%')}: %s" for key in keys]
    outer = "\n" + _INDENT * depth
    inner = outer + _INDENT
    return f"{ends[0]}{inner}{(',' + inner).join(places)}{outer}{ends[1]}"


def pieces(report: Mapping[str, object]) -> Iterator[str]:
    """A value that is an iterator is a list, of which only one item is held at a time."""
    for at, (key, value) in enumerate(report.items()):
        yield f"{',' if at else '{'}\n{_INDENT}{encode_basestring_ascii(key)}: "
        if not isinstance(value, Iterator):
            yield encoded(value, 1)
            continue
        before = "["
        for item in value:
            yield f"{before}\n{_INDENT * 2}{encoded(item, 2)}"
            before = ","
        yield "[]" if before == "[" else f"\n{_INDENT}]"
    yield "\n}\n" if report else "{}\n"
