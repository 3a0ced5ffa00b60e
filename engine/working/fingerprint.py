"""A short name for a value, which saved files keep to know it again in any later release."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cache

import msgspec
from msgspec import Struct


def fingerprint(value: object) -> str:
    """Fields at their defaults are left out, so that a struct can gain fields."""
    import hashlib

    return hashlib.sha256(msgspec.json.encode(_plain(value), order="sorted")).hexdigest()[:24]


@cache
def _defaults(kind: type[Struct]) -> list[tuple[str, object]]:
    names, given = kind.__struct_fields__, kind.__struct_defaults__
    return list(zip(names, (*[msgspec.NODEFAULT] * (len(names) - len(given)), *given), strict=True))


def _plain(value: object) -> object:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str):  # as a file's reader trims it
        return value.strip()
    if isinstance(value, Struct):
        fields = ((name, getattr(value, name), usual) for name, usual in _defaults(type(value)))
        return {name: _plain(own) for name, own, usual in fields if own != usual}
    if isinstance(value, Mapping):
        return {str(name): _plain(own) for name, own in value.items()}
    if isinstance(value, (tuple, list)):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal):  # a file may respell 1.50 as 1.5
        return int(value) if value == int(value) else f"{value:f}".rstrip("0")
    return value.isoformat() if isinstance(value, date) else str(value)
