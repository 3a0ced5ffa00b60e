"""Every fault of a table, for a reader to list whole or in brief."""

from collections.abc import Sequence
from pathlib import Path

from app.sheets import Sheet
from app.system.errors import FileError

_MOST_LISTED = 8


class TableFaultsError(Exception):
    def __init__(self, faults: Sequence[str]) -> None:
        self.faults = tuple(dict.fromkeys(faults))

    @property
    def listed(self) -> str:
        more = len(self.faults[_MOST_LISTED:])
        return "; ".join(self.faults[:_MOST_LISTED]) + (f"; and {more:,} more" if more else "")

    def of_file(self, source: Path | str, place: str = "") -> FileError:
        return FileError(source, f"{self.listed}. Nothing was imported", place)


def check_sure(sheet: Sheet) -> None:
    """A rate that was misread would go into every quote, so a doubt is a refusal."""
    if sheet.cautions:
        advice = "Copy the table into Excel, look it over, and import that"
        raise TableFaultsError([f"{' '.join(sheet.cautions)} {advice}"])
