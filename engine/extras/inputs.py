"""The fields that additional coverages take."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct

from engine.manuals.manual import Manual
from engine.quotes.quote import folded

Fields = Mapping[str, Any]

# The names are also the rows or columns of the tables.
WORDS = {
    "peril": {
        "comprehensive": "Comprehensive",
        "collision": "Collision",
        "specified_causes": "Specified causes of loss",
        "limited_specified_causes": "Limited specified causes of loss",
        "fire_theft_windstorm": "Fire, theft and windstorm",
        "fire_theft": "Fire and theft",
        "fire": "Fire",
        "conversion": "Conversion",
    },
    "radius": {"local": "Local", "intermediate": "Intermediate", "long": "Long distance"},
    "vehicle_type": {"truck": "Trucks, tractors and trailers", "other": "All others"},
}


class InputFaultError(ValueError):
    """The message reads on from the name of the field."""


class Input(Struct, frozen=True):
    """With `options`, a form offers a list. A "pair" is a deductible, single or as "250/1000"."""

    name: str
    title: str
    kind: Literal["count", "number", "dollars", "pair", "flag", "word", "text"]
    options: Callable[[Manual, Fields], Sequence[object]] | None = None
    applies: Callable[[Manual, Fields], bool] | None = None
    usual: object = None  # what a form starts with

    def read(self, value: object) -> object:
        """The value in one spelling."""
        is_number = isinstance(value, (int, Decimal)) and not isinstance(value, bool)
        if self.kind == "word":
            if isinstance(value, str) and folded(value) in WORDS[self.name]:
                return folded(value)
            raise InputFaultError(f"must be one of {', '.join(WORDS[self.name])}")
        if self.kind == "pair" and not is_number:
            parts = re.fullmatch(r"(\d{1,9})(?:/(\d{1,9}))?", re.sub(r"[\s$,]", "", str(value)))
            if parts:
                return f"{int(parts[1])}/{int(parts[2])}" if parts[2] else int(parts[1])
            raise InputFaultError('must be an amount, or a pair such as "250/1000"')
        wanted, fits = {
            "flag": ("true or false", isinstance(value, bool)),
            "text": ("text in quotation marks", isinstance(value, str)),
            "count": ("a whole number", is_number and isinstance(value, int)),
        }.get(self.kind, ("a number", is_number))
        if not fits:
            raise InputFaultError(f"must be {wanted}")
        return value

    def spelled(self, value: object) -> str:
        if isinstance(value, (int, Decimal)):
            if self.name == "deductible" and not value:
                return "None"
            return f"{'$' if self.kind in ('dollars', 'pair') else ''}{value:,}"
        if self.kind == "pair":
            return "$" + "/".join(f"{int(part):,}" for part in str(value).split("/"))
        return WORDS.get(self.name, {}).get(str(value), str(value))


def listed(*options: object) -> Callable[[Manual, Fields], Sequence[object]]:
    return lambda manual, fields: options


def amounts_of(table_id: str) -> Callable[[Manual, Fields], Sequence[object]]:
    """The amounts that a table has a row for."""

    def options(manual: Manual, fields: Fields) -> list[int]:
        table = manual.table(table_id)
        return [b.low for b in table.row_axis.bands if b.low == b.high] if table else []

    return options


def peril(*perils: str) -> Input:
    return Input("peril", "Peril", "word", listed(*perils), usual=perils[0])


def count(title: str, name: str = "count") -> Input:
    return Input(name, title, "count")


def dollars(name: str, title: str) -> Input:
    return Input(name, title, "dollars")
