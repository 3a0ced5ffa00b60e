"""Reads the columns and remarks that give vehicles their own coverages."""

from collections.abc import Mapping
from functools import cache, partial

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.coverage_cells import (
    COVERAGE_COLUMNS,
    UNKNOWN,
    Overrides,
    entries,
    merged,
    unknown,
)
from app.schedule.identities import Values
from app.sheets.acord_vehicles import SHEET_NAME as ACORD_SHEET
from app.words import typed, values
from app.words.values import shown
from engine.quotes.quote import Coverages

ZONES = ("garaging_zone", "terminal_zone")
_HELD = f"${UNKNOWN} holds its place, so that the line is referred until you enter it."
_UNENCUMBERED = ("owned", "paid off", "paid", "no lien", "clear")
_TICKED = (
    *("liability_limit", "collision", "other_than_collision", "physical_damage"),
    *("medical_payments", "uninsured_motorists"),
    *("collision_deductible", "other_than_collision_deductible"),
)
_DAMAGE_KEYS = ("collision_deductible", "other_than_collision_deductible")
_LEFT_OFF = {
    "physical_damage": "physical damage",
    "collision": "collision",
    "other_than_collision": "other-than-collision coverage",
}

# For a vehicle's place: the coverage columns that a remark turns off, its field and its text.
Uncovered = Mapping[int, tuple[tuple[str, ...], str, str]]


def read_terms(
    columns: Columns,
    bought: Mapping[str | None, Coverages | None],
    manuals: list[str | None],
    as_entered: list[bool],
    uncovered: Uncovered,
) -> Values:
    """`bought` has the policy's coverages under each of the rows' `manuals`."""
    found = {
        "judgments": columns.read("judgment", partial(entries, "judgment"), ()),
        "factors": columns.read("factors", partial(entries, "factors"), ()),
        "school_term_days": columns.read("school_term_days", typed.school_days),
        "loss_payee": columns.read("loss_payee", loss_payee),
        **{zone: columns.read(zone, values.optional_text) for zone in ZONES},
    }
    parts: dict[str, list[Overrides | None]] = {}
    for field in filter(columns.has, COVERAGE_COLUMNS):
        read, referring = COVERAGE_COLUMNS[field]
        parts[field] = columns.read(field, read, outcome=_HELD)
        for place in columns.unreadable(field):
            parts[field][place] = unknown(referring)
    _fill_unticked(columns, parts, as_entered)
    if uncovered:
        parts["notes"] = _by_remarks(columns, uncovered)
    if not parts:
        return found
    merge = cache(lambda is_own, name, *own: merged(own, None if is_own else bought[name]))
    wholes = list(map(merge, as_entered, manuals, *parts.values()))
    found["overrides"] = [terms for terms, _ in wholes]
    for place, (_, lacks) in enumerate(wholes):
        if lacks:
            message = f"It wants a coverage that the policy has no terms for. {_HELD}"
            columns.problem(place, next(iter(parts)), message)
    _report_zeros(columns, parts, as_entered)
    return found


def loss_payee(text: str) -> str | None:
    if cells.YES.fullmatch(text):
        raise cells.wrong("a name", text)
    is_none = cells.NO.fullmatch(text) or cells.NOTHING.fullmatch(text)
    return None if is_none or cells.plain(text) in _UNENCUMBERED else values.optional_text(text)


def _not_bought(field: str) -> Overrides:
    return COVERAGE_COLUMNS[field][0]("No")


def _fill_unticked(
    columns: Columns, parts: dict[str, list[Overrides | None]], as_entered: list[bool]
) -> None:
    """In a column of ticks a blank is No. Beside a written No, or on a form, it says nothing."""
    marks = {f: {t.strip() for t in set(columns.texts(f))} - {""} for f in _TICKED if f in parts}
    ticked = {f for f, texts in marks.items() if texts and all(map(cells.YES.fullmatch, texts))}
    for field, texts in marks.items():
        if field not in columns.layout.fields or columns.layout.sheet.name == ACORD_SHEET:
            continue
        has_no = any(map(cells.NO.fullmatch, texts)) and any(map(cells.YES.fullmatch, texts))
        is_unticked = bool(ticked) and not texts and field not in _DAMAGE_KEYS
        for place, part in (
            enumerate(parts[field]) if field in ticked or has_no or is_unticked else ()
        ):
            if part is not None or as_entered[place]:
                continue
            if has_no:
                columns.guess(place, field, "A blank among Yes and No takes the policy's coverage.")
                continue
            parts[field][place] = _not_bought(field)
            if is_unticked or field == "liability_limit":
                columns.guess(place, field, "It has no tick, which is taken to mean no coverage.")


def _by_remarks(columns: Columns, uncovered: Uncovered) -> list[Overrides | None]:
    part: list[Overrides | None] = [None] * columns.count
    for place, (fields, source, text) in uncovered.items():
        part[place] = tuple(pair for field in fields for pair in _not_bought(field))
        message = f"It has no {_LEFT_OFF[fields[0]]}, as the schedule says {shown(text)}."
        columns.problem(place, source, message)
    return part


def _report_zeros(
    columns: Columns, parts: Mapping[str, list[Overrides | None]], as_entered: list[bool]
) -> None:
    """Comprehensive is often written with no deductible, but collision never is."""
    zeros: dict[int, dict[str, str]] = {}
    for field, part in parts.items():
        with_zero = {
            terms
            for terms in set(part)
            if any(k in _DAMAGE_KEYS and v == 0 for k, v in terms or ())
        }
        texts = columns.texts(field) if with_zero else []
        for place, text in enumerate(texts):
            if part[place] in with_zero and "0" in text and not as_entered[place]:
                keys = (key for key, value in part[place] or () if value == 0)
                zeros.setdefault(place, {}).update(dict.fromkeys(keys, field))
    message = 'A deductible of 0 often means not bought. If it does here, enter "No coverage".'
    for place, fields in zeros.items():
        report = columns.problem if "collision_deductible" in fields else columns.guess
        for field in dict.fromkeys(fields.values()):
            if not columns.is_typed(place, field):
                report(place, field, message)
