"""Arguments and checks that several commands share."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from msgspec.structs import replace

from app.commands.progress_bar import progress
from app.company.current import page_legend, sound_library
from app.documents.blocks import Document
from app.quote_files.quote_fields import check_extra
from app.quote_files.quote_reader import placed_in
from app.quote_files.saved_quote import SavedQuote, read_saved
from app.system.errors import FileError, InputError
from app.system.settings import load_settings
from app.words import typed, values
from app.words.values import BadValueError
from engine.manuals.manual import Manual

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    Commands = _SubParsersAction[ArgumentParser]

T = TypeVar("T")


def add_command(
    commands: "Commands", name: str, summary: str, run: Callable[[Namespace], Iterable[str]]
) -> ArgumentParser:
    """`run` returns what to print, whole or a piece at a time."""
    parser = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
    parser.set_defaults(run=run)
    return parser


def add_quote_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("quote", metavar="QUOTE", type=Path, help="a quote file (JSON)")
    parser.add_argument(
        "--strict",
        action="store_true",
        help="refer each line that would use a stand-in or inferred figure",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_page_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--paper", choices=("letter", "a4"), type=str.lower, help="default: as set in the window"
    )
    parser.add_argument(
        "--legend", metavar="TEXT", help="your company's line for the foot of each page"
    )


def checked(name: str, read: Callable[[object], T], value: str) -> T:
    try:
        return read(value)
    except BadValueError as error:
        raise InputError(f"{name}: {error}") from error


def calendar_date(name: str, entry: str | None) -> date | None:
    return None if entry is None else checked(name, values.calendar_date, entry)


def amount(name: str, entry: str | None, check: Callable[[object], T]) -> T | None:
    read = typed.number(check, "1,500,000")
    return None if entry is None else checked(name, lambda v: read(str(v)), entry)


def manual_named(name: str, day: date | None) -> Manual:
    library = sound_library()
    known = [manual.id for manual in library.on_hand]
    return library.manual_on(checked("MANUAL", values.one_of(known), name), day)


def checked_quote(path: Path) -> SavedQuote:
    """Stricter than the window, which opens a faulty additional coverage to have it mended."""
    sound_library()
    saved = read_saved(path)
    with placed_in(path):
        for index, extra in enumerate(saved.quote.extras):
            check_extra(extra, index)
    return saved


def _identity(path: Path) -> object:
    """On Windows and macOS, BOOK.csv is book.csv."""
    with suppress(OSError, ValueError):
        if (found := path.stat()).st_ino:
            return found.st_dev, found.st_ino
    real = os.path.realpath(path)
    return real if sys.platform == "linux" else real.casefold()


def is_same_file(one: Path, other: Path) -> bool:
    return _identity(one) == _identity(other)


def check_targets(targets: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    taken = {_identity(path): "is read by this command" for path in inputs if path}
    for path in filter(None, targets):
        if _identity(path) in taken:
            raise FileError(path, f"{taken[_identity(path)]}; choose another name")
        taken[_identity(path)] = "is given for two outputs"


def legend_of(arguments: Namespace) -> str:
    legend = page_legend() if arguments.legend is None else arguments.legend
    return checked("--legend", values.page_legend, legend)


def as_pdf(document: Document, arguments: Namespace) -> bytes:
    try:
        from app.company.letterhead import with_letterhead
        from app.documents.lettering import watching_letters
        from app.documents.pdf_file import document_pdf
    except ImportError as error:
        advice = "On Linux, `python installer/bootstrap.py` installs Qt's system libraries"
        raise FileError(arguments.pdf, f"cannot be made without Qt ({error}). {advice}") from error
    document = replace(document, legend=legend_of(arguments))
    paper = arguments.paper or load_settings().paper
    with progress("Printing") as printing, watching_letters() as lacking:
        pdf = document_pdf(with_letterhead(document), paper, printing)
    if lacking:
        sys.stderr.write(f"Warning: {lacking.warning}\n")
    return pdf
