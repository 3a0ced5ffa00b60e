"""The cells, columns and plots that exhibits are made of."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec.structs import replace

from app.documents.blocks import Cell, Column, Grid, Row, Text
from app.review.assumption_fields import signed_percent
from app.words.wording import dollars
from engine.review.derived import Place
from engine.review.rounding import half_up
from engine.working.expression import Citation

PRINTED = "†"  # marks a figure taken as the filing prints it, and not worked out
_LINK, _PLACE = "exhibit", "loss cost"


class Result(Column, frozen=True):
    """A column that gains the filed figures beside it, wherever they differ."""


def given(title: str, group: str = "") -> Column:
    return Column(title, True, group)


def result(title: str, group: str = "") -> Column:
    return Result(title, True, group)


def figure(value: Decimal | None, places: int | None = None) -> Cell:
    if value is None:
        return Cell()
    value = value if places is None else half_up(value, places)
    return Cell(f"{value:,f}".replace("-", "−"), amount=value)


def money(value: Decimal | None) -> Cell:
    if value is None:
        return Cell()
    whole = half_up(value)
    return Cell(f"{'−' if whole < 0 else ''}{dollars(abs(whole))}", amount=whole)


def percent(fraction: Decimal | None) -> Cell:
    return Cell() if fraction is None else Cell(signed_percent(fraction), amount=fraction * 100)


def share(fraction: Decimal) -> Cell:
    return Cell(f"{fraction:.1%}", amount=fraction * 100)


def selection(fraction: Decimal | None) -> Cell:
    return Cell("No change") if fraction is None else percent(fraction)


def years(count: Decimal) -> str:
    return "1 year" if count == 1 else f"{count.normalize():f} years"


def as_printed(cell: Cell) -> Cell:
    return replace(cell, mark=PRINTED, tone="indicative")


def link(exhibit: str, caption: str = "") -> Citation:
    """To an exhibit, and there to the grid with this caption."""
    return Citation(_LINK, exhibit, caption, "")


def is_link(source: Citation) -> bool:
    return source.filing == _LINK


def place_link(place: Place) -> Citation:
    """To the derivation of a loss cost."""
    return Citation(_PLACE, place.territory, place.vehicle, place.column)


def linked_place(source: Citation) -> Place | None:
    return Place(source.table, source.row, source.column) if source.filing == _PLACE else None


def line(label: object, *cells: Cell) -> Row:
    return Row([Cell(str(label)), *cells])


def total_line(label: str, *cells: Cell) -> Row:
    return Row([Cell(label), *cells], "total")


def by_column(labels: Iterable[object], *columns: Iterable[Cell]) -> list[Row]:
    return [line(label, *cells) for label, *cells in zip(labels, *columns, strict=True)]


def grid(caption: str, label: str, columns: Sequence[Column], rows: Sequence[Row]) -> Grid:
    return Grid([Column(label), *columns], rows, caption, fills_width=False)


def steps(caption: str, *rows: Row) -> Grid:
    """Lines of one figure each."""
    return grid(caption, "Item", [result("Figure")], rows)


def note(text: str) -> Text:
    return Text(text, "note", "muted")


def caution(text: str) -> Text:
    return Text(text, tone="indicative")


def printed_note(text: str) -> Text:
    return Text(f"{PRINTED} {text}", "note", "indicative")


def plotted(values: Iterable[Decimal | int | None], scale: int = 1) -> list[float | None]:
    return [None if value is None else float(value * scale) for value in values]
