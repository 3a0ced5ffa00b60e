"""What a document says, apart from where it falls on a page. All text is plain text."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from engine.working.expression import Citation

TextStyle = Literal["title", "lead", "heading", "body", "note"]
# A detail row belongs to the row above it. A write-in row has a line to sign on over each cell.
RowKind = Literal["body", "group", "strong", "total", "detail", "write_in"]


class Text(Struct, frozen=True):
    """`tone` is "muted" or a status, here and in a cell."""

    text: str
    style: TextStyle = "body"
    tone: str = ""
    label: str = ""  # printed in the margin beside it
    entry: str = ""  # its line on the contents page, with those of later grids under it


class Cell(Struct, frozen=True, gc=False):
    """`mark` points to a footnote, and `source` to the table cell that this one shows."""

    text: str = ""
    tone: str = ""
    mark: str = ""
    source: Citation | None = None
    amount: int | Decimal | None = None  # for a spreadsheet

    @property
    def marked(self) -> str:
        return f"{self.mark} {self.text}" if self.mark else self.text


class Column(Struct, frozen=True):
    """Figures align right and do not wrap. Neighbours with one `group` share a heading."""

    title: str = ""
    is_figure: bool = False
    group: str = ""
    wraps: bool = False  # figures or not, it may be as narrow as its longest word


class Row(Struct, frozen=True, gc=False):
    """With fewer cells than columns, the last cell runs on to the edge."""

    cells: Sequence[Cell]
    kind: RowKind = "body"
    link: int = 0  # the number of the page that it leads to


class Grid(Struct, frozen=True):
    """Too wide, it is split by columns, and each part repeats the first `labels` columns."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    caption: str = ""
    labels: int = 1
    split_by: int = 1  # columns that are never parted
    fills_width: bool = True
    keeps_together: bool = False
    entry: str = ""  # its line on the contents page
    notes: Sequence[str] = ()  # printed under it on each page that it reaches


class Bar(Struct, frozen=True):
    """It runs from `start` to `end`, as fractions of the chart's width."""

    label: str
    figure: Cell
    start: float
    end: float
    tone: str


class Chart(Struct, frozen=True):
    caption: str
    bars: Sequence[Bar]


class Series(Struct, frozen=True):
    """A value, or None, for each of its plot's labels."""

    name: str
    values: Sequence[float | None]
    tone: str
    style: Literal["line", "dashes", "dots", "bars"] = "line"


class Plot(Struct, frozen=True):
    """It pictures figures that a grid beside it gives, so text and workbooks leave it out."""

    caption: str
    labels: Sequence[str]
    series: Sequence[Series]
    unit: Literal["", "$", "%"] = ""
    compares: bool = True  # whether its last series is a result, which a what-if can move


Block = Text | Grid | Chart | Plot


class Section(Struct, frozen=True):
    """It starts a page. With no subject in `head`, each page is headed by its texts' entries."""

    blocks: Sequence[Block]
    head: tuple[str, str]
    foot: str
    warning: str = ""  # for the top of each of its pages
    edition: str = ""  # for there too, after the company's name


class Document(Struct, frozen=True):
    """`contents` is the section that the list of entries is added to. They are bookmarks too."""

    title: str
    sections: Sequence[Section]
    legend: str = ""
    contents: Section | None = None
    company: str = ""
    logo: bytes = b""
    address: str = ""


def row_of(*texts: str, kind: RowKind = "body", tone: str = "") -> Row:
    return Row([Cell(text, tone) for text in texts], kind)
