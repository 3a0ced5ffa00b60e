"""What an actuary chooses, as opposed to what the data says."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Final

AS_INDICATED: Final = "indicated"  # take what the review works out
NO_CHANGE: Final = "none"  # keep the present loss costs in every territory

Value = Decimal | date | str


class ReviewError(ValueError):
    """Assumptions that cannot go together. The message is for the user."""


def stored_value(text: str) -> Value:
    if text in (AS_INDICATED, NO_CHANGE):
        return text
    return date.fromisoformat(text) if text.count("-") == 2 else Decimal(text)


class Assumptions:
    """An immutable set of values by name, such as "truck_collision.loss_trend"."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self.values: Mapping[str, Value] = dict(values)

    def changed(self, changes: Mapping[str, Value]) -> "Assumptions":
        if unknown := changes.keys() - self.values.keys():
            raise ReviewError(f"There is no assumption called {min(unknown)}.")
        return Assumptions({**self.values, **changes})

    def differences(self, other: "Assumptions") -> dict[str, Value]:
        return {name: value for name, value in self.values.items() if value != other.values[name]}

    def figure(self, name: str, indicated: Decimal | None = None) -> Decimal:
        """`indicated` is for an assumption that may be left to the review."""
        value = indicated if self.values[name] == AS_INDICATED else self.values[name]
        if not isinstance(value, Decimal):
            raise ReviewError(f"The assumption {name} must be a number.")
        return value

    def day(self, name: str) -> date:
        value = self.values[name]
        if not isinstance(value, date):
            raise ReviewError(f"The assumption {name} must be a date.")
        return value
