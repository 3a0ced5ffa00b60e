"""A vehicle schedule as a PDF: a ruled table, with its headings and a footer on every page."""

from pathlib import Path
from random import Random

from pypdf import PdfWriter
from pypdf.generic import ContentStream, DecodedStreamObject, DictionaryObject, NameObject

ROWS_A_PAGE = 45
_HEADINGS = ("Unit", "Year", "Make", "Model", "Body type", "GVW", "Use", "Radius", "Cost new")
_KINDS = (
    ("Ford", "F-150 SuperCrew", "Pickup", "7,050"),
    ("Freightliner", "M2 106", "Box truck", "26,000"),
    ("Great Dane", "Everest", "Semitrailer", "68,000"),
)
_COLUMN, _ROW = 80, 11


def _page(rows: list[tuple[str, ...]], footer: str) -> bytes:
    drawn = [f"BT /F 8 Tf 370 30 Td ({footer}) Tj ET"]
    for down, row in enumerate(rows):
        for across, text in enumerate(row):
            x, y = 36 + across * _COLUMN, 560 - down * _ROW
            drawn.append(
                f"{x} {y} {_COLUMN} {_ROW} re S BT /F 8 Tf {x + 2} {y + 3} Td ({text}) Tj ET"
            )
    return "\n".join(drawn).encode()


def write_schedule_pdf(path: Path, pages: int) -> None:
    random, writer = Random(1), PdfWriter()
    described = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    font = DictionaryObject({NameObject(key): NameObject(name) for key, name in described.items()})
    fonts = DictionaryObject({NameObject("/F"): font})
    for at in range(pages):
        rows: list[tuple[str, ...]] = [_HEADINGS]
        for unit in range(at * ROWS_A_PAGE + 1, (at + 1) * ROWS_A_PAGE + 1):
            year, cost = str(random.randint(2010, 2025)), f"${random.randint(20_000, 150_000):,}"
            rows.append((str(unit), year, *random.choice(_KINDS), "Commercial", "Local", cost))
        page, stream = writer.add_blank_page(792, 612), DecodedStreamObject()
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
        stream.set_data(_page(rows, f"Page {at + 1} of {pages}"))
        page.replace_contents(ContentStream(stream, writer))
    writer.write(path)
