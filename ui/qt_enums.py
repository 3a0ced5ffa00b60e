"""Builds Qt's enums quickly. PySide makes 2,000 members while the window opens."""

import enum
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# Members are added as this Python's own enum module adds them, less its checks of each name.
_TRIED_WITH = (3, 11)  # raise it only if tests/ui/test_desktop.py passes with the new release


def _add_member(made: Any, name: str, value: int) -> None:
    member = made._value2member_map_.get(value)
    if member is None:  # otherwise this is a second name for it
        member = int.__new__(made, value) if issubclass(made, int) else object.__new__(made)
        order = len(made._member_names_)
        vars(member).update(_value_=value, _name_=name, __objclass__=made, _sort_order_=order)
        made._member_names_.append(name)
        made._value2member_map_[value] = member
    made._member_map_[name] = member
    type.__setattr__(made, name, member)


@contextmanager
def quick_enums() -> Iterator[None]:
    maker: Any = enum.EnumType
    plain = maker._create_

    def create(base: type, title: str, names: Any, **options: Any) -> Any:
        # PySide gives a list of pairs. Flags, and any other caller's enums, are made as ever.
        is_quick = base in (enum.Enum, enum.IntEnum) and type(names) is list
        if not is_quick or not all(type(n) is tuple and type(n[1]) is int for n in names):
            return plain(base, title, names, **options)
        made = plain(base, title, names[:1], **options)
        for name, value in names[1:]:
            _add_member(made, name, value)
        return made

    if sys.version_info[:2] == _TRIED_WITH:
        maker._create_ = create
    try:
        yield
    finally:
        maker._create_ = plain
