"""A company's experience and schedule tables. Every figure is invented."""

import csv
from functools import cache

from app.company.table_files import table_or_blank
from app.company.table_import import checked_table
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.manuals.merit_tables import MERIT_TABLES
from engine.set_up.company_tables import CompanyLibrary, TableImport
from tests.company import done
from tests.quotes import ROOT, vehicle

FILES = {name: ROOT / "tests" / "company_files" / f"{name}.csv" for name in MERIT_TABLES}
FLEET = [vehicle(id=str(n), key=f"k{n}", cost_new=30_000 + 7_000 * n) for n in range(1, 13)]


def loss(day, indemnity, expense=0, coverage="liability", **fields):
    return {"date": day, "coverage": coverage, "indemnity": indemnity, "expense": expense} | fields


def item(category, percent, applies_to="liability", reason="Telematics in every cab"):
    return {"category": category, "applies_to": applies_to, "percent": percent, "reason": reason}


LOSSES = [
    loss("2024-06-01", 130_000, 4_000, claim="A-17"),
    loss("2023-02-10", 2_500),
    loss("2022-03-04", 3_100, 50, "physical_damage"),
    loss("2024-08-09", 900, 0, "medical_payments"),
    loss("2025-07-01", 8_000),
]
MERITS = {
    "experience": {"years": 3, "losses": LOSSES},
    "schedule": [item("Drivers", -5), item("Equipment", 7.5, "physical_damage", "Old trucks")],
}


def import_plan(manual="WY-2022"):
    for name, path in FILES.items():
        done("tables", "import", manual, name, path)


@cache
def plan_library(**figures):
    """Every shipped manual has the tables. `figures` replace a table's rows, between semicolons."""
    changes = []
    for manual in shipped_library().manuals.values():
        for name, path in FILES.items():
            rows = list(csv.reader(path.read_text().splitlines()))
            if own := figures.get(name.replace("-", "_")):
                rows[1:] = [row.split(",") for row in own.split(";")]
            table = checked_table(list(enumerate(rows, 1)), table_or_blank(manual, name), name)
            changes.append(TableImport.of(manual.id, table))
    return CompanyLibrary(shipped_library(), Company(), changes)
