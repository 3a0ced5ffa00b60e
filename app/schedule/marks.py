"""Reads back what an exported vehicle remembers: its guesses, and where its values came from."""

import json
from typing import Any

from app.quote_files.json_fields import Fields, PlacedError, read_fields
from app.quote_files.quote_fields import VEHICLE_FIELDS
from app.schedule.cells import wrong
from app.schedule.columns import Columns
from app.schedule.identities import Values
from app.words import values
from engine.quotes.quote import Vehicle

MARKS = ("guesses", "class_reason", "numbered", "sent")
_BLANK = Vehicle("")


def _marks(text: str) -> dict[str, Any]:
    try:
        stored = json.loads(text, object_pairs_hook=Fields.of)
        return read_fields(stored, {field: VEHICLE_FIELDS[field] for field in MARKS})
    except (ValueError, RecursionError, PlacedError, values.BadValueError) as error:
        raise wrong("as FleetRate exported it", text) from error


def read_marks(columns: Columns, found: Values) -> Values:
    """Its guesses are also reported, as they are still unconfirmed."""
    marks: Values = {}
    if columns.has("estimated_from"):
        sources = columns.read("estimated_from", values.optional_text)
        marks["estimated_from"] = [
            None if cost is None or columns.is_typed(place, "cost_new") else source
            for place, (source, cost) in enumerate(zip(sources, found["cost_new"], strict=True))
        ]
    if columns.has("marks"):
        stored = columns.read("marks", _marks, {})
        for field in ("class_reason", "numbered", "sent"):
            marks[field] = [own.get(field, getattr(_BLANK, field)) for own in stored]
        for place, own in enumerate(stored):
            for guess in own.get("guesses", ()):
                if not columns.is_typed(place, guess.field):
                    columns.guess(place, guess.field, guess.why)
    return marks
