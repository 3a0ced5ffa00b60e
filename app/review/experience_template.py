"""The Excel template for a company's own experience: the filing's example, or a manual's blanks."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from app.exports.book import Book, Entry, Sheet
from app.review.experience_forms import CLAIM_TOTALS as CLAIM_TOTALS
from app.review.experience_forms import DATES as DATES
from app.review.experience_forms import FORMS as FORMS
from app.review.experience_forms import LABELS as LABELS
from app.review.experience_forms import MANUAL, NO_FAULT
from app.review.experience_forms import SETTINGS_HEADINGS as SETTINGS_HEADINGS
from app.review.experience_forms import SETTINGS_SHEET as SETTINGS_SHEET
from app.review.experience_forms import TRIANGLES as TRIANGLES
from app.review.experience_forms import VOLUMES as VOLUMES
from app.review.experience_forms import Form as Form
from app.review.experience_forms import Heading as Heading
from app.review.experience_forms import Holds as Holds
from app.review.newer_data import NEWER
from app.words.wording import us_date
from engine.manuals.manual import Manual
from engine.review.derived import COLUMNS
from engine.review.edition import pages_of
from engine.review.inputs import LABELS as LABEL_NAMES
from engine.review.inputs import WYOMING, shipped_inputs
from engine.review.rounding import half_up
from engine.review.segments import SEGMENTS

_REPLACE = "Type your own figures over the filing's, and delete the rows that you have none for."
_FILL_IN = "Fill in the rows that you have figures for."
_KEEP = "Keep the sheets' names and their headings."
_INPUT = "input right"


def _entry(heading: Heading, text: str) -> Entry:
    if not text:
        return None, _INPUT
    if heading.holds in LABELS:
        return LABELS[heading.holds][text]
    if heading.holds == "period":
        return us_date(date.fromisoformat(text))
    return text if heading.name in LABEL_NAMES else (Decimal(text), _INPUT)


def _sheet(book: Book, name: str, guide: str, widths: tuple[int, ...]) -> Sheet:
    sheet = Sheet(book, name, widths)
    sheet.add((name, "title"))
    sheet.add_paragraph(f"{guide} {_KEEP}", len(widths))
    sheet.add()
    return sheet


def _add_form(book: Book, form: Form, advice: str, rows: Sequence[Sequence[str]]) -> None:
    first = 38 if form.headings[0].holds in ("coverage", "kind") else 20
    widths = (first, *[21] * (len(form.headings) - 1))
    sheet = _sheet(book, form.sheet, f"{form.guide} {advice}", widths)
    sheet.add_headings(
        *((h.title, "" if h.name in LABEL_NAMES else "right") for h in form.headings)
    )
    for row in rows:
        texts = [*row, *[""] * (len(form.headings) - len(row))]
        sheet.add(*(_entry(*pair) for pair in zip(form.headings, texts, strict=True)))


def _add_settings(book: Book, manual: Manual | None, advice: str) -> None:
    inputs = shipped_inputs(WYOMING)
    guide = (
        "The dates that trend runs between, the totals that weight the results, and the short "
        "name of any manual whose loss costs are reviewed."
    )
    sheet = _sheet(book, SETTINGS_SHEET, f"{guide} {advice}", (66, 18))
    sheet.add_headings(SETTINGS_HEADINGS[0], (SETTINGS_HEADINGS[1], "right"))
    for name, title in DATES.items():
        sheet.add(title, (None if manual else us_date(inputs.filed.day(name)), _INPUT))
    for name, title in (CLAIM_TOTALS | VOLUMES).items():
        sheet.add(title, (None if manual else inputs.totals.get(name), _INPUT))
    sheet.add(MANUAL, (manual.id if manual else None, _INPUT))
    sheet.add(NO_FAULT, ("Yes" if manual and manual.entry.no_fault else None, _INPUT))


def _blank_rows(form: Form, manual: Manual) -> Iterator[list[str]]:
    """The territories come with the manual's loss costs. Other rows wait for their years."""
    if form.table == "territories":
        pages = pages_of(manual)
        for each in SEGMENTS:
            for place, cost in pages.items():
                if (place.vehicle, place.column) == (each.vehicle, COLUMNS[each.coverage]):
                    yield [each.key, place.territory, *[""] * 4, str(half_up(cost))]
    else:
        has_class = form.headings[0].holds == "class"
        example = shipped_inputs(WYOMING).grids["liability" if has_class else form.table]
        yield from ([row[0]] if has_class else [] for row in example[1:])


def experience_template(manual: Manual | None = None) -> bytes:
    book, inputs = Book(), shipped_inputs(WYOMING)
    advice = _FILL_IN if manual else _REPLACE
    _add_settings(book, manual, advice)
    for form in FORMS:
        rows = list(_blank_rows(form, manual)) if manual else inputs.grids[form.table][1:]
        _add_form(book, form, advice, rows)
    guide = (
        "Cumulative incurred losses by accident year, at each age in months, or none to take the "
        "multistate factors."
    )
    for name, table in TRIANGLES.items():
        (_, *ages), *rows = inputs.grids[table]
        sheet = _sheet(book, name, f"{guide} {advice}", (16, *[20] * len(ages)))
        sheet.add_headings("Accident year", *((int(age), "right") for age in ages))
        for year, *amounts in () if manual else rows:
            sheet.add(year, *((Decimal(text), _INPUT) for text in amounts if text))
    for newer in NEWER:
        advice = f"Optional: {newer.fewest} rows or more take the place of the filing's."
        _add_form(book, newer.form, advice, [[kind] for kind in newer.tables])
    return book.finish()
