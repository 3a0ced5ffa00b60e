"""Reads the company's experience and schedule tables, and says how to supply what they lack."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import replace

from engine.manuals.axis import Key
from engine.manuals.manual import Manual
from engine.quotes.merits import SIDES
from engine.working.expression import Figure, Gap, Origin, Place


def absent(name: str, manual: Manual, table_id: str) -> Gap:
    reason = f"The company has no Table {table_id} for {manual.id}."
    remedy = f"Supply it on the Company screen, or take {table_id.split('-')[0]} rating off."
    return Gap(name, reason, remedy, place=Place(table_id))


def cell(name: str, manual: Manual, table_id: str, row: Key, column: str) -> Figure | Gap:
    found = manual.figure(name, table_id, row, column)
    if isinstance(found, Figure):
        return found
    return replace(found, remedy="Supply it on the Company screen.")


def factor_name(factor: str, side: str) -> str:
    return f"{factor} ({SIDES[side].lower()})"


def worked_figure(name: str, value: Decimal, used: Iterable[Figure]) -> Figure:
    """It has none of its working, so that a line stays the same while the factor does."""
    notes = tuple(dict.fromkeys(note for each in used if each.indicative for note in each.notes))
    origin = Origin.INFERRED if notes else Origin.COMPANY
    said = notes or ("Worked out under the company's plan",)
    return Figure(name, value, origin, None, said, bool(notes))
