"""What a broker has said of a vehicle's class, and which parts of that class are only assumed."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from app.schedule import cells, class_cells
from app.schedule.reading import Reading
from app.words.values import BadValueError
from engine.classes.class_catalog import ClassCatalog
from engine.quotes.quote import Guess, Vehicle

CLASS = "class_code"
FACETS = ("use", "radius", "industry")
# How the sentences of a guessed class begin, by the part that each is about.
_SENTENCES = {
    "use": "Its use is ",
    "radius": "Its radius is ",
    "industry": "Its industry is ",
    "gvw": "Its size is |Its weight (is taken|fits)|It is taken (for a light|to be light)",
    "seats": "Its seating is |Its seats are ",
    "body": "Its type |It is taken for a (?!light|car service)|Nothing says what kind",
}
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[A-Z])")
_WITH_A_UNIT = re.compile(r"\bkm\b|kilom", re.I)
_LONGEST_BODY = 100


def assumed(vehicle: Vehicle) -> set[str]:
    whys = (guess.why for guess in vehicle.guesses if guess.field == CLASS)
    said = [each for why in whys for each in _BETWEEN_SENTENCES.split(why)]
    return {part for part, start in _SENTENCES.items() if any(re.match(start, s) for s in said)}


def settled(vehicle: Vehicle, parts: Collection[str]) -> Vehicle:
    """Without the guesses at those parts of its class. The others stay."""
    starts, guesses = [_SENTENCES[part] for part in parts], []
    for guess in vehicle.guesses:
        said = _BETWEEN_SENTENCES.split(guess.why)
        left = [s for s in said if guess.field != CLASS or not any(re.match(p, s) for p in starts)]
        guesses += [Guess(guess.field, " ".join(left))] * bool(left)
    return replace(vehicle, guesses=tuple(guesses))


def with_sent(vehicle: Vehicle, sent: Mapping[str, str]) -> Vehicle:
    """Kept only until its class is settled, after which the class says it all."""
    is_open = not vehicle.class_code or any(guess.field == CLASS for guess in vehicle.guesses)
    kept = tuple(sorted(sent.items())) if is_open else ()
    return vehicle if kept == vehicle.sent else replace(vehicle, sent=kept)


def sent_in(reading: Reading, at: int, catalog: ClassCatalog | None = None) -> dict[str, str]:
    """The row's own body, use, radius and industry, as far as they can be read."""
    layout = reading.origin(at)
    row = dict(zip(layout.fields, layout.sheet.rows[reading.rows[at] - 1], strict=False))
    typed = reading.typed.get(reading.key(at), {})
    heading = dict(zip(layout.fields, layout.headings, strict=True)).get("radius", "")
    is_metric = _WITH_A_UNIT.search(heading) and "radius" not in typed
    readers: dict[str, Callable[[str], str | None]] = {
        "body": lambda text: None if cells.NOTHING.fullmatch(text) else text[:_LONGEST_BODY],
        "use": class_cells.use,
        "radius": class_cells.radius_in_kilometres if is_metric else class_cells.radius,
        "industry": partial(class_cells.industry, catalog) if catalog else _secondary_code,
    }
    row |= typed
    row["body"] = row.get("body", "").strip() or row.get("description", "")
    found = {}
    for field, read in readers.items():
        with suppress(BadValueError):
            if (text := " ".join(row.get(field, "").split())) and (value := read(text)):
                found[field] = value
    return found


def _secondary_code(text: str) -> str | None:
    return text if re.fullmatch(r"\d\d", text) else None
