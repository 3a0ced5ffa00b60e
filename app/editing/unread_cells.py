"""Cells of the schedule whose text could not be read. They follow their vehicles, unsaved."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from engine.quotes.quote import Vehicle
from engine.quotes.scenario import vehicle_value


class Unread(Struct, frozen=True):
    """`field` is the one that the text was meant for, and `problem` follows a column's name."""

    text: str
    problem: str
    field: str


UnreadCells = Mapping[tuple[int, str], Unread]  # by row and column name


def rows_followed(before: Sequence[Vehicle], after: Sequence[Vehicle]) -> dict[int, int]:
    """Each row's new place. A vehicle that was edited stands where it stood, under its unit."""
    places = {id(vehicle): row for row, vehicle in enumerate(after)}
    moved = {row: places[id(each)] for row, each in enumerate(before) if id(each) in places}
    taken, is_in_place = set(moved.values()), len(before) == len(after)
    for row, (old, new) in enumerate(zip(before, after, strict=False)):
        if row not in moved and row not in taken and (is_in_place or old.id == new.id):
            moved[row] = row
    return moved


def still_unread(
    unread: UnreadCells, before: Sequence[Vehicle], after: Sequence[Vehicle]
) -> UnreadCells:
    """A mark goes with its vehicle, or when its field is changed some other way."""
    if before is after:
        return unread
    moved = rows_followed(before, after)
    return {
        (moved[row], name): cell
        for (row, name), cell in unread.items()
        if row in moved
        if vehicle_value(before[row], cell.field) == vehicle_value(after[moved[row]], cell.field)
    }
