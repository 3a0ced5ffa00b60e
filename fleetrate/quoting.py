"""Reads, changes, rates and compares quotes, with the checks of the command line."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from app.commands.arguments import checked, checked_quote
from app.company.current import sound_library
from app.editing.edits import new_quote, with_vehicles
from app.editing.history import Draft
from app.quote_files.json_fields import PlacedError
from app.quote_files.quote_reader import check_consistent
from app.quote_files.scenario_fields import field_among, quote_setting
from app.system.errors import FileError, InputError
from app.words import values
from engine.lines.result import QuoteResult
from engine.premiums.judgments import carried
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote
from engine.quotes.scenario import COVERAGE_KEYS, QUOTE_FIELDS, with_quote_value
from engine.what_ifs.what_if import WhatIf
from fleetrate.frames import frame

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | os.PathLike[str]


class Imported(NamedTuple):
    """`remarks` has a row for each problem, guess, skipped row and note."""

    quote: Quote
    remarks: "DataFrame"


def read_quote(path: File) -> Quote:
    return checked_quote(Path(path)).quote


def _quote(source: Quote | File) -> Quote:
    return source if isinstance(source, Quote) else read_quote(source)


def rate(quote: Quote | File, *, strict: bool = False, as_quoted: bool = False) -> QuoteResult:
    """On the company's tables as they are now or, with `as_quoted`, as its file keeps it."""
    if not as_quoted:
        return rate_quote(_quote(quote), strict=strict, library=sound_library())
    if isinstance(quote, Quote) or strict:
        raise InputError("as_quoted: takes the path of a quote file, and cannot go with strict")
    saved = checked_quote(Path(quote))
    kept = saved.as_quoted(saved.rate())
    if kept is None:
        raise FileError(saved.path, "keeps no premiums: the window did not save it as it stands")
    return kept


def _setting(name: str, value: object) -> object:
    field = checked(name, field_among([*QUOTE_FIELDS, *COVERAGE_KEYS]), name)
    value = value.item() if hasattr(value, "item") else value  # a number from numpy or pandas
    if isinstance(value, float):
        value = Decimal(repr(value))
    try:
        spelled = value.isoformat()[:10] if isinstance(value, date) else value
        return quote_setting(sound_library(), field, spelled)
    except PlacedError as error:
        raise InputError(f"{field}: {error.cause}") from error


def _with(quote: Quote, settings: Mapping[str, object]) -> Quote:
    for field, value in settings.items():
        quote = with_quote_value(quote, field, value)
    try:
        check_consistent(quote, sound_library())
    except PlacedError as error:
        raise InputError(f"{error.places[0]}: {error.cause}") from error
    return quote


def changed(quote: Quote | File, **fields: object) -> Quote:
    """A new quote, with other values for fields of the quote or of its coverages."""
    base = _quote(quote)
    edited = _with(base, {values.folded(n): _setting(n, value) for n, value in fields.items()})
    return carried(base, replace(edited, ledger=None), sound_library())


def _listed(given: object) -> list[object]:
    """One value will do for a list of one."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def compare(
    quote: Quote | File,
    *,
    strict: bool = False,
    all_vehicles: bool = False,
    **vary: object,
) -> "DataFrame":
    """A row for every combination of the values."""
    base = rate(quote, strict=strict)
    varied = {
        values.folded(n): [_setting(n, x) for x in _listed(given)] for n, given in vary.items()
    }
    for combination in product(*varied.values()):
        _with(base.quote, dict(zip(varied, combination, strict=True)))
    rows = (
        (*x.settings.values(), x.total.premium, x.difference.change, x.total.referred, x.unmoved)
        for x in WhatIf(base, all_vehicles=all_vehicles).outcomes(varied)
    )
    figures = ("total", "change", "referred_lines")
    return frame(rows, (*varied, *figures, "unmoved"), figures, base.warning)


def import_schedule(
    path: File | Sequence[File],
    quote: Quote | File | None = None,
    *,
    use: str | None = None,
    radius: str | None = None,
    industry: str | None = None,
    sheets: Sequence[str] = (),
) -> Imported:
    """The schedule's vehicles in place of the quote's. With no quote, on the usual coverages."""
    from app.commands.import_schedule import add_schedule_arguments, schedule_as_read
    from app.schedule.edits import as_imported
    from app.schedule.replies import is_reply
    from app.schedule.updates import updated

    base = new_quote(date.today()) if quote is None else _quote(quote)
    parser = ArgumentParser()
    add_schedule_arguments(parser)
    given = {"use": use, "radius": radius, "industry": industry}
    spelled = {name: None if value is None else str(value) for name, value in given.items()}
    arguments = parser.parse_args([], Namespace(**spelled, sheet=_listed(sheets)))
    paths = [Path(each) for each in _listed(path) if isinstance(each, (str, os.PathLike))]
    if not paths or len(paths) < len(_listed(path)):
        raise InputError("path: must be a file's path, or a list of them")
    try:
        reading = schedule_as_read(paths[0], base, arguments, more=paths[1:])
    except FileError:
        raise
    except InputError as error:  # it names the command line's flag
        raise InputError(str(error).removeprefix("--")) from error
    rows: list[tuple[object, ...]] = [
        (kind, each.sheet, each.row, each.field, each.message)
        for kind, remarks in (("problem", reading.problems), ("guess", reading.guesses))
        for each in remarks
    ]
    rows += [("skipped", each.sheet, each.row, "", each.reason) for each in reading.skipped]
    rows += [("note", "", None, "", note) for note in reading.notes]
    filled = with_vehicles(Draft(replace(base, ledger=None)), as_imported(reading), ()).quote
    if any(map(is_reply, reading.layouts)):
        filled = updated(Draft(replace(base, ledger=None)), reading).draft.quote
    return Imported(filled, frame(rows, ("kind", "sheet", "row", "field", "message"), ["row"]))
