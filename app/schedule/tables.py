"""Tells a workbook's current sheets from the rest, and one table's columns from another's."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise

from msgspec.structs import replace

from app.schedule.headings import field_of, heading_words, is_schedule
from app.schedule.reading import Layout
from app.schedule.statuses import heads_removed, mentions
from app.sheets import column_name
from app.words.values import shown

_YEAR = re.compile(r"(?<!\d)(?:20(\d\d)|(\d\d)(?=[-/ ]\d\d(?![\d/-])))")
_IDENTITY = {"id", "model_year", "make", "model", "make_model", "vin"}
# A column with one of these words could move a premium, unless a field beside it is read instead.
_WEIGHTY = {
    r"cov|coverages?|ded|limit|comp|coll|liab\w*|garag\w*|sold|delet\w*|remov\w*|radius": (),
    r"(added|special|attached|custom|permanent\w*|body|equip\w*|upfit)\b.*\b(cost|value)": (
        "total",
    ),
    "wheelchair": ("mechanical_lift",),
    r"cost|value|price|amount": ("cost_new", "stated_amount"),
    r"weight|gvwr?|gcwr?": ("gvw", "gcw", "weight_class"),
}
_HARMLESS = re.compile(
    r"\b(prem\w*|rate|driver|lien\w*|payee|expiring|prior|fuel|repair|maint\w*)\b"
)
_ONE_OF_EACH = ("cost_new", "class_code", "gvw", "model_year", "territory", "garaging_state")


def is_aside(name: str) -> bool:
    return mentions(name, "sheets_aside") and not re.search(
        r"renew|current|vehicle.*driver", name, re.I
    )


def current_sheets(layouts: Sequence[Layout]) -> tuple[list[Layout], list[Layout]]:
    """Those to read, and those to pass over. A sheet of sold vehicles is read as removed rows."""
    visible = [each for each in layouts if not each.sheet.hidden] or list(layouts)
    kept = [each for each in visible if not heads_removed(each.sheet.name)] or visible
    current = [each for each in kept if not is_aside(each.sheet.name)] or kept
    current = [each for each in current if not any(_supersedes(other, each) for other in current)]
    removed = [each for each in visible if all(each is not other for other in kept)]
    read = {id(each) for each in (*current, *removed)}
    passed = [each for each in layouts if id(each) not in read]
    return [*current, *(replace(each, lists_removed=True) for each in removed)], passed


def _supersedes(later: Layout, earlier: Layout) -> bool:
    """ "2026 Autos" takes the place of "2025 Autos", but not of "2025 Trailers"."""
    years, words = [], []
    for layout in (later, earlier):
        found = _YEAR.search(layout.sheet.name)
        years.append(int(found[1] or found[2]) if found else 0)
        words.append(set(re.findall("[a-z]+", layout.sheet.name.lower())))
    is_renewal = "renewal" in words[0] - words[1]
    is_alike = words[0] - {"renewal"} == words[1] - {"current"}
    if is_renewal and "current" in words[1]:
        return is_alike
    return is_alike and years[0] > years[1] > 0 and not words[0] & {"added", "adds", "additions"}


def side_by_side(headings: Sequence[str]) -> list[tuple[int, int]]:
    """The columns of each table. Another starts where the year, make or unit comes round again."""
    fields = list(map(field_of, headings))
    starts = [0]
    for column, field in enumerate(fields):
        left, right = fields[starts[-1] : column], fields[column:]
        if field not in _IDENTITY or field not in left:
            continue
        shared = (_IDENTITY - {"id"}).intersection(left, right)
        gaps = [at for at in range(starts[-1] + 1, column) if not headings[at]]
        if is_schedule(left) and is_schedule(right) and len(shared) > (0 if gaps else 1):
            is_past = gaps and is_schedule(fields[starts[-1] : gaps[-1]])
            starts.append(gaps[-1] + 1 if is_past else column)
    return list(pairwise([*starts, len(fields)]))


def passed_over(
    headings: Sequence[str], fields: Sequence[str], filled: Container[int], marked: Container[int]
) -> tuple[str, ...]:
    """A problem for each filled column that is not read, and might have moved a premium.

    The `marked` columns have a cell such as "Sold".
    """
    used = {field: heading_words(h) for field, h in zip(fields, headings, strict=True) if field}
    read = {*used, *used.get("cost_new", "").split()}
    doubts = []
    for column, (heading, field) in enumerate(zip(headings, fields, strict=True)):
        words = heading_words(heading)
        if field or column not in filled or _HARMLESS.search(words):
            continue
        is_twin = field_of(heading) in _ONE_OF_EACH and used.get(field_of(heading)) == words
        if (
            is_twin
            or column in marked
            or any(
                re.search(rf"\b(?:{pattern})\b", words) and read.isdisjoint(instead)
                for pattern, instead in _WEIGHTY.items()
            )
        ):
            named = f"Column {column_name(column)} ({shown(heading)})"
            doubts.append(f"{named} is not read, and may bear on the premium.")
    return tuple(doubts)
