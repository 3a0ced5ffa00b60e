"""A company's own steps, coverages and forms. Every figure is invented."""

from app.company.step_import import checked_step
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.set_up.company_tables import CompanyLibrary
from msgspec.structs import replace

INDUSTRY = """naics,liability,collision,other_than_collision
238220,1.04,0.98,1.00
484110,1.21,1.10,1.05
All other,1.00,1.00,1.00
"""
YEARS = "years_in_business,liability\n0 to 2,1.15\n3 to 9,1.00\n10 or greater,0.95\n"


def step(name, text, own=(), **scope):
    lines = list(enumerate((line.split(",") for line in text.splitlines()), 1))
    return replace(checked_step(name, lines, own, name), **scope)


def library_with(*steps, **parts):
    return CompanyLibrary(shipped_library(), Company(steps=steps, **parts))
