"""Small PDFs, drawn by hand so that a test says where each word lies."""

import io

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    RectangleObject,
    TextStringObject,
)

PICTURE = "q 612 0 0 792 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q\n"
_TURNS = {0: "", 90: "0 1 -1 0 792 0 cm", 180: "-1 0 0 -1 792 792 cm", 270: "0 -1 1 0 0 792 cm"}


def text(x, down, words, size=9):
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT /F {size} Tf {x} {792 - down} Td ({escaped}) Tj ET\n"


def rule(x, down, to_x, to_down):
    return f"{x} {792 - down} m {to_x} {792 - to_down} l S\n"


def table(rows, edges, top=80, ruled=False, align=0.0, padding=5):
    """A line break in a cell wraps it. `align` is 0 for the row's top, and 1 for its bottom."""
    drawn, down = rule(edges[0], top, edges[-1], top) * ruled, top
    for row in rows:
        most = max(cell.count("\n") for cell in row)
        for x, cell in zip(edges, row, strict=False):
            for at, line in enumerate(cell.split("\n") if cell else ()):
                lines_down = at + (most - cell.count("\n")) * align
                drawn += text(x + 3, down + 10 + 11 * lines_down, line)
        down += 11 * (most + 1) + padding
        drawn += rule(edges[0], down, edges[-1], down) * ruled
    return drawn + "".join(rule(x, top, x, down) for x in edges) * ruled


def _named(**entries):
    return DictionaryObject(
        {
            NameObject(f"/{key}"): NameObject(f"/{value}") if type(value) is str else value
            for key, value in entries.items()
        }
    )


def pdf(*pages, turn=0, rotate=0, password=None):
    """A page is what is drawn on it, or a form's fields by name. True and False are tick boxes."""
    writer, fields = PdfWriter(), ArrayObject()
    font = _named(Type="Font", Subtype="Type1", BaseFont="Helvetica")
    for number, content in enumerate(pages):
        page = writer.add_blank_page(792, 792)
        page.rotation = rotate
        page[NameObject("/Resources")] = _named(Font=_named(F=font))
        if isinstance(content, str):
            stream = DecodedStreamObject()
            stream.set_data(f"{_TURNS[turn]}\n{content}".encode("latin-1"))
            page.replace_contents(stream)
            continue
        for at, (name, value) in enumerate(content.items()):
            box = _named(Type="Annot", Subtype="Widget", T=TextStringObject(name))
            box |= _named(Rect=RectangleObject((10, at * 9, 200, at * 9 + 9)))
            if isinstance(value, bool):
                box |= _named(FT="Btn", V="1" if value else "Off", AS="1" if value else "Off")
            else:
                box |= _named(FT="Tx", V=TextStringObject(value))
            fields.append(writer.add_annotation(number, box).indirect_reference)
    if fields:
        writer.root_object[NameObject("/AcroForm")] = _named(Fields=fields)
    if password is not None:
        writer.encrypt(password, "owner")
    saved = io.BytesIO()
    writer.write(saved)
    return saved.getvalue()
