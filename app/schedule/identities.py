"""Reads what each vehicle is: its unit number, VIN, year, make and model."""

from itertools import count
from typing import Any

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.names import is_make, split_name
from app.schedule.vins import Decoded, decode_vin, earlier_year, is_sound, vin_doubt
from engine.progress import Progress

Values = dict[str, list[Any]]
_PLAIN_ID = "[A-Za-z0-9][A-Za-z0-9_-]{0,99}"
_VIN_LENGTH = 17
_NAME_FIELDS = ("model_year", "make", "model")
_SPOKEN = {"model_year": "year", "make": "make", "model": "model"}


def read_identities(columns: Columns, as_entered: list[bool]) -> Values:
    found = {
        "id": _ids(columns),
        "vin": columns.read("vin", cells.vin),
        "model_year": columns.read("model_year", cells.model_year),
        "make": columns.read("make", cells.words),
        "model": columns.read("model", cells.words),
    }
    _split_names(columns, found, as_entered)
    if columns.has("vin"):
        for place, (vin, year) in enumerate(zip(found["vin"], found["model_year"], strict=True)):
            if vin and (problem := vin_doubt(vin, year)):
                columns.problem(place, "vin", problem, "Its VIN is doubtful.")
        columns.report_repeats("vin", found["vin"])
    return found


def without_units(columns: Columns) -> frozenset[int]:
    """The places of the vehicles that FleetRate numbers."""
    texts = columns.texts("id")
    if all(map(str.strip, texts)):
        return frozenset()
    return frozenset(place for place, text in enumerate(texts) if not text.strip())


def _ids(columns: Columns) -> list[str]:
    if not columns.has("id"):
        return list(map(str, range(1, columns.count + 1)))
    ids = columns.plain_texts("id", _PLAIN_ID) or columns.read("id", cells.words)
    taken = set(ids)
    if len(taken) < len(ids):
        columns.report_repeats("id", ids)
    if None in taken:
        spare = (unit for unit in map(str, count(len(ids) + 1)) if unit not in taken)
        for place in (place for place, unit in enumerate(ids) if unit is None):
            ids[place] = next(spare) if str(place + 1) in taken else str(place + 1)
    return ids


def _split_names(columns: Columns, found: Values, as_entered: list[bool]) -> None:
    """A description or a make counts as a whole name only where it plainly is one."""
    years, makes, models = (found[field] for field in _NAME_FIELDS)
    for field in ("make_model", "description", "make"):
        if not columns.has(field) or (field == "make" and columns.has("model")):
            continue
        if field == "description" and columns.has("make") and columns.has("model_year"):
            continue
        names = columns.read(field, _name, outcome=None)
        units = [name and name.unit for name in names]
        if not columns.has("id") and all(units) and len(set(units)) == len(units):
            found["id"] = units
        for place, name in enumerate(names):
            if name is None or as_entered[place]:
                continue
            is_plain = is_make(name.make or "") or (name.model_year and not name.year_is_last)
            if field != "make_model" and not is_plain:
                if field == "description" and not makes[place] and not models[place]:
                    models[place] = " ".join(filter(None, (name.make, name.model)))
                continue
            model = name.model
            if name.year_is_last and years[place] not in (None, name.model_year):
                model = f"{model or ''} {name.model_year}".strip()
            elif name.model_year and years[place] is None:
                years[place] = name.model_year
                if name.year_is_last:
                    columns.guess(place, "model_year", "The year is from the end of its name.")
            if field == "make" or not makes[place]:
                makes[place] = name.make
            models[place] = models[place] or model


def _name(text: str) -> object:
    return split_name(cells.words(text))


def fill_from_vins(
    columns: Columns, found: Values, unclassed: set[int], as_entered: list[bool], progress: Progress
) -> dict[int, Decoded]:
    """A VIN fills in only what is blank. Each is decoded, as it may contradict a class code."""
    decoded: dict[int, Decoded] = {}
    doubted = {problem.row for problem in columns.problems if problem.field == "vin"}
    # The last six characters are a serial number, so a fleet's VINs mostly decode alike.
    alike: dict[tuple[str, int | None], Decoded] = {}
    for place, vin in enumerate(found["vin"]) if columns.has("vin") else ():
        if not place % 500:
            progress(place, columns.count)
        lacking = [field for field in _NAME_FIELDS if not found[field][place]]
        if not vin or as_entered[place]:
            continue
        if (len(vin) != _VIN_LENGTH or columns.row(place) in doubted) and not is_sound(vin):
            continue
        # A small maker's code goes on into the serial number.
        key = vin[:8] + vin[9 : 14 if vin[2] == "9" else 11], found["model_year"][place]
        if key not in alike:
            alike[key] = decode_vin(vin, key[1])
        decoded[place] = alike[key]
        filled = [field for field in lacking if getattr(alike[key], field)]
        makes = {(make or "")[:2].lower() for make in (found["make"][place], alike[key].make)}
        if "model" in filled and len(makes - {""}) > 1:
            filled.remove("model")  # the chassis of another maker, or another vehicle's VIN
        for field in filled:
            found[field][place] = getattr(alike[key], field)
        if filled:
            spoken = ", ".join(_SPOKEN[field] for field in filled)
            message, earlier = f"From the VIN: {spoken}.", earlier_year(alike[key])
            if "model_year" in filled and earlier:
                message += f" It may be {earlier}: only a light vehicle's VIN tells which."
            columns.guess(place, filled[0], message)
    return decoded
