"""Reads the tables and the form fields of a PDF."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from threading import Lock

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from msgspec.structs import replace

from app.sheets.acord_fields import FormPage, form_page
from app.sheets.acord_vehicles import vehicle_sheet
from app.sheets.aligned import tables_in
from app.sheets.lines import Line
from app.sheets.pdf_lines import lines_of, without_margins
from app.sheets.pdf_page import Field, Page, fields_of
from app.sheets.sheet import LOCKED, PROSE, Sheet
from app.system.errors import FileError
from engine.lines.notices import named_few
from engine.progress import Progress, stretch, tracked, unwatched

MOST_PAGES = 500
MOST_PAGE_CHARACTERS = 100_000
_DAMAGED = "is a PDF that is damaged or cut short; ask for it again"
_ASK = "ask for the list as Excel or CSV"
_SCAN, _FLAT, _UNREADABLE = (
    "a scan or a picture, with no text to read",
    "an ACORD form that was printed or flattened, so its boxes cannot be told apart",
    "in a font that does not say which letters it shows",
)
_RECOGNISED = "a scan with text behind it, which a program may have misread"
_ACORD_FOOTER = re.compile(r"^ACORD 1(?:25|27|29|37)(?: [A-Z]{2})? ?\(\d{4}/\d\d?\)")
_FEWEST_WORDS = 12  # on a page with a picture: a scanner or a fax stamps a few
_ONE_AT_A_TIME = Lock()  # PDFium may not be called from two threads


@contextmanager
def _opened(data: bytes, path: Path) -> Iterator[pdfium.PdfDocument]:
    with _ONE_AT_A_TIME:
        try:
            with closing(pdfium.PdfDocument(data)) as document:
                if len(document) > MOST_PAGES:
                    cause = f"has {len(document):,} pages, over the limit of {MOST_PAGES}"
                    raise FileError(path, f"{cause}; {_ASK}")
                document.init_forms()
                yield document
        except pdfium.PdfiumError as error:
            is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise FileError(path, LOCKED if is_locked else _DAMAGED) from error


def _pages(
    document: pdfium.PdfDocument, progress: Progress
) -> Generator[pdfium.PdfPage, None, None]:
    for at in tracked(range(len(document)), progress):
        with closing(document[at]) as page:
            yield page


def acord_pages(data: bytes, path: Path, progress: Progress = unwatched) -> list[FormPage]:
    """The pages that are fillable ACORD forms."""
    with _opened(data, path) as document, closing(_pages(document, progress)) as pages:
        found = (form_page(fields_of(page, document.formenv)) for page in pages)
        return [form for form in found if form is not None]


def pdf_sheets(
    data: bytes, path: Path, progress: Progress = unwatched, keeps_prose: bool = False
) -> list[Sheet]:
    """A sheet for the vehicles of any ACORD forms, and one for each table on the other pages."""
    forms: list[FormPage] = []
    texts: list[list[Line]] = []
    faults: dict[str, list[str]] = {}
    reading = stretch(progress, 0, 85)
    with _opened(data, path) as document, closing(_pages(document, reading)) as pages:
        for number, page in enumerate(pages, start=1):
            fields = list(fields_of(page, document.formenv))
            if (form := form_page(fields)) is not None:
                forms.append(form)
                continue
            lines, fault = _read(Page(page), fields, number, path)
            texts += [lines] if lines else []
            if fault:
                faults.setdefault(fault, []).append(str(number))
    sheets = [vehicle_sheet(forms)] if forms else []
    numbers_of_tables = count(1)
    lines, margins = without_margins(texts)
    for table in tables_in(lines, path, stretch(progress, 85, 100)):
        if any(sum(map(bool, row.cells)) > 1 for row in table.rows):
            sheet = table.sheet(f"Table {next(numbers_of_tables)}")
            sheet.rows.extend([text] for text in margins)
            sheets.append(sheet)
        elif keeps_prose:
            sheets.append(table.sheet(PROSE))
    if not sheets:
        cause = f"is {next(iter(faults))}" if faults else "is a PDF with no table in it"
        raise FileError(path, f"{cause}; {_ASK}")
    cautions = tuple(
        f"Page{'s' * (len(numbers) > 1)} {named_few(numbers)}: {fault}. "
        + ("Check the figures." if fault == _RECOGNISED else "Nothing there was read.")
        for fault, numbers in faults.items()
    )
    return [replace(sheet, cautions=cautions + sheet.cautions) for sheet in sheets]


def _read(page: Page, fields: list[Field], number: int, path: Path) -> tuple[list[Line], str]:
    """Its lines, and what is wrong with it."""
    if page.characters > MOST_PAGE_CHARACTERS:
        cause = f"has more than the limit of {MOST_PAGE_CHARACTERS:,} characters"
        raise FileError(path, cause, f"page {number}")
    words = page.words() + [page.field_word(field) for field in fields if field.value]
    drawn = page.drawing()
    across, down, pictured = drawn.across, drawn.down, drawn.pictured
    if len(words) < _FEWEST_WORDS and (pictured > 0.1 or (not words and (across or down))):
        return [], _SCAN
    if sum(not word.text.isprintable() or "\ufffd" in word.text for word in words) * 3 > len(words):
        return [], _UNREADABLE
    lines = lines_of(words, across, down, number)
    if any(_ACORD_FOOTER.match(line.text) for line in lines[-3:]):
        return [], _FLAT
    if pictured > 0.2 and not any(len(line.pieces) > 2 for line in lines):
        return lines, _SCAN
    return lines, _RECOGNISED if pictured > 0.8 else ""
