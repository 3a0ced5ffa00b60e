"""The editing budgets, with experience and schedule rating on."""

from datetime import date, timedelta
from pathlib import Path

from msgspec.structs import replace

from app.company.sample import load_sample, remove_sample
from app.quote_files.quote_writer import write_quote
from benchmarks.edits import edit_times, open_window, vehicle_edit_time
from benchmarks.fleets import varied_quote
from benchmarks.timing import Measure
from engine.quotes.merits import SIDES, Experience, Loss, ScheduleItem
from engine.quotes.quote import Quote


def merited_quote(size: int) -> Quote:
    """On the sample company, with a loss for every four vehicles."""
    losses = tuple(
        Loss(date(2023, 1, 1) + timedelta(at * 4 % 1095), list(SIDES)[at % 2], at * 97 % 20_000)
        for at in range(size // 4)
    )
    items = tuple(ScheduleItem("Safety program", side, -5, "Cameras") for side in SIDES)
    merits = {"experience": Experience(3, losses), "schedule": items}
    return replace(varied_quote(size), facts=(("years_in_business", 12),), **merits)


def merit_measures(folder: Path) -> list[Measure]:
    load_sample()
    write_quote(folder / "merits.json", merited_quote(1000))
    window = open_window(folder / "merits.json")
    if not window.document.result.policy.modifications.experience[1].figure:
        raise RuntimeError("the quote has no experience factor, so its times mean nothing")
    small, (large, every) = vehicle_edit_time(window, "4800"), edit_times(window)
    window.hide()
    remove_sample()
    return [
        ("Edit one vehicle of 1,000, with both modifications", small, 16, "ms"),
        ("The same, by enough to move the experience factor", large, 16, "ms"),
        ("Policy-wide edit of 1,000, with both modifications", every, 150, "ms"),
    ]
