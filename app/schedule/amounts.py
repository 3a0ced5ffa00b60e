"""Reads each vehicle's cost new and stated amount, minding their unit and their kind."""

import re
from functools import partial

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.headings import LABELS, heading_words
from app.schedule.identities import Values
from app.schedule.reading import Layout
from app.words.values import shown
from engine.quotes.quote import Amount

_IN_THOUSANDS = re.compile(
    r"thousands|(?<!\d)(?<!\d )[$(' ]000'?s?\b|^000'?s?\b|\(\$?k\$?\)|\$ ?k\b|\bk ?\$|\bin k\b|"
    r"\$1,?000'?s\b|x ?\$?1,?000\b",
    re.I,
)
_OF_WEIGHT = re.compile(r"weight|g[vc]w|\blbs?\b|pounds|mile|odometer", re.I)
_OTHER_MONEY = re.compile(r"\b(cad|eur|gbp|mxn|aud)\b|[€£]|\bc\$", re.I)
_PAID = re.compile(r"purchas|acqui|paid")
_AGREED = re.compile(r"stated|agreed|insured")
_MOST_THOUSANDS = 2_000  # an amount above it is in dollars, whatever a title says


def is_information(layout: Layout) -> bool:
    """Whether its stated amounts are only market values, which give way to a cost new."""
    heading = dict(zip(layout.fields, layout.headings, strict=True)).get("stated_amount")
    return bool(heading) and not _AGREED.search(heading_words(heading or ""))


def read_amounts(columns: Columns, as_entered: list[bool]) -> Values:
    found = {
        "cost_new": _column(columns, "cost_new"),
        "stated_amount": _column(columns, "stated_amount"),
    }
    costs, stated = found["cost_new"], found["stated_amount"]
    heading = columns.heading("stated_amount")
    is_aside = is_information(columns.layout)
    beside_cost = [
        place
        for place, cost in enumerate(costs if is_aside else ())
        if cost and stated[place] and not as_entered[place]
        if not columns.is_typed(place, "stated_amount")
    ]
    for place in beside_cost:
        stated[place] = None
    if beside_cost:
        columns.notes.append(
            f"Beside a cost new, {shown(heading)} is information, and is not rated."
        )
    for place in () if is_aside else columns.unreadable("stated_amount"):
        if cost := costs[place]:
            costs[place] = None
            message = f"Its cost new, ${cost:,}, is left off, or it would be rated on that instead."
            columns.problem(place, "stated_amount", message, "Its cost new is left off.")
    if guess := _why_not_cost_new(columns):
        for place, cost in enumerate(costs):
            if cost and not columns.is_typed(place, "cost_new"):
                columns.guess(place, "cost_new", guess)
    return found


def _why_not_cost_new(columns: Columns) -> str:
    heading = columns.heading("cost_new")
    if _PAID.search(heading.lower()):
        return f"{shown(heading)} is taken for its cost new, which is wrong if it was bought used."
    is_unheaded = "cost_new" in columns.layout.fields and not heading
    return "An amount with no heading is taken for its cost new." if is_unheaded else ""


def _column(columns: Columns, field: str) -> list[Amount | None]:
    read = cells.money if field == "cost_new" else cells.stated_amount
    heading = columns.heading(field)
    if _OTHER_MONEY.search(heading):
        columns.table_problem(
            field, f"{shown(heading)} is not in US dollars, but was read as such."
        )
    titles = (text for text in columns.asides if not _OF_WEIGHT.search(text))
    scaling = next(filter(_IN_THOUSANDS.search, (heading, *titles)), "")
    if not scaling or not columns.has(field):
        digits = columns.plain_texts(field, "[1-9][0-9]{0,8}") if columns.has(field) else None
        return list(map(int, digits)) if digits else columns.read(field, read)

    def scaled(text: str) -> Amount | None:
        if re.search(r"\d ?[km]", text, re.I):
            return read(text)
        amount = read(text, 1000)
        if amount and amount > _MOST_THOUSANDS * 1000:
            raise cells.GuessError(
                read(text), "It is too large to be in thousands, as the rest are."
            )
        return amount

    columns.notes.append(f"{LABELS[field]} is read in thousands, as {shown(scaling)} says.")
    return columns.read(field, scaled, as_typed=partial(read, scale=1))
