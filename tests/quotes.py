"""Builds quotes as files state them, so that engine tests go through the reader too."""

import json
from pathlib import Path

from app.quote_files.quote_reader import parse_quote
from engine.premiums.rating import rate_quote

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
FORMATS = ROOT / "tests" / "formats"
COVERAGES = {
    "liability_limit": 1_000_000,
    "medical_payments": 5_000,
    "collision_deductible": 1_000,
    "other_than_collision": "comprehensive",
    "other_than_collision_deductible": 500,
}


def vehicle(class_code="01183", **fields):
    return {"id": "1", "class_code": class_code, "model_year": 2023, "cost_new": 48_000} | fields


def document(*vehicles, coverages=None, **fields):
    return {
        "format": 1,
        "manual": "WY-2022",
        "territory": "111",
        "effective": "2026-01-15",
        "lcm": "1",
        "coverages": COVERAGES | (coverages or {}),
        "vehicles": list(vehicles or [vehicle()]),
    } | fields


def rate(*vehicles, strict=False, **fields):
    quote = parse_quote(json.dumps(document(*vehicles, **fields)), "test.json")
    return rate_quote(quote, strict=strict)


def line(coverage, *vehicles, **fields):
    """The first vehicle's line."""
    return rate(*vehicles, **fields).vehicles[0].line(coverage)


def step(rated_line, name):
    return next(figure for figure in rated_line.figures if figure.name == name)


def entered(amount, *coverages, kind="loss_cost"):
    return {coverage: {kind: amount, "reason": "Company rate"} for coverage in coverages}
