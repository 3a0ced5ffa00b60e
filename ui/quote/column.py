"""One column of the vehicle schedule: what it shows, how it sorts and what it takes."""

from collections.abc import Callable
from typing import Any

from msgspec import Struct

from engine.lines.result import QuoteResult, VehicleResult
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Vehicle
from ui.parts.cell_model import Cell, Heading


class Column(Struct, frozen=True):
    """`widest` is a sample that sets the width, and `share` a part of any room left over.

    An input column has a `name` in `app.schedule.cell_entries.ENTRIES`, or its own `enter`.
    """

    title: str
    cell: Callable[[VehicleResult], Cell]
    sort_key: Callable[[VehicleResult], Any]
    widest: str
    share: int = 0
    is_money: bool = False
    field: str = ""
    coverage: Coverage | None = None
    name: str = ""  # of an input column
    is_usual: Callable[[QuoteResult], bool] = lambda result: True  # until the user chooses
    text: Callable[[VehicleResult], str] | None = None  # to edit or copy, if not what it shows
    enter: Callable[[Vehicle, str, Policy], Vehicle] | None = None
    amount: Callable[[VehicleResult], Any] | None = None  # what a sum adds, or None
    also_shows: tuple[str, ...] = ()  # other fields whose guesses it marks

    @property
    def label(self) -> str:
        return self.title.strip()

    def text_of(self, found: VehicleResult) -> str:
        return self.text(found) if self.text else self.cell(found).text.strip()

    @property
    def heading(self) -> Heading:
        return Heading(self.title, self.is_money, self.coverage.label if self.coverage else "")
