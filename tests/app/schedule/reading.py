"""Reads schedules that a test writes out in full."""

from datetime import date

from app.editing.edits import new_quote
from app.schedule.layout import find_layout
from app.schedule.reader import read_layout
from app.schedule.reading import Answers
from app.sheets import sheet_of_text
from tests.quotes import ROOT

SCHEDULES = ROOT / "tests" / "schedules"
QUOTE = new_quote(date(2026, 1, 15))
# The serial numbers are made up, and the check digits are right.
PICKUP_VIN, CAR_VIN = "1FTFW1ET5DFA00001", "4T1BF1FK9EU000001"
TRUCK = {"Year": "2023", "Make": "Ford", "Class": "01183", "Cost new": "48000"}


def read(text, quote=None, territory_of_zip=None, **answers):
    layout = find_layout([sheet_of_text(text, "test.csv")], "test.csv")
    return read_layout(layout, quote, Answers(**answers), territory_of_zip=territory_of_zip)


def read_row(cells, quote=None, **answers):
    return read("\t".join(cells) + "\n" + "\t".join(cells.values()), quote, **answers)


def places(remarks):
    return [(remark.row, remark.field) for remark in remarks]
