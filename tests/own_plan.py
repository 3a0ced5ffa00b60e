"""A company's own steps. Every figure is invented."""

from msgspec.structs import replace

from app.company.step_import import checked_step
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.set_up.company_tables import CompanyLibrary
from tests.quotes import ROOT

INDUSTRY = ROOT / "tests" / "company_files" / "step-industry.csv"
YEARS = ROOT / "tests" / "company_files" / "step-years-in-business.csv"


def step_of(name, text, own=(), **scope):
    """`text` has a row a line, or between semicolons."""
    rows = (line.split(",") for line in text.replace(";", "\n").splitlines())
    return replace(checked_step(name, list(enumerate(rows, 1)), own, name), **scope)


def library_with(*steps, **parts):
    return CompanyLibrary(shipped_library(), Company(steps=steps, **parts))
