"""JSON a piece at a time, letter for letter as `json.dumps(value, indent=2)` gives it whole."""

import json
from collections.abc import Iterator, Mapping
from json.encoder import encode_basestring_ascii

_INDENT = "  "


class Encoded(str):
    """JSON that is made already, for the depth where it stands."""

    __slots__ = ()


def encoded(value: object, depth: int) -> str:
    if isinstance(value, str):
        return value if type(value) is Encoded else encode_basestring_ascii(value)
    if value is None:
        return "null"
    if type(value) is int:
        return str(value)
    if isinstance(value, dict):
        items = [f"{encode_basestring_ascii(k)}: {encoded(v, depth + 1)}" for k, v in value.items()]
        brackets = "{}"
    elif isinstance(value, (list, tuple)):
        items = [each if type(each) is Encoded else encoded(each, depth + 1) for each in value]
        brackets = "[]"
    else:
        return json.dumps(value)
    if not items:
        return brackets
    outer = "\n" + _INDENT * depth
    inner = outer + _INDENT
    return f"{brackets[0]}{inner}{(',' + inner).join(items)}{outer}{brackets[1]}"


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
