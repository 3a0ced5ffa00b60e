"""A laid-out page: text and shading at fixed places, in points from the top left."""

from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from app.documents.blocks import Document
from app.documents.type_setting import Face
from app.system.settings import Paper

PAPER_SIZES: dict[Paper, tuple[float, float]] = {"letter": (612, 792), "a4": (595, 842)}
MARGIN = 42


class Run(Struct, frozen=True, gc=False):
    x: float
    baseline: float
    text: str
    face: Face
    tone: str = ""


class Shade(Struct, frozen=True, gc=False):
    """A filled box. A rule is a thin one."""

    x: float
    y: float
    width: float
    height: float
    tone: str


class Stroke(Struct, frozen=True, gc=False):
    """A line through the points, or a dot at each."""

    points: list[tuple[float, float]]
    tone: str
    style: Literal["line", "dashes", "dots"] = "line"


class Picture(Struct, frozen=True, gc=False):
    x: float
    y: float
    width: float
    height: float
    data: bytes


Mark = Run | Shade | Stroke | Picture


class Strip(Struct, frozen=True):
    """A band across the page that is never split. Its marks are placed from its own top."""

    height: float
    marks: Sequence[Mark]
    keep_with_next: bool = False
    entry: str = ""
    is_heading: bool = False  # whether later entries go under its own
    link: int = 0  # the number of the page that it leads to


class Page(Struct):
    strips: list[tuple[float, Strip]] = []


class Bookmark(Struct, frozen=True):
    title: str
    page: int  # its number
    top: float
    is_heading: bool


class Layout(Struct, frozen=True):
    title: str
    paper: Paper
    pages: list[Page]
    bookmarks: Sequence[Bookmark] = ()
    document: Document | None = None  # from which it can be laid out for other paper
    size: tuple[float, float] | None = None  # where that is not the size of `paper`

    @property
    def sheet(self) -> tuple[float, float]:
        return self.size or PAPER_SIZES[self.paper]
