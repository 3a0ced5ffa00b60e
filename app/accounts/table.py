"""The list of accounts as a table. The screen, the printer and the workbook share it."""

from collections.abc import Callable, Sequence
from datetime import date
from os.path import basename

from msgspec import Struct

from app.accounts.links import one_a_policy
from app.accounts.listing import AccountStatus, Listing
from app.documents.blocks import Block, Cell, Column, Document, Grid, Row, Section, Text
from app.exports.premium_csv import as_text, csv_bytes
from app.exports.text_report import printable
from app.renewals.blocks import rate_change_cell
from app.words import wording
from engine.lines.notices import counted
from engine.lines.result import Status
from engine.manuals.company import INVENTED
from engine.renewals.steps import book_rate_change

_NOT_WRITTEN = (AccountStatus.DECLINED, AccountStatus.LOST)
_TONES = {
    AccountStatus.UNREADABLE: str(Status.REFERRED),
    AccountStatus.QUOTED: "",
    AccountStatus.BOUND: "",
}


class AccountColumn(Struct, frozen=True):
    """Both functions take a listing and today. With no `key`, it sorts by its text."""

    title: str
    cell: Callable[[Listing, date], Cell]
    key: Callable[[Listing, date], object] | None = None
    is_figure: bool = False


def file_name(each: Listing) -> str:
    return printable(basename(each.path))  # noqa: PTH119 - a Path each is too slow for thousands


def _day(day: date | None) -> Cell:
    return Cell(wording.us_date(day) if day else "")


def _status(each: Listing, today: date) -> Cell:
    status = each.status_on(today)
    return Cell(status.capitalize(), _TONES.get(status, "muted"))


def _vehicles(each: Listing, _: date) -> Cell:
    return Cell() if each.vehicles is None else Cell(f"{each.vehicles:,}", amount=each.vehicles)


def _premium(each: Listing, _: date) -> Cell:
    tone = Status.REFERRED if each.referred else ""
    if each.premium is None:
        return Cell(wording.REFERRED if each.referred else "", tone)
    mark = wording.PARTIAL if each.referred else ""
    return Cell(wording.dollars(each.premium), tone, mark, amount=each.premium)


COLUMNS = (
    AccountColumn(
        "Insured", lambda x, _: Cell(x.insured) if x.insured else Cell(file_name(x), "muted")
    ),
    AccountColumn("Number", lambda x, _: Cell(x.number)),
    AccountColumn("Broker", lambda x, _: Cell(x.broker)),
    AccountColumn("Effective", lambda x, _: _day(x.effective), lambda x, _: x.effective),
    AccountColumn("Expires", lambda x, _: _day(x.expiration), lambda x, _: x.expiration),
    AccountColumn("Status", _status),
    AccountColumn("Vehicles", _vehicles, lambda x, _: x.vehicles, is_figure=True),
    AccountColumn("Premium", _premium, lambda x, _: x.premium, is_figure=True),
    AccountColumn(
        "Rate change",
        lambda x, _: rate_change_cell(x.rate_change),
        lambda x, _: x.rate_change and x.rate_change.fraction,
        is_figure=True,
    ),
    AccountColumn("Note", lambda x, _: Cell(x.note, "muted")),
)


def in_order(
    listings: Sequence[Listing], column: AccountColumn, descending: bool, today: date
) -> list[Listing]:
    """Blanks come last either way."""

    def key(each: Listing) -> object:
        return column.key(each, today) if column.key else column.cell(each, today).text.casefold()

    keyed = [(key(each), each.path, at) for at, each in enumerate(listings)]
    filled = sorted((x for x in keyed if x[0] not in (None, "")), reverse=descending)
    blank = sorted((x for x in keyed if x[0] in (None, "")), key=lambda x: x[1])
    return [listings[at] for *_, at in (*filled, *blank)]


def book_summary(listings: Sequence[Listing]) -> str:
    """The rate change of the renewals among them that were not declined or lost."""
    every = [each for each in listings if each.is_renewal and each.status not in _NOT_WRITTEN]
    renewals = one_a_policy(every)
    measured = [x for x in renewals if x.rate_change and x.rate_change.base]
    said = []
    if measured:
        book = book_rate_change(x.rate_change for x in measured if x.rate_change)
        said.append(
            f"Rate change {rate_change_cell(book).text} on {counted(len(measured), 'renewal')}, "
            f"over {wording.dollars(book.base)} at expiring rates"
            + ", with invented figures"
            * any(x.is_invented for x in measured)
        )
    if left_out := len(renewals) - len(measured):
        said.append(f"{counted(left_out, 'renewal')} with no rate change to count")
    if repeats := len(every) - len(renewals):
        said.append(f"{counted(repeats, 'other renewal')} of the same policy not counted")
    return " · ".join([counted(len(listings), "account"), *said])


def _whole_grid(listings: Sequence[Listing], today: date) -> Grid:
    rows = [Row([*(c.cell(x, today) for c in COLUMNS), Cell(printable(x.path))]) for x in listings]
    return Grid([*(Column(c.title, c.is_figure) for c in COLUMNS), Column("File")], rows)


def accounts_csv(listings: Sequence[Listing], today: date) -> bytes:
    """Figures are bare numbers. The note says what a premium leaves out, or that it is invented."""
    grid = _whole_grid(listings, today)
    titles = [c.title + " (%)" * (c.title == "Rate change") for c in grid.columns]
    rows = ([as_text(c.text) if c.amount is None else c.amount for c in r.cells] for r in grid.rows)
    return csv_bytes([titles, *rows])


def _page_grid(listings: Sequence[Listing], today: date) -> Grid:
    """To fit the paper, it has no effective date, and a note goes under its account."""
    columns, rows = [c for c in COLUMNS[:-1] if c.title != "Effective"], []
    for each in listings:
        rows.append(Row([column.cell(each, today) for column in columns]))
        rows += [Row([Cell(), Cell(each.note, "muted")])] if each.note else []
    return Grid([Column(c.title, c.is_figure, wraps=not c.is_figure) for c in columns], rows)


def accounts_document(
    listings: Sequence[Listing], today: date, legend: str = "", for_workbook: bool = False
) -> Document:
    grid = (_whole_grid if for_workbook else _page_grid)(listings, today)
    blocks: list[Block] = [Text("Accounts", "title"), Text(book_summary(listings)), grid]
    warning = INVENTED if any(each.is_invented for each in listings) else ""
    section = Section(blocks, (f"As of {wording.us_date(today)}", "Accounts"), "", warning)
    return Document("Accounts", [section], legend)
